import { solvate } from '../../src/index.js';
import { saltOf } from './analytic.js';

const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));

/** The RMS difference over the RMS of `reference`. */
export const relativeGap = (values, reference) =>
  norm(Array.from(values, (value, n) => value - reference[n])) / norm(reference);

/** Central differences of the solvation energy, for the coordinates in `slots`. */
export async function differencedForces(solute, options, slots = [...solute.positions.keys()], step = 0.03) {
  const forces = [];
  for (const slot of slots) {
    const energies = [];
    for (const shift of [-step, step]) {
      const positions = solute.positions.map((value, n) => (n === slot ? value + shift : value));
      energies.push((await solvate({ ...solute, positions }, options)).energy.total);
    }
    forces.push((energies[0] - energies[1]) / (2 * step));
  }
  return forces;
}

/** The two spheres of Addison-Smith 2023, of radius 1 Å and 3 Å apart. The second has the charge 2. */
export const twoSpheres = (firstCharge: number) => [
  { positions: [0, 0, 0], charges: [firstCharge], radii: [1] },
  { positions: [3, 0, 0], charges: [2], radii: [1] },
];

/** That paper's solvent, which has no Stern layer. */
export const paperSolvent = (solventDielectric = 80, kappa = 0.125) => ({
  ...{ soluteDielectric: 4, solventDielectric },
  ...{ salt: saltOf(kappa, solventDielectric), ionRadius: 0 },
});
