import { atomTypes } from '../../src/forcefield/amber/atom-types.js';
import { amberParameters } from '../../src/forcefield/amber/parameters.js';
import { loadFamilies } from '../../src/forcefield/amber/tables.js';
import { subsetTopology } from '../../src/forcefield/topology/subset-topology.js';
import { bytesSource, prepare } from '../../src/index.js';
import { mdcrdOf } from './mmpbsa-runs.js';
import { fragment, structureOf } from './molecules.js';

const MASSES = { H: 1.008, C: 12.01, N: 14.01, O: 16, S: 32.06, Na: 22.99, Mg: 24.3 };

const single = (name, residue, number, position) => ({ name, residue, chain: 'W', number, position });

/** Two strands of the toxin that touch: 3 residues of chain D, then 2 of chain E. Solvent lies far from them. */
export async function peptideComplex({ waters = 0, ions = false } = {}) {
  const solvent = Array.from({ length: waters }, (_, n) =>
    single('O', 'HOH', n + 1, [4 * (n % 16), -50, 4 * (n >> 4)]),
  );
  const salt = ions ? [single('NA', 'NA', 901, [0, -40, 0]), single('MG', 'MG', 902, [9, -40, 0])] : [];
  const rows = [...fragment('D', 95, 97), ...fragment('E', 25, 26), ...salt, ...solvent];
  const { molecule, templates } = await prepare(structureOf(rows, 'complex.prmtop'), { keepWater: true });
  const types = atomTypes(await loadFamilies(), molecule, templates).map(({ name }) => name);
  const whole = {
    ...{ format: 'prmtop', isCharmm: false, structure: { ...molecule, atoms: { ...molecule.atoms, types } } },
    masses: Float64Array.from(molecule.atoms.elements, (element) => MASSES[element]),
    ...(await amberParameters(molecule, templates)),
  };
  const fileOf = (topology) => ({ ...topology, take: (keep) => subsetTopology(topology, keep) });
  const flagsOf = (isKept) => Uint8Array.from(molecule.atoms.residues, (residue) => Number(isKept(residue + 1)));

  /** The residues, from 1, that `isKept`, in frames that tremble. */
  function simulation(isKept = (_: number) => true, frames = [0, 1, 2]) {
    const flags = flagsOf(isKept);
    const coordinates = frames.map((frame) =>
      [...molecule.positions]
        .map((value, at) => value + 0.02 * Math.sin(frame * (1 + at) + at))
        .filter((_, at) => flags[Math.floor(at / 3)]),
    );
    return {
      topology: fileOf(subsetTopology(whole, flags)),
      trajectories: [bytesSource('frames.mdcrd', Buffer.from(mdcrdOf(coordinates)))],
    };
  }
  return { molecule, simulation };
}
