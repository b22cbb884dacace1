import type { Draft } from '../preparation/draft.js';

/**
 * Partial equalization of orbital electronegativity, χ = a + bq + cq² + dq³ in eV, as Czodrowski 2006 adapted it for
 * Poisson-Boltzmann calculations. The constants are those of PDB2PQR, under Sybyl's atom types.
 */
const COEFFICIENTS = {
  H: [7.17, 6.24, -0.56, 12.85],
  'C.3': [7.98, 9.18, 1.88, 19.04],
  'C.2': [9.29, 9.32, 1.51, 19.62],
  'C.ar': [8.53, 9.18, 1.88, 19.04],
  'C.1': [10.39, 9.45, 0.73, 20.57],
  'N.3': [17.54, 10.28, 1.36, 28],
  'N.ar': [11.58, 11.15, 0.85, 24.87],
  'N.2': [12.87, 11.15, 0.85, 24.87],
  'N.pl3': [13.37, 11.15, 0.85, 24.87],
  'N.am': [16.37, 11.15, 0.85, 24.87],
  'N.1': [15.68, 11.7, -0.27, 27.11],
  'O.3': [11.08, 12.92, 1.39, 28.49],
  'O.oh': [14.98, 12.92, 1.39, 28.49],
  'O.2': [14.18, 12.92, 1.39, 28.49],
  'O.co2': [15.25, 13.79, 0.47, 31.33],
  F: [12.36, 13.85, 2.31, 30.82],
  Cl: [10.38, 9.69, 1.35, 22.04],
  Br: [10.88, 8.47, 1.16, 19.71],
  I: [10.9, 7.96, 0.96, 18.82],
  S: [10.63, 9.13, 1.38, 20.65],
} as const;
const HYDROGEN_CATION = 20.02;
const DAMPING = 0.778;
const SCALE = 1.56;
const CYCLES = 6;
const LARGEST_CHARGE = 1.1;

export type OrbitalType = keyof typeof COEFFICIENTS;

function electronegativity(type: OrbitalType, charge: number): number {
  const [a, b, c, d] = COEFFICIENTS[type];
  const q = Math.max(-LARGEST_CHARGE, Math.min(LARGEST_CHARGE, charge));
  return a + q * (b + q * (c + q * d));
}

/** Sets the charges of the typed atoms. Charge flows only along the bonds among them, so it sums to the formal one. */
export function equalize(
  draft: Draft,
  types: ReadonlyMap<number, OrbitalType>,
  formal: ReadonlyMap<number, number>,
): void {
  const { charges } = draft;
  const bonds = [...types].flatMap(([atom, type]) =>
    draft.neighbors[atom].flatMap((other) => {
      const otherType = types.get(other);
      return otherType && other > atom ? [{ atom, type, other, otherType }] : [];
    }),
  );
  for (let cycle = 1; cycle <= CYCLES; cycle++) {
    const flows = bonds.map(({ atom, type, other, otherType }) => {
      const difference = electronegativity(otherType, charges[other]) - electronegativity(type, charges[atom]);
      const giver = difference > 0 ? type : otherType;
      return (DAMPING ** cycle * difference) / (giver === 'H' ? HYDROGEN_CATION : electronegativity(giver, 1));
    });
    bonds.forEach(({ atom, other }, index) => {
      charges[atom] += flows[index];
      charges[other] -= flows[index];
    });
    for (const [atom, charge] of formal) charges[atom] += charge / (SCALE * CYCLES);
  }
  for (const atom of types.keys()) charges[atom] *= SCALE;
}
