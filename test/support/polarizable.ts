import { resolveOptions } from '../../core/options.js';
import { KIRKWOOD_MODELS, kirkwoodParameters } from '../../src/continuum/gk/parameters.js';
import { solventOptions } from '../../src/molecule/solvent.js';
import { AMOEBA_SCALES, FRAME, type PolarizableParameters } from '../../src/polarization/parameters.js';
import { jitteredPoints } from './energy-terms.js';
import { seededRandom } from './spheres.js';

export const solventWith = (options = {}) => resolveOptions(solventOptions, options);

/** Unbonded atoms with the given multipoles in the laboratory frame. */
export function loneAtoms(multipoles: number[][], polarizability = 0): PolarizableParameters {
  const count = multipoles.length;
  return {
    multipoles: Float64Array.from(multipoles.flat()),
    frameKinds: new Uint8Array(count),
    frameAtoms: new Int32Array(3 * count).fill(-1),
    polarizabilities: new Float64Array(count).fill(polarizability),
    thole: new Float64Array(count).fill(0.39),
    groups: Int32Array.from(multipoles.keys()),
    bonds: new Int32Array(0),
    scales: AMOEBA_SCALES,
    polarization: 'mutual',
    nameAtom: (atom) => `atom ${atom + 1}`,
  };
}

export const chargeOf = (charge: number) => [charge, 0, 0, 0, 0, 0, 0, 0, 0, 0];

/** No two alike, so that a factor taken from the wrong place shows. */
const UNEVEN_SCALES = {
  multipole: [0, 0.1, 0.4, 0.8],
  polar: [0.05, 0.2, 0.7, 0.9],
  polarIntra: [0, 0.15, 0.5, 0.85],
  direct: [0, 0.3, 0.6, 0.95],
  mutual: [0.75, 0.82, 0.88, 0.97],
} as const;

/** A chain through irregular points with random moments, every kind of frame, and groups of three atoms. */
export function randomChain(
  count: number,
  changes: Partial<PolarizableParameters> = {},
  model = KIRKWOOD_MODELS[2023],
) {
  const random = seededRandom(count);
  const atoms = [...Array(count).keys()];
  const column = (low: number, high: number) => Float64Array.from(atoms, () => low + (high - low) * random());
  const frameKinds = Uint8Array.from(atoms, (atom) => 1 + (atom % 5));
  const multipoles = atoms.map((atom) => {
    const [q, x, y, z, xx, xy, xz, yy, yz] = Array.from({ length: 9 }, () => 0.4 * random() - 0.2);
    if (frameKinds[atom] === FRAME.zOnly) return [q, 0, 0, z, xx, 0, 0, xx, 0, -2 * xx];
    return [q, x, y, z, xx, xy, xz, yy, yz, -xx - yy];
  });
  const bonds = Int32Array.from(atoms.slice(1).flatMap((atom) => [atom - 1, atom]));
  const solute: PolarizableParameters = {
    ...loneAtoms(multipoles),
    frameKinds,
    frameAtoms: Int32Array.from(atoms.flatMap((atom) => [1, 3, 4].map((step) => (atom + step) % count))),
    polarizabilities: column(0.3, 1.3).map((value, atom) => (atom === 4 ? 0 : value)),
    thole: column(0.2, 0.5),
    groups: Int32Array.from(atoms, (atom) => 7 * Math.floor(atom / 3)),
    bonds,
    scales: UNEVEN_SCALES,
    ...changes,
  };
  const elements = atoms.map((atom) => 'CHONS'[atom % 5]);
  const sizes = { vanDerWaalsRadii: column(1.2, 2), fittedRadii: column(1.2, 2.4), neckFactors: column(0.1, 0.3) };
  const kirkwood = kirkwoodParameters({ elements, bonds, ...sizes }, model);
  return { solute, kirkwood, positions: jitteredPoints(count, 2.2) };
}
