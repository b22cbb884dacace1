import { CalculationError } from '../../../core/errors.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { Diis } from '../../../solvers/diis.js';
import { PairedVectors } from '../../../solvers/paired-vectors.js';
import { DEBYE } from '../multipoles.js';
import type { Predictor } from '../predictors/predictor.js';
import { type ChargeModel, type ChargeOptions, guessOf } from './charge-solute.js';
import { ColdBath } from './cold-bath.js';
import { DrudeEnergy, type DrudeParameters } from './drude-energy.js';
import type { DrudeMotion } from './drude-options.js';

const DIIS_DEPTH = 20;

/** Drude oscillators that relax at each geometry, or in a trajectory move in a cold bath. */
export class DrudeModel implements ChargeModel {
  readonly names: readonly string[];
  readonly history: ChargeModel['history'];
  readonly shares: Float64Array;
  readonly multipoles: Float64Array;
  iterations: number | undefined;
  private readonly energy: DrudeEnergy;
  private readonly vectors: PairedVectors;
  private readonly diis: Diis;
  /** These may end in one number of padding. */
  private readonly displacements: Float64Array;
  private readonly correction: Float64Array;
  /** Of the dipoles, since some predictors know their size. */
  private readonly predictor: Predictor | undefined;
  private readonly dipoles: Float64Array;
  private readonly bath: ColdBath | undefined;

  constructor(
    workspace: Workspace,
    private readonly parameters: DrudeParameters,
    private readonly options: ChargeOptions & DrudeMotion,
  ) {
    const { drudeMass: mass, drudeTemperature: temperature, prediction } = options;
    this.energy = new DrudeEnergy(workspace, parameters, options);
    ({ names: this.names, shares: this.shares, multipoles: this.multipoles } = this.energy);
    const size = this.energy.slopes.length;
    this.vectors = new PairedVectors(workspace, size + (size & 1));
    this.diis = new Diis(this.vectors, DIIS_DEPTH);
    this.displacements = this.vectors.create();
    this.correction = this.vectors.create();
    this.dipoles = new Float64Array(size);
    const stiffnesses = this.energy.stiffnesses;
    this.bath =
      prediction && mass && temperature && size > 0
        ? new ColdBath(stiffnesses, { mass, temperature, timeStep: prediction.timeStep })
        : undefined;
    this.predictor = this.bath ? undefined : guessOf(size, options);
    this.history = (this.bath ?? this.predictor)?.history;
  }

  get readings(): ChargeModel['readings'] {
    return this.bath && { drudeTemperature: this.bath.temperature };
  }

  evaluate(positions: Float64Array, gradient: Float64Array | null): Float64Array {
    const { energy, bath, displacements } = this;
    energy.place(positions);
    if (bath?.isStarted) {
      bath.advance(displacements);
      energy.measure(displacements);
    } else this.relax();
    if (gradient) energy.addGradient(gradient);
    bath?.record(displacements, energy.slopes);
    this.predictor?.record(this.dipoles);
    return energy.energies;
  }

  /** Each oscillator steps to where its own spring would balance the field, and DIIS joins the steps. */
  private relax(): void {
    const { energy, displacements, correction, dipoles } = this;
    const { slopes, stiffnesses, drudeCharges } = energy;
    const { tolerance = 1e-6, maxIterations = 100 } = this.options;
    const chargeAt = (n: number) => drudeCharges[Math.floor(n / 3)];
    if (this.predictor) this.predictor.predict(dipoles);
    else dipoles.fill(0);
    for (let n = 0; n < dipoles.length; n++) displacements[n] = dipoles[n] / chargeAt(n);
    this.diis.restart();
    for (let count = 1; ; count++) {
      energy.measure(displacements);
      let squares = 0;
      for (let n = 0; n < slopes.length; n++) {
        correction[n] = -slopes[n] / stiffnesses[Math.floor(n / 3)];
        squares += (chargeAt(n) * correction[n]) ** 2;
      }
      const error = DEBYE * Math.sqrt(squares / Math.max(1, drudeCharges.length));
      if (error > tolerance && count > maxIterations) throw this.failure(error, tolerance, maxIterations);
      this.diis.extrapolate(correction);
      if (error <= tolerance) {
        for (let n = 0; n < dipoles.length; n++) dipoles[n] = chargeAt(n) * (displacements[n] + correction[n]);
        if (!this.bath) this.iterations = count;
        return;
      }
      this.vectors.addScaled(displacements, 1, correction);
    }
  }

  private failure(error: number, tolerance: number, iterations: number): CalculationError {
    const { correction, parameters } = this;
    const worst = correction.reduce((best, value, n) => (Math.abs(value) > Math.abs(correction[best]) ? n : best), 0);
    return new CalculationError(
      `the Drude oscillators did not converge: their error is ${error.toExponential(1)} D after ${iterations} iterations, ` +
        `where ${tolerance} D is needed, and is largest at ${parameters.nameAtom(parameters.oscillators[Math.floor(worst / 3)].atom)}`,
    );
  }
}
