// Closed-form solutions of the linear Poisson-Boltzmann equation. Constants are from CODATA 2018.
export const COULOMB_CONSTANT = 332.0637133;

/** 1/Å. The Debye length of 0.1 mol/L of 1:1 salt in a dielectric of 78.54 at 298.15 K is 9.622 Å. */
export const kappaOf = (salt: number, dielectric: number) => Math.sqrt((salt / 0.1) * (78.54 / dielectric)) / 9.622;

export const saltOf = (kappa: number, dielectric: number) => (kappa / kappaOf(1, dielectric)) ** 2;

/** A unit charge at the centre of a sphere, with ions beyond `radius + ionRadius`. */
export function bornEnergy(
  radius: number,
  { soluteDielectric = 1, solventDielectric = 78.3, salt = 0, ionRadius = 2 } = {},
) {
  const kappa = kappaOf(salt, solventDielectric);
  const ions = kappa / (solventDielectric * (1 + kappa * (radius + ionRadius)));
  return (COULOMB_CONSTANT / 2) * ((1 / solventDielectric - 1 / soluteDielectric) / radius - ions);
}

/** Kirkwood's series for a unit charge at `offset` from the centre of a sphere, without salt. */
export function kirkwoodEnergy(radius: number, offset: number, inside: number, outside: number) {
  let sum = 0;
  for (let n = 0; n < 200; n++)
    sum += ((n + 1) * (inside - outside) * (offset / radius) ** (2 * n)) / (n * inside + (n + 1) * outside);
  return (COULOMB_CONSTANT * sum) / (2 * inside * radius);
}
