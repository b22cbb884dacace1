// The state of a run of dynamics. docs/checkpoints.md gives the layout; every version must stay readable.
import { InputError } from '../../core/errors.js';
import { inspectSeal, seal, unseal } from './sealed-arrays.js';

/** How far a file of the run had been written. */
export interface OutputMark {
  /** Without its folder; empty if the name was the default. */
  readonly name: string;
  readonly bytes: number;
  /** Length and checksum of the last frame or row, by which the file is recognized. */
  readonly tailBytes: number;
  readonly tailChecksum: number;
}

/** What a run has counted and summed so far. */
export interface Tally {
  step: number;
  /** Frames and rows of the log that were delivered. */
  frames: number;
  rows: number;
  /** Sums over the steps from the first on. */
  kineticSum: number;
  potentialSum: number;
  iterationSum: number;
}

export interface Checkpoint {
  /** The step at which the run was to end. */
  readonly steps: number;
  readonly tally: Readonly<Tally>;
  /** Checksums of the prepared atoms with their bonds, and of the input's coordinates. */
  readonly system: { readonly atoms: number; readonly coordinates: number };
  /** Those that shape the trajectory; null where one is not set. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Of step 0. The energies are those of each term at `arrays.firstPositions`. */
  readonly first: {
    readonly energies: Readonly<Record<string, number>>;
    readonly total: number;
    readonly iterations: number;
    readonly degreesOfFreedom: number;
  };
  readonly outputs: Readonly<Record<string, OutputMark>>;
  readonly arrays: Readonly<Record<string, Float64Array>>;
}

const FORMAT = { title: 'KIRKWOOD MD\n', version: 1 };

export const writeCheckpoint = (checkpoint: Checkpoint): Uint8Array => seal(FORMAT, checkpoint);

export function readCheckpoint(bytes: Uint8Array, file?: string): Checkpoint {
  const refuse = (cause: string) => new InputError(cause, { file });
  const found = bytes instanceof Uint8Array ? inspectSeal(FORMAT, bytes) : 'foreign';
  if (found === 'foreign') throw refuse('this is not a checkpoint of kirkwood md');
  if (found === 'short') throw refuse('the checkpoint is cut short');
  if (found.version !== FORMAT.version) {
    throw refuse(
      `the checkpoint has version ${found.version}, and this Kirkwood reads version ${FORMAT.version}; update Kirkwood`,
    );
  }
  if (!found.isIntact) throw refuse('the checkpoint is damaged or cut short: its checksum does not match');
  return unseal<Checkpoint>(FORMAT, bytes);
}
