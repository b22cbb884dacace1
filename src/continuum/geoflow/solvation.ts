import { CalculationError, InputError } from '../../../core/errors.js';
import type { Monitor } from '../../../core/progress.js';
import { type Field, nodeCount } from '../../../grids/grid.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Solute } from '../../molecule/solute.js';
import { COULOMB } from '../../molecule/units.js';
import { chooseGrid } from '../pb/choose-grid.js';
import { FarField } from '../pb/far-field.js';
import { requireMemory } from '../pb/memory.js';
import { FlowingSurface } from './flowing-surface.js';
import { type FlowSettings, flowTolerance } from './options.js';
import { forCorners, solveSmooth } from './smooth-poisson.js';

/** Å. S is about one spacing wide, so the spacing belongs to the model. */
const PAPER_SPACING = 0.25;
/** Å beyond the accessible surface. */
const MARGIN = 2;
/** Å² of flow between two solves. */
const CYCLE_TIME = 1;
/** The share of a new potential in the one that drives the surface. It is halved whenever the energy swings back and forth. */
const FIRST_RELAXATION = 0.5;
const MOST_CYCLES = 60;
/** The surface rests when a cycle changes the polar energy and the volume by less than this share. */
const AT_REST = 3e-4;
const BYTES_PER_NODE = 80;

/** The surface at rest. */
export interface FlowResult {
  /** ∫|∇S|, Å². */
  readonly area: number;
  /** ∫S, Å³. */
  readonly volume: number;
  /** Solves of the Poisson-Boltzmann equation. */
  readonly cycles: number;
}

function flowGrid(workspace: Workspace, solute: Solute, settings: FlowSettings) {
  const domainAt = (spacing: number) =>
    chooseGrid(solute, {
      ...settings,
      surface: 'accessible',
      ionRadius: 0,
      margin: settings.margin ?? MARGIN,
      spacing,
    });
  const nodesAt = (spacing: number) => nodeCount(domainAt(spacing).grid.shape);
  const domain = domainAt(settings.spacing ?? PAPER_SPACING);
  requireMemory(workspace.availableBytes, domain.grid, (spacing) => BYTES_PER_NODE * nodesAt(spacing));
  return domain;
}

/** Returns what solves for the potential in a solvent, and gives ½ q φ of each atom in kcal/mol. The charges lie on the grid. */
function chargeSolver(workspace: Workspace, solute: Solute, shares: Field, settings: FlowSettings) {
  const { positions, charges } = solute;
  const farField = new FarField(workspace, shares, shares.origin, solute, { ...settings, ionRadius: 0 });
  const [sources, values] = [0, 1].map(() => workspace.array(Float32Array, shares.values.length));
  forCorners(
    shares,
    positions,
    (atom, node, weight) => (sources[node] += (4 * Math.PI * weight * charges[atom]) / shares.spacing),
  );
  farField.addSources(sources);
  return (potential: Float32Array): Float64Array => {
    values.set(sources);
    solveSmooth(workspace, shares, settings, values, potential);
    potential.set(values);
    farField.impose(values);
    const energies = new Float64Array(charges.length).fill(
      (COULOMB * farField.energyCorrection(values)) / charges.length,
    );
    forCorners(
      shares,
      positions,
      (atom, node, weight) => (energies[atom] += (COULOMB * weight * charges[atom] * values[node]) / 2),
    );
    return energies;
  };
}

function flowWarnings({ positions, charges }: Solute, shares: Field): string[] {
  const covered = new Float64Array(charges.length);
  forCorners(shares, positions, (atom, node, weight) => (covered[atom] += weight * shares.values[node]));
  const exposed = covered.findIndex((share, atom) => share < 0.5 && charges[atom] !== 0);
  const warnings: string[] = [];
  if (exposed >= 0)
    warnings.push(
      `the charge of atom ${exposed + 1} lies in the solvent, where its energy depends on the grid; check its radius`,
    );
  if (shares.spacing !== PAPER_SPACING)
    warnings.push(`the parameters of geoflow belong to ${PAPER_SPACING} Å, and the energy changes with the spacing`);
  return warnings;
}

/** Moves the surface and solves for the potential in turn, until both rest. The nonpolar energy is γ times `nonpolarArea`. */
export async function solvateByFlow(workspace: Workspace, given: Solute, options: FlowSettings, monitor: Monitor) {
  const settings = { ...options, tolerance: flowTolerance(options) };
  const solute = { ...given, radii: given.radii.map((radius) => settings.radiusScale * radius) };
  const { grid, margin } = flowGrid(workspace, solute, settings);
  await monitor.step('surface', 0.05);
  const surface = new FlowingSurface(workspace, solute, grid, settings);
  if (!surface.field.values.includes(1))
    throw new InputError(`the solute fits between the nodes at ${grid.spacing} Å; choose a finer --spacing`);
  const uniform = { ...settings, solventDielectric: settings.soluteDielectric, salt: 0 };
  const [potential, driving] = [0, 1].map(() => workspace.array(Float32Array, nodeCount(grid.shape)));
  const own = workspace.temporary((scratch) => chargeSolver(scratch, solute, surface.field, uniform)(potential));
  const solve = chargeSolver(workspace, solute, surface.field, settings);
  potential.fill(0);
  let before = [0, 0];
  let [relaxation, lastRise] = [FIRST_RELAXATION, 0];
  for (let cycles = 1; cycles <= MOST_CYCLES; cycles++) {
    await monitor.step('solve', 1 - 0.9 ** cycles);
    surface.advance(CYCLE_TIME, driving);
    const atomEnergies = solve(potential).map((energy, atom) => energy - own[atom]);
    for (let node = 0; node < driving.length; node++) driving[node] += relaxation * (potential[node] - driving[node]);
    const { attraction, ...sizes } = surface.measure();
    const now = [sumOf(atomEnergies), sizes.volume];
    if (now.every((value, n) => Math.abs(value - before[n]) <= AT_REST * Math.max(Math.abs(value), 1))) {
      const flow: FlowResult = { ...sizes, cycles };
      const nonpolarArea = sizes.area + settings.pressureRatio * sizes.volume + settings.densityRatio * attraction;
      const characteristic = settings.characteristic ? { ...grid, values: surface.field.values.slice() } : undefined;
      const warnings = flowWarnings(solute, surface.field);
      return { atomEnergies, flow, nonpolarArea, grid, margin, characteristic, warnings };
    }
    const rise = now[0] - before[0];
    if (rise * lastRise < -(lastRise ** 2) / 2) relaxation /= 2;
    [before, lastRise] = [now, rise];
  }
  throw new CalculationError(
    `the surface still moves after ${MOST_CYCLES} cycles; try another --flow-steps or --spacing`,
  );
}
