// What the readers of all formats share.
import { InputError } from '../../../core/errors.js';
import { boxOfCell } from '../../molecule/periodic-box.js';
import type { Cell } from '../../molecule/structure.js';
import type { ByteSource, Snapshot } from './trajectory.js';

/** GROMACS works in nm. */
export const ANGSTROMS_PER_NM = 10;

/** What the topology says of the frames. */
export interface Expectation {
  /** In order of preference. */
  readonly atomCounts: readonly number[];
  readonly cell?: Cell;
}

/** A file's frames, before the checks that all formats share. */
export interface Frames {
  readonly atomCount: number;
  readonly frameCount: number;
  /** Why the frame after the last whole one cannot be read. */
  readonly damage?: string;
  read(index: number): Promise<Snapshot>;
}

/** A fault within a frame. Whoever asked for the frame adds the file and the frame's number. */
export class FrameFault extends Error {}

export const frameError = (file: string, index: number, cause: string) =>
  new InputError(`frame ${index + 1}: ${cause}`, { file });

export const cutOff = (found: number, needed: number, unit = 'bytes') =>
  `the file is truncated: it ends after ${found} of the frame's ${needed} ${unit}`;

export const countChanged = (found: number, first: number) =>
  `it has ${found} atoms, but frame 1 has ${first}; the file is damaged, or joins different systems`;

/** Words a number of atoms that the topology does not allow. */
export function countMismatch(found: number, atomCounts: readonly number[]): string {
  const [whole, ...parts] = [...new Set(atomCounts)];
  const expected = parts.length > 0 ? `${whole} (or ${parts.join(' or ')} with atoms left out)` : whole;
  const likely =
    found > Math.max(...atomCounts)
      ? 'The trajectory probably holds solvent or ions that the topology lacks: give the topology of the whole system'
      : 'The trajectory was probably saved without some atoms, or is of another system: give the topology that matches it';
  return `it has ${found} atoms, but the topology has ${expected}. ${likely}`;
}

/** Bytes that were there when the file was opened. */
export async function readExactly(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  const bytes = await source.read(offset, length);
  if (bytes.length < length) throw new FrameFault(cutOff(bytes.length, length));
  return bytes;
}

/** Programs write edges of 0 or 1 Å where there is no cell. */
export const isPlaceholder = (lengths: readonly number[]) => lengths.some((length) => length >= 0 && length <= 1);

/** From three lengths and three angles. Angles that are missing come from `fallback`, or else are right angles. */
export function boxOfNumbers(numbers: ArrayLike<number>, fallback?: Cell): Float64Array | undefined {
  const [a, b, c, alpha = fallback?.[3], beta = fallback?.[4], gamma = fallback?.[5]] = Array.from(numbers);
  return isPlaceholder([a, b, c]) ? undefined : boxOfCell([a, b, c, alpha || 90, beta || 90, gamma || 90]);
}

/** Runs a scan that indexes frames, and gives the cause if a fault ends it. */
export async function faultOf(scan: Promise<unknown>): Promise<string | undefined> {
  try {
    await scan;
    return undefined;
  } catch (error) {
    if (error instanceof FrameFault) return error.message;
    throw error;
  }
}
