import { type Grid, gridRecord } from '../../../grids/grid.js';
import { addScaled, length, pointAt, type Vector } from '../../../grids/vector.js';
import type { KernelRecord } from '../../../kernels/pointers.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { allocatePoints, MOMENTS, type PointColumns } from '../../../solvers/points.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';
import type { Solute } from '../../molecule/solute.js';
import { inverseDebyeLength, type Solvent } from '../../molecule/solvent.js';

/** Charges of one sign are merged within each of about this many cells along the grid's longest side. */
const CELLS = 8;
/** Å between the points at which the far field is evaluated. */
const SAMPLE_GAP = 2;

/** Å from an atom to each of the two charges that stand for its dipole. */
const DIPOLE_ARM = 0.25;

/** Charges with the far field of `sources`, which holds a charge or a multipole for each atom. Quadrupoles are left out. */
export function distantCharges({ positions, radii }: Spheres, sources: Float64Array): Solute {
  if (sources.length === radii.length) return { positions, radii, charges: sources };
  const count = 3 * radii.length;
  const solute = {
    positions: new Float64Array(3 * count),
    radii: new Float64Array(count),
    charges: new Float64Array(count),
  };
  for (let point = 0; point < count; point++) {
    const [atom, side] = [Math.floor(point / 3), (point % 3) - 1];
    const dipole = pointAt(sources.subarray(MOMENTS * atom + 1), 0);
    const size = length(dipole);
    solute.positions.set(addScaled(pointAt(positions, atom), dipole, size && (side * DIPOLE_ARM) / size), 3 * point);
    solute.charges[point] = side === 0 ? sources[MOMENTS * atom] : (side * size) / (2 * DIPOLE_ARM);
    solute.radii[point] = radii[atom];
  }
  return solute;
}

/** Merging at the centre of charge keeps the net charge and the dipole of every cell. */
function mergeCharges(workspace: Workspace, { positions, charges }: Solute, grid: Grid, center: Vector): PointColumns {
  const side = (grid.spacing * Math.max(...grid.shape)) / CELLS;
  const moments = new Float64Array(8 * CELLS ** 3);
  const occupied: number[] = [];
  for (let atom = 0; atom < charges.length; atom++) {
    const charge = charges[atom];
    if (charge === 0) continue;
    let cell = charge > 0 ? 1 : 0;
    for (let axis = 0; axis < 3; axis++)
      cell = CELLS * cell + Math.floor((positions[3 * atom + axis] - grid.origin[axis]) / side);
    if (moments[4 * cell + 3] === 0) occupied.push(4 * cell);
    for (let axis = 0; axis < 3; axis++)
      moments[4 * cell + axis] += charge * (positions[3 * atom + axis] - center[axis]);
    moments[4 * cell + 3] += charge;
  }
  const merged = allocatePoints(workspace, occupied.length);
  occupied.forEach((at, index) => {
    const charge = moments[at + 3];
    merged.x[index] = moments[at] / charge;
    merged.y[index] = moments[at + 1] / charge;
    merged.z[index] = moments[at + 2] / charge;
    merged.values[index] = charge;
  });
  return merged;
}

/** The mean radius of the charged atoms. */
function typicalRadius({ charges, radii }: Solute): number {
  let sum = 0;
  let weight = 0;
  for (let atom = 0; atom < charges.length; atom++) {
    sum += Math.abs(charges[atom]) * radii[atom];
    weight += Math.abs(charges[atom]);
  }
  return weight > 0 ? sum / weight : 0;
}

/** Boundary values: the Debye-Hückel potential q e^(−κ(r − a))/(ε r (1 + κa)) summed over the charges, in e/Å. */
export class FarField {
  private readonly faces: KernelRecord<'Faces'>;

  constructor(
    private readonly workspace: Workspace,
    private readonly grid: Grid,
    center: Vector,
    solute: Solute,
    private readonly solvent: Solvent,
  ) {
    const [, middle, longest] = [...grid.shape].sort((a, b) => a - b);
    const layerLength = middle * longest;
    const layers = workspace.array(Float32Array, 12 * layerLength);
    this.faces = workspace.record('Faces', { grid: gridRecord(workspace, grid, center), layerLength, layers });
    const kappa = inverseDebyeLength(solvent);
    const reach = typicalRadius(solute) + solvent.ionRadius;
    const gap = Math.max(Math.round(SAMPLE_GAP / Math.max(grid.spacing, 0.25)), 1);
    workspace.temporary((scratch) => {
      const sources = mergeCharges(scratch, solute, grid, center);
      const screening = solvent.solventDielectric * (1 + kappa * reach);
      for (let i = 0; i < sources.values.length; i++) sources.values[i] /= screening;
      const samples = (Math.ceil(middle / gap) + 4) * (Math.ceil(longest / gap) + 4);
      scratch.run(
        'sampleFace',
        12,
        this.faces,
        sources.record,
        kappa,
        reach,
        gap,
        scratch.scratch(64 + 20 * (samples + 24)),
      );
    });
  }

  addSources(rhs: Float32Array): void {
    this.workspace.call('liftBoundary', this.faces, rhs, this.solvent.solventDielectric);
  }

  /** Writes the boundary values on the outermost nodes. */
  impose(nodes: Float32Array): void {
    this.workspace.call('imposeBoundary', this.faces, nodes);
  }

  /**
   * What the energy lacks because the boundary values are approximate, in e²/Å. The solution meets the far field with a
   * kink, which is a spurious surface charge σ; by reciprocity that adds ½ ∮ σ φ to the energy.
   */
  energyCorrection(solution: Float32Array): number {
    const mismatch = this.workspace.call('boundaryMismatch', this.faces, solution);
    return (this.solvent.solventDielectric * this.grid.spacing * mismatch) / (8 * Math.PI);
  }
}
