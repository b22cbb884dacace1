// GROMACS' interaction functions, under the names that both kinds of topology are read into. Values are in nm, kJ/mol
// and degrees, in the order of a top file.

/** The functions that have an energy term, with the count of their values. */
export const VALUE_COUNTS = {
  /** b₀, k. */
  bond: 2,
  /** θ₀, k. */
  angle: 2,
  /** θ₀, k, r₁₃, k₁₃. */
  'Urey-Bradley angle': 4,
  /** φ₀, k, n. */
  'proper dihedral': 3,
  'periodic improper': 3,
  /** ξ₀, k. */
  'harmonic improper': 2,
  /** C₀ to C₅. */
  'Ryckaert-Bellemans dihedral': 6,
  /** F₁ to F₄. */
  'Fourier dihedral': 4,
  /** C₆, C₁₂. */
  pair: 2,
  /** Coulomb factor, two charges, C₆, C₁₂. */
  'pair with charges': 5,
  /** The grid's index. */
  cmap: 1,
} as const;

export type EnergyFunction = keyof typeof VALUE_COUNTS;

export const hasEnergyTerm = (name: string): name is EnergyFunction => Object.hasOwn(VALUE_COUNTS, name);

/** The functions that are chemical bonds: they count towards exclusions. */
export const CHEMICAL_BONDS: ReadonlySet<string> = new Set([
  'bond',
  'GROMOS-96 bond',
  'Morse bond',
  'cubic bond',
  'connection',
  'FENE bond',
  'tabulated bond',
  'constraint',
]);

/** The functions that only hold atoms together or in place. */
export const WITHOUT_ENERGY: ReadonlySet<string> = new Set([
  'connection',
  'constraint',
  'constraint without exclusions',
  'settle',
  'virtual site',
  'position restraint',
]);

/** Restraints between atoms, which are no part of the force field. */
export const isRestraint = (name: string): boolean => name.endsWith('restraint') && !WITHOUT_ENERGY.has(name);
