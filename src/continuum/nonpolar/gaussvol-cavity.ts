import { CalculationError } from '../../../core/errors.js';
import { RecordArray } from '../../../kernels/records.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Cavity } from './cavity.js';

/** Å. The area is the volume's forward difference over this change of all radii. */
const RADIUS_STEP = 0.005;
const ATOMS_PER_TASK = 32;
const MAX_TASKS = 32;

/** The volume of one Gaussian for each atom whose radius is not 0. */
export function gaussvolCavity(workspace: Workspace, radii: Float64Array): Cavity {
  const atoms = [...radii.keys()].filter((atom) => radii[atom] > 0);
  const tasks = Math.min(taskCount(atoms.length, ATOMS_PER_TASK), MAX_TASKS);
  const stride = 2 + 6 * atoms.length;
  const sums = workspace.array(Float64Array, tasks * stride);
  const bothRadii = atoms.flatMap((atom) => [radii[atom], radii[atom] + RADIUS_STEP]);
  const gaussians = workspace.record('GaussianAtoms', {
    ...{ count: atoms.length, tasks, crowded: 0, sums },
    atoms: workspace.array(Int32Array, atoms),
    radii: workspace.array(Float64Array, bothRadii),
    roots: workspace.array(Uint8Array, atoms.length * workspace.call('gaussianBytes')),
  });
  const state = new RecordArray('GaussianAtoms', gaussians);
  const scratch = workspace.scratch(workspace.call('gaussianScratchBytes'));
  const measures = new Float64Array(2);
  return {
    measure(positions) {
      workspace.clear(sums);
      workspace.call('placeGaussians', gaussians, positions);
      workspace.run('sumOverlaps', tasks, gaussians, scratch);
      if (state.read(0, 'crowded')) {
        throw new CalculationError('too many atoms overlap for GaussVol: are the coordinates in Å?');
      }
      measures.fill(0);
      for (let at = 0; at < sums.length; at += stride) {
        measures[0] += (sums[at + 1] - sums[at]) / RADIUS_STEP;
        measures[1] += sums[at];
      }
      return measures;
    },
    addGradient(byArea, byVolume, gradient) {
      workspace.call('addGaussianGradient', gaussians, byVolume - byArea / RADIUS_STEP, byArea / RADIUS_STEP, gradient);
    },
  };
}
