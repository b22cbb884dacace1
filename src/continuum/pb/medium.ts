import { InputError } from '../../../core/errors.js';
import { type Grid, gridRecord, nodeCount } from '../../../grids/grid.js';
import type { Vector } from '../../../grids/vector.js';
import type { KernelRecord } from '../../../kernels/pointers.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { allocateConductances, type Conductances, conductanceRecord } from '../../../solvers/stencil/conductances.js';
import { DensitySurface } from '../../../surfaces/density-surface.js';
import { cutGrid, type ExcludedSurface, type GridCut } from '../../../surfaces/excluded-surface.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';
import { ionicStrength } from '../../molecule/ions.js';
import { slabOf } from '../../molecule/membrane.js';
import { inverseDebyeLength } from '../../molecule/solvent.js';
import { boundarySpheres, ionLayer } from '../boundary.js';
import { faceWidths, type GridAxis } from './axes.js';
import type { Domain } from './choose-grid.js';
import { fillMembrane } from './membrane-medium.js';
import type { PoissonSettings } from './options.js';
import { fillSpline } from './spline-medium.js';

export interface PoissonGeometry {
  readonly spheres: Spheres;
  readonly surface: ExcludedSurface;
  readonly domain: Domain;
}

/** The dielectrics and ions on a grid. */
export interface Medium {
  readonly grid: Grid;
  /** The point from which the kernels measure. */
  readonly center: Vector;
  readonly cut: GridCut;
  /** The surface of the immersed interface method, which takes the place of the geometry's. */
  readonly density?: DensitySurface;
  readonly salty: boolean;
  readonly frame: KernelRecord<'GridFrame'>;
  readonly record: KernelRecord<'Medium'>;
}

const NODES_PER_TASK = 65536;

export function buildMedium(
  workspace: Workspace,
  { spheres, surface, domain }: PoissonGeometry,
  settings: PoissonSettings,
): Medium {
  const { grid } = domain;
  const { center } = surface.union;
  const density = settings.method === 'iim' ? new DensitySurface(workspace, spheres, settings.probeRadius) : undefined;
  const cut = density?.cut(grid, ionLayer(settings)) ?? cutGrid(workspace, surface, grid, ionLayer(settings));
  if (cut.edges.length === 0)
    throw new InputError(`the solute fits between the nodes at ${grid.spacing} Å; choose a finer --spacing`);
  const frame = gridRecord(workspace, grid, center);
  const screening = settings.solventDielectric * (inverseDebyeLength(settings) * grid.spacing) ** 2;
  const record = workspace.record('Medium', {
    ...settings,
    ...cut,
    grid: frame,
    edgeCount: cut.edges.length,
    outerDielectrics: workspace.array(Float32Array, cut.edges.length),
    screening,
  });
  workspace.call('surroundBySolvent', record);
  return { grid, center, cut, density, salty: screening > 0, frame, record };
}

/** The dielectric of every edge, and ε κ² h² at every node. It also sets the dielectric outside each cut edge. */
export function fillDielectrics(
  workspace: Workspace,
  medium: Medium,
  { spheres, domain }: PoissonGeometry,
  settings: PoissonSettings,
): Conductances {
  const conductances = allocateConductances(workspace, domain.axes, medium.salty);
  const tasks = taskCount(nodeCount(medium.grid.shape), NODES_PER_TASK);
  workspace.temporary((scratch) => {
    const record = conductanceRecord(scratch, conductances);
    const slab = slabOf(settings);
    scratch.run('fillMedium', tasks, tasks, medium.record, record);
    if (slab) fillMembrane(scratch, medium, record, { slab, spheres: boundarySpheres(spheres, settings), settings });
    if (settings.spline) fillSpline(scratch, medium, record, { spheres, spline: settings.spline });
    scratch.run('fillCutEdges', tasks, tasks, medium.record, record);
  });
  return conductances;
}

/** Turns dielectrics into the operator ∫(−∇·ε∇ + ε κ²) dV/h over cells that are not all of one size. */
export function stretchCells(workspace: Workspace, conductances: Conductances, axes: readonly GridAxis[]): void {
  workspace.temporary((scratch) => {
    const ofFreeNodes = (sizes: readonly number[]) => scratch.array(Float32Array, [0, ...sizes.slice(1, -1), 0]);
    const [x, y, z] = axes.map(({ widths, lengths }, axis) =>
      scratch.record('AxisSizes', {
        widths: ofFreeNodes(widths),
        faces: ofFreeNodes(faceWidths(axes, axis)),
        inverseLengths: scratch.array(Float32Array, [...lengths.map((length) => 1 / length), 0]),
      }),
    );
    scratch.run('stretchPlane', conductances.shape[2], conductanceRecord(scratch, conductances), x, y, z);
  });
}

/** A uniform endless medium is the reference state itself, and has no reaction field. */
export const isUniform = ({ outside }: Domain, settings: PoissonSettings): boolean =>
  outside === 'far-field' && ionicStrength(settings) === 0 && settings.soluteDielectric === settings.solventDielectric;
