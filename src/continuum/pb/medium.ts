import { InputError } from '../../../core/errors.js';
import { type Grid, gridRecord, nodeCount } from '../../../grids/grid.js';
import type { KernelRecord } from '../../../kernels/pointers.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { allocateConductances, type Conductances, conductanceRecord } from '../../../solvers/stencil.js';
import { cutGrid, type ExcludedSurface, type GridCut } from '../../../surfaces/excluded-surface.js';
import { inverseDebyeLength } from '../../molecule/solvent.js';
import { boundaryOffset } from '../boundary.js';
import type { PoissonSettings } from './options.js';

/** The dielectrics and ions on a grid. */
export interface Medium {
  readonly grid: Grid;
  readonly cut: GridCut;
  readonly salty: boolean;
  readonly frame: KernelRecord<'GridFrame'>;
  readonly record: KernelRecord<'Medium'>;
}

const NODES_PER_TASK = 65536;

/** How far beyond the dielectric boundary's spheres the ions begin, in Å. */
export const ionLayer = (settings: PoissonSettings): number =>
  settings.salt > 0 ? Math.max(settings.ionRadius - boundaryOffset(settings), 0) : 0;

export function buildMedium(
  workspace: Workspace,
  surface: ExcludedSurface,
  grid: Grid,
  settings: PoissonSettings,
): Medium {
  const cut = cutGrid(workspace, surface, grid, ionLayer(settings));
  if (cut.edges.length === 0)
    throw new InputError(`the solute fits between the nodes at ${grid.spacing} Å; choose a finer --spacing`);
  const frame = gridRecord(workspace, grid, surface.union.center);
  const screening = settings.solventDielectric * (inverseDebyeLength(settings) * grid.spacing) ** 2;
  const record = workspace.record('Medium', {
    ...settings,
    ...cut,
    grid: frame,
    edgeCount: cut.edges.length,
    screening,
  });
  return { grid, cut, salty: screening > 0, frame, record };
}

/** The operator h²(−∇·ε∇ + ε κ²). */
export function conductancesOf(workspace: Workspace, medium: Medium): Conductances {
  const conductances = allocateConductances(workspace, medium.grid.shape, medium.salty);
  const record = conductanceRecord(workspace, conductances);
  const tasks = taskCount(nodeCount(medium.grid.shape), NODES_PER_TASK);
  workspace.run('fillMedium', tasks, tasks, medium.record, record);
  workspace.run('fillCutEdges', tasks, tasks, medium.record, record);
  return conductances;
}

/** A uniform medium is the reference state itself, and has no reaction field. */
export const isUniform = ({ salty }: Medium, { soluteDielectric, solventDielectric }: PoissonSettings): boolean =>
  !salty && soluteDielectric === solventDielectric;
