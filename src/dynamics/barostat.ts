import type { PeriodicCell } from '../../grids/periodic-cell.js';
import { type Bodies, virialOf } from '../molecule/crystal/virial.js';
import { ATMOSPHERES, BOLTZMANN, KCAL_PER_MOL } from '../molecule/units.js';
import { Instability } from './instability.js';

export interface Pressure {
  /** atm. */
  readonly pressure: number;
  /** ps. */
  readonly barostatTime: number;
}

/** Of water, in 1/atm. With `barostatTime` it sets how fast the volume answers, and nothing else. */
const COMPRESSIBILITY = 4.6e-5;

/** Of the volume's logarithm in one step. */
const LARGEST_CHANGE = 0.3;

/** The state of the atoms that the pressure follows from. */
export interface Phase {
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
  readonly gradients: readonly Float64Array[];
}

/** A periodic cell in which molecules move as wholes when it changes, so that constraints take no part in the pressure. */
export class Vessel {
  constructor(
    readonly cell: PeriodicCell,
    private readonly bodies: Bodies,
    private readonly masses: Float64Array,
  ) {}

  /** Of the asymmetric unit, Å³. */
  get volume(): number {
    return this.cell.volume / this.cell.operators.length;
  }

  /** g/cm³. */
  get density(): number {
    return this.masses.reduce((sum, mass) => sum + mass, 0) / (0.602214076 * this.volume);
  }

  /** atm, from the motion of the molecules' centres and the virial on them (Wei et al. 2022, eq. 22). */
  pressureOf({ positions, velocities, gradients }: Phase): number {
    const virial = virialOf(this.bodies.centersOf(positions), gradients, this.cell);
    const drifts = this.bodies.centersOf(velocities);
    let doubled = 0;
    for (let n = 0; n < drifts.length; n++) doubled += (this.masses[Math.floor(n / 3)] * drifts[n] ** 2) / KCAL_PER_MOL;
    return (ATMOSPHERES * (doubled - virial[0] - virial[4] - virial[8])) / (3 * this.volume);
  }

  /**
   * One step of stochastic cell rescaling (Bernetti and Bussi, J. Chem. Phys. 153, 114107, 2020), which samples the isobaric
   * ensemble: d ln V = −(β/τ)(P₀ − P) dt + √(2 kT β/Vτ) dW. `noise` is a standard normal number.
   */
  rescale(
    phase: Phase,
    bath: Pressure & { readonly temperature: number; readonly timeStep: number },
    noise: number,
  ): void {
    const mobility = (COMPRESSIBILITY * bath.timeStep) / bath.barostatTime;
    const thermal = (ATMOSPHERES * BOLTZMANN * bath.temperature) / this.volume;
    const change = mobility * (this.pressureOf(phase) - bath.pressure) + Math.sqrt(2 * thermal * mobility) * noise;
    if (!(Math.abs(change) < LARGEST_CHANGE))
      throw new Instability('the pressure would change the volume by a third in one step');
    const growth = Math.exp(change / 3);
    for (const [vectors, factor] of [
      [phase.positions, growth],
      [phase.velocities, 1 / growth],
    ] as const) {
      const centers = this.bodies.centersOf(vectors);
      for (let n = 0; n < vectors.length; n++) vectors[n] += (factor - 1) * centers[n];
    }
    for (let n = 0; n < 9; n++) this.cell.box[n] *= growth;
  }
}
