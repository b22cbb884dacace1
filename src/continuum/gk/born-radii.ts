import neckTable from '../../../data/gk-neck.json' with { type: 'json' };
import type { KernelRecord } from '../../../kernels/pointers.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { KirkwoodParameters } from './parameters.js';

/** Å. */
const LARGEST_RADIUS = 30;

/** The probe for which the neck table was fitted, Å. */
export const NECK_PROBE_RADIUS = 1.4;

const MAX_TASKS = 64;

/** Radii beyond the table's ends extend its outer intervals. */
function placeInTable(radius: number): { interval: number; fraction: number } {
  const place = (radius - neckTable.firstRadius) / neckTable.radiusStep;
  const interval = Math.max(0, Math.min(neckTable.heights.length - 2, Math.floor(place)));
  return { interval, fraction: place - interval };
}

function descreeningOf(workspace: Workspace, parameters: KirkwoodParameters): KernelRecord<'KirkwoodDescreening'> {
  const { baseRadii, descreeningRadii, overlapScales, neckScales, descreeningOffset } = parameters;
  const describe = (atoms: readonly number[], radiusOf: (atom: number) => number) => {
    const records = workspace.records('DescreeningAtom', atoms.length);
    for (const [index, atom] of atoms.entries()) {
      const radius = radiusOf(atom);
      const scaledRadius = overlapScales[atom] * descreeningRadii[atom];
      records.set(index, { atom, radius, scaledRadius, neckScale: neckScales[atom], ...placeInTable(radius) });
    }
    return records.view;
  };
  const atoms = [...baseRadii.keys()];
  const spheres = atoms.filter((atom) => overlapScales[atom] * descreeningRadii[atom] > 0);
  return workspace.record('KirkwoodDescreening', {
    count: atoms.length,
    sphereCount: spheres.length,
    centres: describe(atoms, (atom) => Math.max(baseRadii[atom], descreeningRadii[atom]) + descreeningOffset),
    spheres: describe(spheres, (atom) => descreeningRadii[atom]),
    neckGap: parameters.neck ? 2 * NECK_PROBE_RADIUS : 0,
    tableSize: neckTable.heights.length,
    neckHeights: workspace.array(Float64Array, neckTable.heights.flat()),
    neckOrigins: workspace.array(Float64Array, neckTable.origins.flat()),
  });
}

/** Born radii by pairwise descreening, a⁻³ = ρ⁻³ − (3/4π) ∫ r⁻⁶ dV, with their derivatives. */
export class BornRadii {
  private readonly tasks: number;
  private readonly model: KernelRecord<'KirkwoodDescreening'>;
  private readonly positions: Float64Array;
  private readonly integrals: Float64Array;
  /** The derivative of each radius by its integral. */
  private readonly slopes: Float64Array;
  private readonly weights: Float64Array;
  private readonly gradients: Float64Array;

  /** `radii` lies in the arena and receives the results. */
  constructor(
    private readonly workspace: Workspace,
    private readonly parameters: KirkwoodParameters,
    private readonly radii: Float64Array,
  ) {
    const count = radii.length;
    this.tasks = Math.min(MAX_TASKS, taskCount(count, 64));
    this.model = descreeningOf(workspace, parameters);
    this.positions = workspace.array(Float64Array, 3 * count);
    this.integrals = workspace.array(Float64Array, count);
    this.slopes = new Float64Array(count);
    this.weights = workspace.array(Float64Array, count);
    this.gradients = workspace.array(Float64Array, 3 * count * this.tasks);
  }

  update(positions: Float64Array): void {
    this.positions.set(positions);
    this.workspace.run('integrateDescreening', this.tasks, this.tasks, this.model, this.positions, this.integrals);
    for (let atom = 0; atom < this.radii.length; atom++) this.setRadius(atom);
  }

  /** Adds the gradient of an energy whose derivatives by the radii are `bornSlopes`. */
  addGradient(bornSlopes: Float64Array, gradient: Float64Array): void {
    const { workspace, tasks, weights, gradients } = this;
    for (let atom = 0; atom < weights.length; atom++) weights[atom] = bornSlopes[atom] * this.slopes[atom];
    workspace.run('differentiateDescreening', tasks, tasks, this.model, this.positions, weights, gradients);
    workspace.call('addDescreeningGradients', tasks, gradient.length, gradients, gradient);
  }

  private setRadius(atom: number): void {
    const { baseRadii, tanh, tanhBetas } = this.parameters;
    const base = baseRadii[atom];
    const alone = 1 / (base * base * base);
    const range = Math.max(0, alone - LARGEST_RADIUS ** -3);
    let loss = this.integrals[atom];
    let lossSlope = 1;
    if (tanh) {
      const first = tanhBetas[0];
      const second = tanhBetas[1];
      const third = tanhBetas[2];
      const perIntegral = (4 * Math.PI) / (3 * alone);
      const y = perIntegral * loss;
      const share = Math.tanh(y * (first - y * (second - y * third)));
      loss = range * share;
      lossSlope = range * (1 - share * share) * (first - y * (2 * second - 3 * y * third)) * perIntegral;
    }
    const radius = 1 / Math.cbrt(alone - Math.max(0, Math.min(range, loss)));
    this.radii[atom] = radius;
    this.slopes[atom] = loss >= 0 && loss < range ? (lossSlope * (radius * radius) ** 2) / 3 : 0;
  }
}
