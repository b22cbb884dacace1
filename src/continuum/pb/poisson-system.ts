import { InputError } from '../../../core/errors.js';
import type { Steps } from '../../../core/progress.js';
import { type Box, boundingBox, widen } from '../../../grids/box.js';
import { boxOf, type Field, nodeCount } from '../../../grids/grid.js';
import { RecordArray } from '../../../kernels/records.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Convergence } from '../../../solvers/conjugate-gradient.js';
import { SortedCharges } from '../../../solvers/points.js';
import type { EquationSolution } from '../../../solvers/stencil/equation-solver.js';
import { inverseDebyeLength } from '../../molecule/solvent.js';
import { addBackground, centerPotential } from './background.js';
import { distantCharges, FarField } from './far-field.js';
import { type GridSolver, gridSolver } from './grid-solver.js';
import { type InterfaceScheme, interfaceScheme } from './interface-scheme.js';
import { buildMedium, type Medium, type PoissonGeometry } from './medium.js';
import { endingsOf, isSecondOrder, type PoissonSettings, stoppingRuleOf, surfaceReach } from './options.js';

/** What the equation needs of one geometry, whatever the charges. */
export interface PoissonSystem extends PoissonGeometry, InterfaceScheme {
  readonly settings: PoissonSettings;
  /** Holds the solute's nodes and all cut edges. */
  readonly box: Box;
  readonly medium: Medium;
  readonly solve: GridSolver;
  readonly atoms: SortedCharges;
}

export interface PoissonSolution {
  /** In the arena, in e/Å: the reaction potential at solute nodes, and the whole potential at solvent nodes. */
  readonly field: Field;
  readonly convergence: Convergence;
  /** The free energy beyond ½ Σ q φ, in e²/Å: that of the ions if they are nonlinear, or of the boundary values' error. */
  readonly extraEnergy: number;
  /** What the energy of the induced charges lacks because the solver stopped early, e²/Å. */
  readonly inducedShortfall: number;
  /** Of the ions in a periodic cell with salt, e. */
  readonly ionCharge?: number;
  /** The potential at each atom of a neutralizing background within the solute, e/Å. */
  readonly background?: Float64Array;
  /** What that background adds to the source of each even node. */
  readonly backgroundSource?: number;
}

export function* buildPoissonSystem(
  workspace: Workspace,
  geometry: PoissonGeometry,
  settings: PoissonSettings,
): Steps<PoissonSystem> {
  const { spheres, domain } = geometry;
  yield { phase: 'grid', fraction: 0.15 };
  const medium = buildMedium(workspace, geometry, settings);
  yield { phase: 'operator', fraction: 0.3 };
  const { grid, outside } = domain;
  const solute = widen(boundingBox(spheres.positions, spheres.radii), surfaceReach(settings));
  const box = widen(outside === 'coarse' ? boxOf(grid) : solute, 1.01 * grid.spacing);
  const atoms = new SortedCharges(workspace, spheres.positions, medium.center);
  const scheme = () => interfaceScheme(workspace, { medium, surface: geometry.surface, atoms, box }, settings);
  // The harmonic mean's sums come last, when the memory that multigrid needed for its set-up is free again.
  const early = isSecondOrder(settings) ? scheme() : undefined;
  const solve = gridSolver(workspace, medium, geometry, settings, early?.rows);
  yield { phase: 'sources', fraction: 0.4 };
  return { ...geometry, settings, box, medium, solve, atoms, ...(early ?? scheme()) };
}

/** The system with more or fewer ions, which must not be none. It takes over the medium, and keeps the loaded sources. */
export function withIons(workspace: Workspace, system: PoissonSystem, settings: PoissonSettings): PoissonSystem {
  const { medium } = system;
  const screening = settings.solventDielectric * (inverseDebyeLength(settings) * medium.grid.spacing) ** 2;
  new RecordArray('Medium', medium.record).write(0, 'screening', screening);
  return { ...system, settings, solve: gridSolver(workspace, medium, system, settings, system.rows) };
}

/** e. Rounded charges may miss neutrality by this much. */
const NEUTRAL = 0.01;

function requireNeutralLattice(settings: PoissonSettings, charge: number): void {
  if (Math.abs(charge) <= NEUTRAL || !endingsOf(settings).includes('free')) return;
  throw new InputError(
    `the solute has the net charge ${charge.toFixed(2)} e, so a plane or line of its images has an infinite energy; ` +
      'add salt, or end the free axes with a conductor, or make them periodic',
  );
}

/** `sources` holds a charge or a multipole for each atom. The system keeps them until the next call. */
export function loadSources({ atoms, coupling, settings }: PoissonSystem, sources: Float64Array): void {
  atoms.setSources(sources, 1 / settings.soluteDielectric);
  coupling.loadSources();
}

/** Runs the system's solver on `values`, with progress. */
export function* iterate(
  workspace: Workspace,
  system: PoissonSystem,
  values: Float32Array,
  guess?: Float32Array,
): Steps<EquationSolution> {
  yield { phase: 'solve', fraction: 0.55 };
  const steps = system.solve(workspace, values, guess);
  const { tolerance } = stoppingRuleOf(system.settings);
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    yield { phase: 'solve', fraction: 0.55 + (0.3 * Math.log(step.value.residual)) / Math.log(tolerance) };
  }
}

/** Loads `sources` and solves. A lattice without salt takes only charges. The solution lives in `workspace`. */
export function* solvePoisson(
  workspace: Workspace,
  system: PoissonSystem,
  sources: Float64Array,
): Steps<PoissonSolution> {
  yield { phase: 'sources', fraction: 0.42 };
  loadSources(system, sources);
  return yield* solveLoaded(workspace, system, sources);
}

/** The same for `sources` that are loaded already. */
export function* solveLoaded(
  workspace: Workspace,
  system: PoissonSystem,
  sources: Float64Array,
  guess?: Float32Array,
): Steps<PoissonSolution> {
  const { settings, spheres, domain, medium, atoms, coupling } = system;
  const { grid, outside } = domain;
  const values = workspace.array(Float32Array, nodeCount(grid.shape));
  const charges = distantCharges(spheres, sources);
  const charge = sumOf(charges.charges);
  const needsBackground = outside === 'none' && !medium.salty;
  if (needsBackground) requireNeutralLattice(settings, charge);
  // Boundary values hold the far field in place. Without them, the flux alone must carry the net charge.
  coupling.addSources(values, outside === 'far-field' ? undefined : charge / settings.soluteDielectric);
  const farField = outside === 'far-field' ? new FarField(workspace, grid, atoms.center, charges, settings) : undefined;
  farField?.addSources(values);
  const backgroundSource = needsBackground ? addBackground(domain.axes, values) : undefined;
  const { excess, leftover, sink, ...convergence } = yield* iterate(workspace, system, values, guess);
  const perNode = grid.spacing / (4 * Math.PI);
  farField?.impose(values);
  return {
    field: { ...grid, values },
    convergence,
    extraEnergy: perNode * excess + (farField?.energyCorrection(values) ?? 0),
    inducedShortfall: (perNode * leftover) / 2,
    ...(outside === 'none' && medium.salty && { ionCharge: -perNode * sink }),
    ...(needsBackground && { backgroundSource, background: centerPotential(workspace, system, values, sources) }),
  };
}
