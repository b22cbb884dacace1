// The entropy of an ideal gas of rigid rotors, whose vibrations have the covariance of the frames (Andricioaei and
// Karplus 2001). Entropies in this file are in units of k.
import { InputError } from '../../../core/errors.js';
import { rotateOnto } from '../../../grids/superpose.js';
import { gramMatrix } from '../../../solvers/gram-matrix.js';
import { symmetricEigenvalues } from '../../../solvers/symmetric-eigenvalues.js';
import { BOLTZMANN, KCAL_PER_MOL } from '../../molecule/units.js';
import type { QuasiHarmonicEntropy } from './result.js';

/** ħ in Da·Å²/ps. */
const REDUCED_PLANCK = 6.350779928;
/** 1 atm in kcal/mol/Å³. */
const ATMOSPHERE = 1.458397e-5;

/** The time goes with the cube of the first, and the memory is 4 bytes times the second. */
const MAX_MODES = 4000;
const MAX_COORDINATES = 1e8;

export function checkQuasiHarmonicSize(atoms: number, frames: number): void {
  const most = Math.min(Math.floor(MAX_COORDINATES / (3 * atoms)), 3 * atoms > MAX_MODES ? MAX_MODES : Infinity);
  if (frames <= most) return;
  throw new InputError(
    `the quasi-harmonic entropy of ${atoms} atoms takes at most ${most} frames, not ${frames}; raise --interval, or choose another --entropy`,
  );
}

export function quasiHarmonicWarnings(atoms: number, frames: number): string[] {
  const modes = 3 * atoms - 6;
  if (frames > modes) return [];
  return [
    `the quasi-harmonic entropy has not converged: ${frames} frames show at most ${frames - 1} of the ${modes} vibrations`,
  ];
}

function meanOf(frames: readonly Float32Array[]): Float64Array {
  const sums = new Float64Array(frames[0].length);
  for (const frame of frames) for (let n = 0; n < sums.length; n++) sums[n] += frame[n];
  return sums.map((sum) => sum / frames.length);
}

/** `thermal` is kT/ħ², in 1/(Da·Å²). The symmetry number is 1. */
function rotationalEntropy(positions: Float64Array, masses: Float64Array, thermal: number): number {
  const moment = (a: number, b: number) =>
    masses.reduce((sum, mass, atom) => sum + mass * positions[3 * atom + a] * positions[3 * atom + b], 0);
  const [u, v, w] = symmetricEigenvalues([0, 1, 2].map((a) => Float64Array.from([0, 1, 2], (b) => moment(a, b))));
  const [least, middle, most] = [u + v, u + w, v + w].map((inertia) => 2 * inertia * thermal);
  // An axis whose first level lies far above kT does not turn: an atom has no rotation, and a rod two.
  if (most < 1e-3) return 0;
  return least < 1e-3 ? 1 + Math.log(most) : 1.5 + Math.log(Math.PI * least * middle * most) / 2;
}

/** Of a quantum oscillator whose classical mass-weighted variance is `variance`, in Da·Å². */
function oscillatorEntropy(variance: number, thermal: number): number {
  if (variance <= 0) return 0;
  const quantum = 1 / Math.sqrt(variance * thermal);
  return quantum / Math.expm1(quantum) - Math.log(-Math.expm1(-quantum));
}

/** Gathers the frames of one molecule. */
export class QuasiHarmonic {
  /** Centred, and turned onto the first. */
  private readonly frames: Float32Array[] = [];
  private readonly mass: number;

  constructor(private readonly masses: Float64Array) {
    this.mass = masses.reduce((sum, mass) => sum + mass, 0);
    if (!(this.mass > 0)) throw new InputError('the quasi-harmonic entropy needs atoms with a mass');
  }

  add(positions: Float64Array): void {
    const { masses, frames } = this;
    checkQuasiHarmonicSize(masses.length, frames.length + 1);
    const center = [0, 1, 2].map(
      (axis) => masses.reduce((sum, mass, atom) => sum + mass * positions[3 * atom + axis], 0) / this.mass,
    );
    const frame = new Float32Array(positions.length);
    for (let n = 0; n < frame.length; n++) frame[n] = positions[n] - center[n % 3];
    if (frames.length > 0) rotateOnto(frame, frames[0], masses);
    frames.push(frame);
  }

  /** TS at 1 atm, as cpptraj gives it. */
  entropy(temperature: number): QuasiHarmonicEntropy {
    if (this.frames.length === 0) throw new InputError('the quasi-harmonic entropy needs at least one frame');
    const kT = BOLTZMANN * temperature;
    const thermal = (kT * KCAL_PER_MOL) / REDUCED_PLANCK ** 2;
    const { mean, variances } = this.principalMotions();
    const translational = kT * (2.5 + Math.log((((this.mass * thermal) / (2 * Math.PI)) ** 1.5 * kT) / ATMOSPHERE));
    const rotational = kT * rotationalEntropy(mean, this.masses, thermal);
    const vibrational = kT * variances.reduce((sum, variance) => sum + oscillatorEntropy(variance, thermal), 0);
    return { translational, rotational, vibrational, total: translational + rotational + vibrational };
  }

  /** The mean structure and the eigenvalues of the mass-weighted covariance, after a second fit to the first mean. */
  private principalMotions() {
    const { masses } = this;
    const target = meanOf(this.frames);
    const frames = this.frames.map((frame) => frame.slice());
    for (const frame of frames) rotateOnto(frame, target, masses);
    const mean = meanOf(frames);
    const weights = mean.map((_, n) => Math.sqrt(masses[Math.floor(n / 3)] / frames.length));
    for (const frame of frames) for (let n = 0; n < mean.length; n++) frame[n] = (frame[n] - mean[n]) * weights[n];
    // XXᵀ and XᵀX share their eigenvalues above 0, so the smaller serves.
    const columns = () => Array.from(mean, (_, n) => Float32Array.from(frames, (frame) => frame[n]));
    return { mean, variances: symmetricEigenvalues(gramMatrix(frames.length <= mean.length ? frames : columns())) };
  }
}
