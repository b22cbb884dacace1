import { type Field, type Grid, gridRecord, nodeCount } from '../../../grids/grid.js';
import { pointAt } from '../../../grids/vector.js';
import type { KernelRecord } from '../../../kernels/pointers.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';
import { inverseDebyeLength } from '../../molecule/solvent.js';
import type { FlowSettings } from './options.js';

/** Å from an atom's surface to the minimum of its Lennard-Jones potential, which is 1 kcal/mol on that surface. */
const SOLVENT_RADIUS = 0.65;
/** In distances of the minimum. A hundredth of an atom's attraction lies beyond, and is taken to meet only solvent. */
const REACH = 4;
/** In squared spacings. */
const STEPS = { explicit: 1 / 4.5, adi: 2 / 3 };
const NODES_PER_TASK = 4096;

/** The distance and depth of an atom's minimum. */
function wellOf(radius: number): [number, number] {
  const sixth = (1 + SOLVENT_RADIUS / radius) ** 6;
  // From a radius of 5.3 Å on the potential is negative on the surface; the bound keeps the depth finite before that.
  return [radius + SOLVENT_RADIUS, 1 / Math.max(sixth * (sixth - 2), 1)];
}

/** The characteristic function S. It is 1 within the atoms and 0 beyond their accessible surface, and flows between. */
export class FlowingSurface {
  readonly field: Field;
  private readonly record: KernelRecord<'Flow'>;
  private readonly attraction: Float32Array;
  /** The integral of the attraction over all space. */
  private readonly wholeAttraction: number;
  /** The drive without a field, at each node of the band. */
  private readonly bases: Float32Array;

  constructor(
    private readonly workspace: Workspace,
    { positions, radii }: Spheres,
    grid: Grid,
    private readonly settings: FlowSettings,
  ) {
    const [size, frame] = [nodeCount(grid.shape), gridRecord(workspace, grid, grid.origin)];
    const sized = [...radii.keys()].filter((atom) => radii[atom] > 0);
    const atoms = sized.flatMap((atom) => [
      ...pointAt(positions, atom).map((value, axis) => value - grid.origin[axis]),
      ...[radii[atom], ...wellOf(radii[atom])],
    ]);
    const zones = workspace.array(Uint8Array, size);
    const [shares, changes, factors, attraction] = [0, 1, 2, 3].map(() => workspace.array(Float32Array, size));
    const packed = workspace.array(Float32Array, atoms);
    workspace.run(
      'placeFlowAtoms',
      grid.shape[2],
      frame,
      sized.length,
      packed,
      settings.probeRadius,
      REACH,
      zones,
      attraction,
    );
    const moving: number[] = [];
    for (let node = 0; node < size; node++) {
      shares[node] = Math.min(zones[node], 1);
      if (zones[node] === 1) moving.push(node);
    }
    const [band, drives] = [workspace.array(Int32Array, moving), workspace.array(Float32Array, moving.length)];
    this.field = { ...grid, values: shares };
    this.attraction = attraction;
    this.wholeAttraction = sized
      .map((atom) => wellOf(radii[atom]))
      .reduce((sum, [distance, depth]) => sum - (32 / 9) * Math.PI * depth * distance ** 3, 0);
    this.bases = workspace.array(
      Float32Array,
      moving.map((node) => grid.spacing * (settings.densityRatio * attraction[node] - settings.pressureRatio)),
    );
    this.record = workspace.record('Flow', {
      grid: frame,
      count: band.length,
      band,
      zones,
      shares,
      changes,
      factors,
      drives,
    });
  }

  /** Flows for `time`, in Å², under the `potential` in e/Å. */
  advance(time: number, potential: Float32Array): void {
    const { workspace, record, settings } = this;
    const { spacing } = this.field;
    const { soluteDielectric, solventDielectric, flowSteps } = settings;
    // The paper takes ½ ε|∇φ|²/γ as a pure number, with φ in e/Å. In kcal/mol it would be 26 times as much.
    const unit = 1 / (2 * settings.flowTension);
    const ions = -unit * spacing * solventDielectric * inverseDebyeLength(settings) ** 2;
    workspace.call(
      'driveFlow',
      record,
      this.bases,
      potential,
      (unit * (soluteDielectric - solventDielectric)) / spacing,
      ions,
    );
    const [step, tasks] = [STEPS[flowSteps], taskCount(this.bases.length, NODES_PER_TASK)];
    for (let left = Math.ceil(time / spacing ** 2 / step); left > 0; left--) {
      workspace.run('findFlowChanges', tasks, tasks, record, step);
      if (flowSteps === 'adi')
        for (const axis of [0, 1, 2]) workspace.run('sweepFlowChanges', tasks, tasks, record, axis, step);
      workspace.run('applyFlowChanges', tasks, tasks, record);
    }
  }

  /** ∫|∇S| in Å², ∫S in Å³, and ∫(1 − S) U in kcal/mol·Å³. */
  measure(): { area: number; volume: number; attraction: number } {
    const { values, spacing } = this.field;
    let [volume, displaced] = [0, 0];
    for (let node = 0; node < values.length; node++) {
      volume += values[node];
      displaced += values[node] * this.attraction[node];
    }
    return {
      area: spacing ** 2 * this.workspace.call('sumFlowSlopes', this.record),
      volume: spacing ** 3 * volume,
      attraction: this.wholeAttraction - spacing ** 3 * displaced,
    };
  }
}
