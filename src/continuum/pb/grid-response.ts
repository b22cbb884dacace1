// Forces on the grid. A boundary that moves changes the fractions of the edges that it cuts, and the ions' share of the nodes
// beside it. The energy is stationary in the potential, so those changes alone give its slope.
import { nodePositions } from '../../../grids/grid.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { crossingsOf } from '../../../surfaces/mesh/marching-cubes.js';
import { addSurfaceGradient, supportsOf } from '../../../surfaces/projection.js';
import { inverseDebyeLength } from '../../molecule/solvent.js';
import { ionLayer } from '../boundary.js';
import type { Response } from '../poisson-field.js';
import { boltzmannTerms } from './grid-solver.js';
import { isNonlinear, type PoissonSettings } from './options.js';
import type { PoissonSystem } from './poisson-system.js';

/** An edge that grazes the surface moves its crossing without bound. It counts as meeting the normal at this cosine. */
const LEAST_COSINE = 0.1;
/** Å, for the rounding of a crossing. */
const DEPTH = 0.01;

/** The ions' osmotic pressure above that of the bulk, in e²/Å⁴, from the potential in e/Å. */
function osmoticPressure(settings: PoissonSettings): (potential: number) => number {
  const factor = (settings.solventDielectric * inverseDebyeLength(settings) ** 2) / (4 * Math.PI);
  if (!isNonlinear(settings)) return (potential) => (factor * potential * potential) / 2;
  const terms = boltzmannTerms(settings);
  return (potential) =>
    factor *
    terms.reduce(
      (sum, { weight, rate }) => sum + (weight * (Math.expm1(-rate * potential) + rate * potential)) / rate ** 2,
      0,
    );
}

/** The normals at points of the dielectric boundary, and what carries the slopes of an energy there to the atoms. */
function movingSurface(
  scratch: Workspace,
  { medium: { density }, surface, spheres }: PoissonSystem,
  points: Float64Array,
) {
  if (density) return { normals: density.normalsAt(points), carry: density.addGradient.bind(density, points) };
  const supports = supportsOf(scratch, surface, points, { depth: DEPTH });
  const carry = (slopes: Float64Array, gradient: Float64Array) =>
    addSurfaceGradient(surface, supports, slopes, spheres.positions, gradient);
  return { normals: supports.normals, carry };
}

/** An edge with the displacement D gains D² h³ (1/ε₁ − 1/ε₂)/8π for the whole of its fraction. */
function addCutEdgeGradient(
  scratch: Workspace,
  system: PoissonSystem,
  solution: Float32Array,
  factor: number,
  gradient: Float64Array,
) {
  const { medium, settings } = system;
  const { grid, cut } = medium;
  const { normals, carry } = movingSurface(scratch, system, crossingsOf(grid, cut));
  const { products, potentials } = system.coupling.crossings(scratch, solution);
  const contrast = (1 / settings.soluteDielectric - 1 / settings.solventDielectric) / (8 * Math.PI);
  const pressure = osmoticPressure(settings);
  const strides = [1, grid.shape[0], grid.shape[0] * grid.shape[1]];
  const slopes = new Float64Array(products.length);
  for (let edge = 0; edge < slopes.length; edge++) {
    const code = cut.edges[edge];
    const axis = (code >> 1) & 3;
    const cosine = Math.abs(normals[3 * edge + axis]);
    slopes[edge] = (factor * contrast * products[edge]) / Math.max(cosine, LEAST_COSINE);
    if (!medium.salty) continue;
    const ionShare = (cut.marks[(code >> 3) + (code & 1 ? -strides[axis] : strides[axis])] - 1) / 254;
    slopes[edge] += factor * ionShare * pressure(potentials[edge]) * cosine * grid.spacing ** 2;
  }
  carry(slopes, gradient);
}

/** The ions' share of a node rises from 0 to 1 over a ramp at the end of their layer. */
function addIonLayerGradient(
  scratch: Workspace,
  system: PoissonSystem,
  solution: Float32Array,
  factor: number,
  gradient: Float64Array,
) {
  const { medium, settings, surface } = system;
  const { grid } = medium;
  const { marks } = medium.cut;
  const layer = ionLayer(settings);
  const ramp = Math.min(grid.spacing, 2 * layer);
  const nodes = scratch.array(Int32Array, scratch.call('listRampNodes', marks, marks.length, null));
  scratch.call('listRampNodes', marks, marks.length, nodes);
  const supports = supportsOf(scratch, surface, nodePositions(grid, nodes), { depth: DEPTH, height: layer + ramp });
  const pressure = osmoticPressure(settings);
  const slopes = new Float64Array(nodes.length);
  const perNode = (factor * grid.spacing ** 3) / ramp;
  for (let index = 0; index < nodes.length; index++) slopes[index] = perNode * pressure(solution[nodes[index]]);
  addSurfaceGradient(surface, supports, slopes, system.spheres.positions, gradient);
}

/** Moving this much of the induced charge to the nodes gives the mean of the two estimates of the potential. */
const MEAN_SHARE = 0.5;

/** It holds until the system's next solve. */
export const gridResponse = (workspace: Workspace, system: PoissonSystem, solution: Float32Array): Response => ({
  reaction: system.coupling.inducedCharges(solution, MEAN_SHARE),
  addBoundaryGradient: (factor, gradient) =>
    workspace.temporary((scratch) => {
      addCutEdgeGradient(scratch, system, solution, factor, gradient);
      if (ionLayer(system.settings) > 0) addIonLayerGradient(scratch, system, solution, factor, gradient);
    }),
});
