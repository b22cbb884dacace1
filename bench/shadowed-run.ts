// Dynamics in which converged dipoles are found beside those that move the atoms, to see what their error does.
import { sumOf } from '../kernels/tasks.js';
import { Workspace } from '../kernels/workspace.js';
import { Integrator } from '../src/dynamics/integrator.js';
import type { EnergyTerm } from '../src/molecule/energy-term.js';
import { BOLTZMANN } from '../src/molecule/units.js';
import { DEBYE } from '../src/polarization/multipoles.js';
import { PolarizableSolute } from '../src/polarization/polarizable-solute.js';
import { planRun, type RunOptions } from '../src/workflows/md/options.js';
import { buildMovingSystem, mechanicsOf } from '../src/workflows/md/system.js';
import type { SystemInput } from '../src/workflows/system.js';
import { type Estimate, estimateMean, estimateSlope } from './drift.js';

export interface Start {
  readonly positions: Float64Array;
  readonly velocities?: Float64Array;
}

/** K. */
const TEMPERATURE = 298.15;

/** Steps before the measurement, in which histories fill and the first dipoles are forgotten. */
const SETTLING_STEPS = 40;

/** The drift from the work is the mean over this many parts of a run, whose scatter gives its error. */
const PARTS = 6;

const EXACT: RunOptions = { dipoleSolver: 'pcg', predictor: 'aspc', predictorLength: 6, dipoleTolerance: 1e-9 };

/** A term that keeps its own energy and gradient. */
class Watched implements EnergyTerm {
  readonly names: readonly string[];
  energy = 0;
  readonly gradient: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    readonly solute: PolarizableSolute,
  ) {
    this.names = solute.names;
    this.gradient = workspace.array(Float64Array, solute.inducedDipoles.length);
  }

  evaluate(positions: Float64Array, gradient: Float64Array | null): Float64Array {
    this.workspace.clear(this.gradient);
    const energies = this.solute.evaluate(positions, this.gradient);
    this.energy = sumOf(energies);
    if (gradient) for (let n = 0; n < gradient.length; n++) gradient[n] += this.gradient[n];
    return energies;
  }
}

async function build(workspace: Workspace, input: SystemInput, options: RunOptions) {
  const { settings } = planRun(
    { seed: 1, ...options },
    { isAmoeba: true, hasDrudes: false, isRigid: false, isStrained: false },
  );
  const mechanics = mechanicsOf(await buildMovingSystem(workspace, input, options, settings), settings);
  const solute = mechanics.outerTerms.find((term) => term instanceof PolarizableSolute);
  if (!solute) throw new Error('the system has no induced dipoles');
  const watched = new Watched(workspace, solute);
  const outerTerms = mechanics.outerTerms.map((term) => (term === solute ? watched : term));
  const integrator = new Integrator(workspace, { ...mechanics, outerTerms }, { ...settings, temperature: TEMPERATURE });
  return { integrator, watched, timeStep: settings.timeStep };
}

function driftInParts(times: readonly number[], values: readonly number[]): Estimate {
  const size = Math.floor(times.length / PARTS);
  const part = (series: readonly number[], index: number) => series.slice(index * size, (index + 1) * size);
  return estimateMean(Array.from({ length: PARTS }, (_, n) => estimateSlope(part(times, n), part(values, n)).value));
}

/** Drifts are in kT for each degree of freedom and ns. */
export async function shadowedRun(input: SystemInput, start: Start, options: RunOptions, steps: number) {
  const workspace = await Workspace.open(options.threads);
  try {
    const { integrator, watched, timeStep } = await build(workspace, input, options);
    const exact = (await build(workspace, input, { method: options.method, ...EXACT })).watched;
    integrator.begin(start.positions, start.velocities);
    const unit = integrator.countDegreesOfFreedom() * BOLTZMANN * TEMPERATURE;
    const samples = [];
    for (let step = -SETTLING_STEPS, work = 0; step < steps; step++) {
      const began = performance.now();
      integrator.advance();
      const milliseconds = performance.now() - began;
      if (step < 0) continue;
      exact.evaluate(integrator.positions, null);
      const cost = milliseconds / (performance.now() - began - milliseconds);
      const kick = timeStep * sumOf(integrator.velocities.map((v, n) => v * (exact.gradient[n] - watched.gradient[n])));
      const misses = exact.solute.inducedDipoles.map((dipole, n) => (watched.solute.inducedDipoles[n] - dipole) ** 2);
      work += kick;
      samples.push({
        ...{ time: (step * timeStep) / 1000, milliseconds, cost, iterations: watched.solute.iterations },
        total: (integrator.potentialEnergy + integrator.kineticEnergy) / unit,
        // What the dipoles' error has added to the total energy: its work, by the trapezoid rule, and its own energy.
        added: (work - kick / 2 + watched.energy - exact.energy) / unit,
        squaredError: (3 * sumOf(misses)) / misses.length,
      });
    }
    const rows = samples;
    const column = (name: keyof (typeof rows)[number]) => rows.map((row) => row[name]);
    return {
      /** Of the fastest step. */
      milliseconds: column('milliseconds').reduce((a, b) => Math.min(a, b)),
      /** The median time of a step over that of the converged electrostatics beside it, which a busy machine slows alike. */
      cost: column('cost').sort((a, b) => a - b)[Math.floor(steps / 2)],
      iterations: sumOf(column('iterations')) / steps,
      totalDrift: estimateSlope(column('time'), column('total')),
      workDrift: driftInParts(column('time'), column('added')),
      /** RMS over atoms and steps, D. */
      dipoleError: DEBYE * Math.sqrt(sumOf(column('squaredError')) / steps),
    };
  } finally {
    workspace.release();
  }
}
