import { InputError } from '../../../core/errors.js';
import type { QuasiHarmonicEntropy } from './result.js';

export function checkQuasiHarmonicSize(atoms: number, frames: number): void {
  if (Math.min(3 * atoms, frames) > 2000) throw new InputError('too many frames for the quasi-harmonic entropy');
}

export class QuasiHarmonic {
  private readonly frames: Float64Array[] = [];

  constructor(readonly masses: Float64Array) {}

  add(positions: Float64Array): void {
    this.frames.push(positions.slice());
  }

  entropy(_temperature: number): QuasiHarmonicEntropy {
    throw new InputError('the quasi-harmonic entropy is not available');
  }
}
