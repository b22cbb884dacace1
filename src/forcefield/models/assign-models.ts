// The parameters of the polarization models beside AMOEBA, by atom type. docs/polarization-models.md gives their records.
import { angleRows, bondRows } from '../amoeba/rows.js';
import type { TypedMolecule } from '../amoeba/typed-molecule.js';

const columnOf = (molecule: TypedMolecule, kind: 'charge' | 'gaussian' | 'electronegativity', index: number) =>
  Float64Array.from(molecule.types, (_, atom) => molecule.ofType(kind, atom)?.[index] ?? 0);

export const assignCharges = (molecule: TypedMolecule): Float64Array => columnOf(molecule, 'charge', 0);

export function assignGaussians(molecule: TypedMolecule) {
  const { neighbors, types } = molecule;
  const dipoles = neighbors.flatMap((bonded, atom) =>
    bonded.flatMap((other) => {
      const [moment] = molecule.find('bond-dipole', [types[atom], types[other]]) ?? [];
      return moment ? [{ ends: [atom, other], moment }] : [];
    }),
  );
  return {
    polarizabilities: columnOf(molecule, 'gaussian', 1),
    gaussians: {
      radii: columnOf(molecule, 'gaussian', 0),
      ends: Int32Array.from(dipoles.flatMap(({ ends }) => ends)),
      moments: Float64Array.from(dipoles, ({ moment }) => moment),
    },
  };
}

/** A charge on a spring. */
export interface Oscillator {
  readonly atom: number;
  /** Å³. */
  readonly polarizability: number;
  /** e; the atom keeps the rest of its charge. */
  readonly charge: number;
  /** Thole's factor towards the oscillators one and two bonds away. With 0 at both, they do not meet. */
  readonly thole: number;
}

export function assignOscillators(molecule: TypedMolecule): Oscillator[] {
  return Array.from(molecule.types).flatMap((type, atom) => {
    const [polarizability, charge, thole = 0] = molecule.find('drude', [type]) ?? [];
    return polarizability ? [{ atom, polarizability, charge, thole }] : [];
  });
}

/** Passes the charge ξ exp((R₀ − r)/w) for a unit of potential between its atoms. */
export interface Capacitor {
  readonly atoms: readonly [number, number];
  /** ξ, R₀ and w, all in Å. */
  readonly capacity: number;
  readonly length: number;
  readonly decay: number;
}

export interface BondCapacities {
  /** R of each atom's density exp(−r²/R²), Å. */
  readonly radii: Float64Array;
  /** e/Å. */
  readonly electronegativities: Float64Array;
  /** 1/Å. */
  readonly hardnesses: Float64Array;
  readonly capacitors: readonly Capacitor[];
}

/** A bond takes its `capacity` record, and the ends of an angle their `capacity-13`. Without one, no charge passes. */
export function assignCapacities(molecule: TypedMolecule): BondCapacities {
  const { neighbors, types } = molecule;
  const across = new Map(angleRows(neighbors).map(([a, , c]) => [`${a} ${c}`, [a, c]]));
  const capacitorsOf = (kind: 'capacity' | 'capacity-13', pairs: readonly (readonly number[])[]) =>
    pairs.flatMap(([a, b]) => {
      const [capacity, length, decay] = molecule.findRow(kind, [types[a], types[b]])?.values ?? [];
      return capacity ? [{ atoms: [a, b] as const, capacity, length, decay }] : [];
    });
  const unbonded = [...across.values()].filter(([a, c]) => !neighbors[a].includes(c));
  return {
    radii: columnOf(molecule, 'gaussian', 0),
    electronegativities: columnOf(molecule, 'electronegativity', 0),
    hardnesses: columnOf(molecule, 'electronegativity', 1),
    capacitors: [...capacitorsOf('capacity', bondRows(neighbors)), ...capacitorsOf('capacity-13', unbonded)],
  };
}
