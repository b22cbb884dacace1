import { InputError } from '../../../core/errors.js';
import { BOLTZMANN, KCAL_PER_MOL } from '../../molecule/units.js';

export interface ColdSettings {
  /** Da, K and ps. */
  readonly mass: number;
  readonly temperature: number;
  readonly timeStep: number;
}

/** The bath answers within a few steps, so each step is divided. */
const SUBSTEPS = 20;
/** Verlet's limit on ω Δt is 2 for a lone oscillator, and neighbours stiffen it. */
const LARGEST_PHASE = 1.6;

/** The motion of the displacements under a Nosé-Hoover thermostat of their own (Lamoureux and Roux 2003, eqs. 15 to 22). */
export class ColdBath {
  /** Velocities are those of half a step ago. `bath` has the steps taken, the friction in 1/ps, and the temperature. */
  readonly history: Readonly<Record<'displacements' | 'velocities' | 'slopes' | 'bath', Float64Array>>;

  constructor(
    stiffnesses: Float64Array,
    private readonly settings: ColdSettings,
  ) {
    const { mass, timeStep } = settings;
    const stiffest = stiffnesses.reduce((most, stiffness) => Math.max(most, stiffness), 0);
    const longest = LARGEST_PHASE / Math.sqrt((KCAL_PER_MOL * stiffest) / mass);
    if (timeStep > longest) {
      const advice = `take a --time-step of at most ${longest.toPrecision(2)} ps, a larger --drude-mass, or --drude relaxed`;
      throw new InputError(`Drude oscillators of ${mass} Da are unstable with a step of ${timeStep} ps; ${advice}`);
    }
    const [displacements, velocities, slopes] = [0, 1, 2].map(() => new Float64Array(3 * stiffnesses.length));
    this.history = { displacements, velocities, slopes, bath: new Float64Array(3) };
  }

  get isStarted(): boolean {
    return this.history.bath[0] > 0;
  }

  /** K. */
  get temperature(): number {
    return this.history.bath[2];
  }

  /** Writes the next step's displacements. */
  advance(out: Float64Array): void {
    const { displacements, velocities, slopes } = this.history;
    const { mass, timeStep } = this.settings;
    let squares = 0;
    for (let n = 0; n < slopes.length; n++) {
      velocities[n] -= (KCAL_PER_MOL * timeStep * slopes[n]) / mass;
      squares += velocities[n] ** 2;
    }
    const kept = this.cool((mass * squares) / (KCAL_PER_MOL * BOLTZMANN * slopes.length));
    for (let n = 0; n < slopes.length; n++) {
      out[n] = displacements[n] + (timeStep * velocities[n] * (1 + kept)) / 2;
      velocities[n] *= kept;
    }
  }

  record(displacements: Float64Array, slopes: Float64Array): void {
    this.history.displacements.set(displacements.subarray(0, slopes.length));
    this.history.slopes.set(slopes);
    this.history.bath[0]++;
  }

  /** Runs the thermostat for one step, and returns the factor on the velocities. */
  private cool(temperature: number): number {
    const { bath } = this.history;
    const { mass, timeStep, temperature: wanted } = this.settings;
    // The paper's time constant is 5 fs at 0.4 Da.
    const rate = 0.4 / (mass * 0.005 ** 2);
    const step = timeStep / SUBSTEPS;
    let kept = 1;
    bath[2] = 0;
    for (let count = 0; count < SUBSTEPS; count++) {
      kept *= Math.exp((-bath[1] * step) / 2);
      bath[1] += step * rate * ((temperature * kept * kept) / wanted - 1);
      bath[2] += (temperature * kept * kept) / SUBSTEPS;
      kept *= Math.exp((-bath[1] * step) / 2);
    }
    return kept;
  }
}
