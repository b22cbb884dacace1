import type { Steps } from '../../../core/progress.js';
import { type Box, boundingBox, widen } from '../../../grids/box.js';
import { type Field, type Grid, nodeCount } from '../../../grids/grid.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Convergence } from '../../../solvers/conjugate-gradient.js';
import { Multigrid } from '../../../solvers/multigrid.js';
import { SortedCharges } from '../../../solvers/points.js';
import { solveStencil } from '../../../solvers/stencil-solver.js';
import type { ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';
import { boundaryOffset } from '../boundary.js';
import { ChargeCoupling } from './charge-coupling.js';
import { distantCharges, FarField } from './far-field.js';
import { buildMedium, conductancesOf, type Medium } from './medium.js';
import type { PoissonSettings } from './options.js';

/** What the linear equation needs of one geometry, whatever the charges. */
export interface PoissonSystem {
  readonly settings: PoissonSettings;
  readonly spheres: Spheres;
  /** Holds the solute's nodes and all cut edges. */
  readonly box: Box;
  readonly medium: Medium;
  readonly multigrid: Multigrid;
  readonly atoms: SortedCharges;
  readonly coupling: ChargeCoupling;
}

export interface PoissonSolution {
  /** In the arena, in e/Å: the reaction potential at solute nodes, and the whole potential at solvent nodes. */
  readonly field: Field;
  readonly farField: FarField;
  readonly convergence: Convergence;
}

export interface PoissonGeometry {
  readonly spheres: Spheres;
  readonly surface: ExcludedSurface;
  readonly grid: Grid;
}

export function* buildPoissonSystem(
  workspace: Workspace,
  { spheres, surface, grid }: PoissonGeometry,
  settings: PoissonSettings,
): Steps<PoissonSystem> {
  yield { phase: 'grid', fraction: 0.15 };
  const medium = buildMedium(workspace, surface, grid, settings);
  yield { phase: 'operator', fraction: 0.3 };
  const multigrid = workspace.temporary((scratch) => new Multigrid(workspace, conductancesOf(scratch, medium)));
  yield { phase: 'sources', fraction: 0.4 };
  const box = widen(boundingBox(spheres.positions, spheres.radii), boundaryOffset(settings) + 1.01 * grid.spacing);
  const atoms = new SortedCharges(workspace, spheres.positions, surface.union.center);
  return {
    settings,
    spheres,
    box,
    medium,
    multigrid,
    atoms,
    coupling: new ChargeCoupling(workspace, medium, atoms, box),
  };
}

/**
 * `sources` holds a charge or a multipole for each atom. The solution lives in `workspace`, and the system holds its
 * sources until the next call.
 */
export function* solvePoisson(
  workspace: Workspace,
  { settings, spheres, medium, multigrid, atoms, coupling }: PoissonSystem,
  sources: Float64Array,
): Steps<PoissonSolution> {
  yield { phase: 'sources', fraction: 0.42 };
  const values = workspace.array(Float32Array, nodeCount(medium.grid.shape));
  atoms.setSources(sources, 1 / settings.soluteDielectric);
  coupling.addSources(values);
  const farField = new FarField(workspace, medium.grid, atoms.center, distantCharges(spheres, sources), settings);
  farField.addSources(values);

  yield { phase: 'solve', fraction: 0.55 };
  const iterations = solveStencil(workspace, multigrid, values, settings);
  for (;;) {
    const { done, value: convergence } = iterations.next();
    if (done) return { field: { ...medium.grid, values }, farField, convergence };
    yield { phase: 'solve', fraction: 0.55 + (0.3 * Math.log(convergence.residual)) / Math.log(settings.tolerance) };
  }
}
