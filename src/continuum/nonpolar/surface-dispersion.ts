// The dispersion term of Tan, Tan and Luo 2007: each atom's Lennard-Jones energy beyond σ with the oxygen of TIP3P water,
// which fills all space outside the accessible surface.
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { allocatePoints, type PointColumns } from '../../../solvers/points.js';
import type { VanDerWaalsAtoms } from './dispersion.js';
import { movingUnion } from './moving-union.js';

/** Half the distance at the minimum in Å, the depth in kcal/mol, and molecules in an Å³. */
const WATER = { radius: 1.7683, depth: 0.152, density: 0.03333 };
const SIGMA_PER_MINIMUM = 2 ** (-1 / 6);

const DOTS = 256;
/** Å from a sphere, beyond which an atom sees only the moments of its patch. */
const REACH = 5;
const SPHERES_PER_TASK = 64;
const MOST_TASKS = 32;

export interface DispersionSolvent {
  /** Å. */
  readonly probeRadius: number;
  /** Relative to that of water. */
  readonly density: number;
}

/** A Fibonacci spiral on the unit sphere. */
function spiralDots(workspace: Workspace): PointColumns {
  const dots = allocatePoints(workspace, DOTS);
  for (let dot = 0; dot < DOTS; dot++) {
    const z = 1 - (2 * dot + 1) / DOTS;
    const angle = dot * Math.PI * (3 - Math.sqrt(5));
    dots.x[dot] = Math.sqrt(1 - z * z) * Math.cos(angle);
    dots.y[dot] = Math.sqrt(1 - z * z) * Math.sin(angle);
    dots.z[dot] = z;
  }
  return dots;
}

/** Returns the function from positions in the arena to each atom's energy, in kcal/mol. Every radius must be above 0. */
export function surfaceDispersion(
  workspace: Workspace,
  { radii, depths }: VanDerWaalsAtoms,
  { probeRadius, density }: DispersionSolvent,
): (positions: Float64Array) => Float64Array {
  const count = radii.length;
  const padded = 4 * Math.ceil(count / 4);
  const { union, work, expose } = movingUnion(
    workspace,
    radii.map((radius) => radius + probeRadius),
  );
  const sigmas = radii.map((radius) => SIGMA_PER_MINIMUM * (radius + WATER.radius));
  const atoms = allocatePoints(workspace, padded);
  const [repulsions, attractions] = [0, 1].map(() => workspace.array(Float32Array, padded));
  atoms.values.fill(1);
  for (const [atom, sigma] of sigmas.entries()) {
    const attraction = 4 * Math.sqrt(depths[atom] * WATER.depth) * sigma ** 6 * density * WATER.density;
    atoms.values[atom] = sigma ** 2;
    // The field whose divergence is −1/rⁿ is r/((n − 3) rⁿ).
    attractions[atom] = attraction / 3;
    repulsions[atom] = (attraction * sigma ** 6) / 9;
  }
  const tasks = Math.min(taskCount(count, SPHERES_PER_TASK), MOST_TASKS);
  const fluxes = workspace.array(Float32Array, tasks * padded);
  const plan = workspace.record('SurfaceDispersion', {
    ...{ tasks, atoms: atoms.record, repulsions, attractions, fluxes, dots: spiralDots(workspace).record },
    reach: sigmas.reduce((reach, sigma) => Math.max(reach, sigma), REACH),
    scratch: workspace.scratch(96 + 16 * (DOTS + 4)),
  });
  return (positions) => {
    for (const [axis, column] of [atoms.x, atoms.y, atoms.z].entries())
      for (let atom = 0; atom < count; atom++) column[atom] = positions[3 * atom + axis];
    workspace.clear(fluxes);
    expose(positions, () => workspace.run('sumSurfaceFluxes', tasks, union, work, plan));
    const energies = new Float64Array(count);
    for (let task = 0; task < tasks; task++)
      for (let atom = 0; atom < count; atom++) energies[atom] += fluxes[task * padded + atom];
    return energies;
  };
}
