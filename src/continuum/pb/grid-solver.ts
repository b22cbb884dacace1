import type { Workspace } from '../../../kernels/workspace.js';
import type { Convergence } from '../../../solvers/conjugate-gradient.js';
import { type EquationSolution, EquationSolver } from '../../../solvers/stencil/equation-solver.js';
import type { InterfaceRows } from '../../../solvers/stencil/iterate.js';
import { Multigrid } from '../../../solvers/stencil/multigrid.js';
import type { ExponentialTerm } from '../../../solvers/stencil/node-equation.js';
import { ReducedSolver } from '../../../solvers/stencil/reduced-solver.js';
import { ionicStrength, mixtureOf } from '../../molecule/ions.js';
import { BOLTZMANN, COULOMB } from '../../molecule/units.js';
import type { Domain } from './choose-grid.js';
import { boundaryLift, outermostNodes, putValues, takeValues } from './held-nodes.js';
import { fillDielectrics, type Medium, type PoissonGeometry, stretchCells } from './medium.js';
import { isNonlinear, isOneSolve, type PoissonSettings, stoppingRuleOf } from './options.js';

/**
 * Replaces the sources in `values` by the solution. Within a coarser grid, the outermost nodes hold their boundary
 * values throughout. Yields before each iteration. Only plain multigrid starts from a `guess`.
 */
export type GridSolver = (
  workspace: Workspace,
  values: Float32Array,
  guess?: Float32Array,
) => Generator<Convergence, EquationSolution>;

/** The ions' charge is Σ c z e^(−zφ/kT). Each kind screens in proportion to c z². */
export function boltzmannTerms(settings: PoissonSettings): ExponentialTerm[] {
  return mixtureOf(settings).map(({ charge, concentration }) => ({
    weight: (concentration * charge * charge) / (2 * ionicStrength(settings)),
    rate: (charge * COULOMB) / (BOLTZMANN * settings.temperature),
  }));
}

/** Whether one run of multigrid will do. A fine box has even nodes and fixed boundary values, whatever lies beyond it. */
const isOneSolveOn = ({ outside }: Domain, settings: PoissonSettings): boolean =>
  outside === 'coarse' ? settings.solver === 'multigrid' && !isNonlinear(settings) : isOneSolve(settings);

export function gridSolver(
  workspace: Workspace,
  medium: Medium,
  geometry: PoissonGeometry,
  settings: PoissonSettings,
  rows?: InterfaceRows,
): GridSolver {
  const { domain } = geometry;
  const method = { ...settings, ...stoppingRuleOf(settings) };
  const held = domain.outside === 'coarse' ? outermostNodes(domain.grid.shape) : new Int32Array(0);
  if (!rows && isOneSolveOn(domain, settings)) {
    const { multigrid, lift } = workspace.temporary((scratch) => {
      const conductances = fillDielectrics(scratch, medium, geometry, settings);
      return { multigrid: new Multigrid(workspace, conductances), lift: boundaryLift(conductances, held) };
    });
    return function* (scope, values, guess) {
      const scratch = scope.child();
      lift(values);
      const boundary = takeValues(values, held);
      const convergence = yield* new ReducedSolver(scratch, multigrid.stencil)
        .load(values, multigrid, guess)
        .solve(values, method);
      scratch.release();
      putValues(values, held, boundary);
      return { ...convergence, excess: 0, leftover: 0, sink: 0 };
    };
  }
  const conductances = fillDielectrics(workspace, medium, geometry, settings);
  stretchCells(workspace, conductances, domain.axes);
  const terms = isNonlinear(settings) ? boltzmannTerms(settings) : [];
  const solver = new EquationSolver(workspace, conductances, { terms, rows, floating: domain.outside === 'none' });
  return function* (scope, values) {
    const boundary = takeValues(values, held);
    const rhs = scope.array(Float32Array, values);
    scope.clear(values);
    putValues(values, held, boundary);
    return yield* solver.solve(scope, rhs, values, method);
  };
}
