import { InputError } from '../../../core/errors.js';
import { MAX_MAGNITUDE } from '../../molecule/check-solute.js';
import type { Cell } from '../../molecule/structure.js';
import { openFrames } from './detect-trajectory.js';
import { nameCoordinate } from './fixed-numbers.js';
import { countMismatch, FrameFault, frameError, isPlaceholder } from './frames.js';
import type { ByteSource, Snapshot, Trajectory } from './trajectory.js';

export interface TrajectoryOptions {
  /** The counts that the caller can use, in order of preference: a trajectory may be saved without solvent. */
  readonly atomCount: number | readonly number[];
  /** The topology's cell, for the angles that mdcrd lacks. */
  readonly cell?: Cell;
}

const isUsable = (value: number) => Math.abs(value) <= MAX_MAGNITUDE;

function checkSnapshot({ positions, box }: Snapshot): Snapshot {
  for (let index = 0; index < positions.length; index++) {
    if (isUsable(positions[index])) continue;
    throw new FrameFault(`${nameCoordinate(index)} is ${positions[index]}; the run blew up, or the file is damaged`);
  }
  if (!box) return { positions };
  if (!box.every(isUsable)) throw new FrameFault('the lengths and angles of the box make no cell');
  const lengths = [0, 3, 6].map((edge) => Math.hypot(...box.subarray(edge, edge + 3)));
  return isPlaceholder(lengths) ? { positions } : { positions, box };
}

async function inFrame<Result>(file: string, index: number, job: () => Promise<Result>): Promise<Result> {
  try {
    return await job();
  } catch (error) {
    throw error instanceof FrameFault ? frameError(file, index, error.message) : error;
  }
}

/** Opens a trajectory in any supported format, which its content tells. A wrong number of atoms is an InputError. */
export async function openTrajectory(source: ByteSource, { atomCount, cell }: TrajectoryOptions): Promise<Trajectory> {
  const { name } = source;
  const atomCounts = [atomCount].flat();
  const frames = await inFrame(name, 0, () => openFrames(source, { atomCounts, cell }));
  const { frameCount } = frames;
  const cause = frames.damage ?? source.truncation;
  const damage = cause === undefined ? undefined : frameError(name, frameCount, cause);
  if (!atomCounts.includes(frames.atomCount)) {
    if (frameCount === 0 && damage) throw damage;
    throw frameError(name, 0, countMismatch(frames.atomCount, atomCounts));
  }
  if (frameCount === 0 && !damage) throw new InputError('the file holds no frame with coordinates', { file: name });
  return {
    name,
    atomCount: frames.atomCount,
    frameCount,
    damage,
    async read(index) {
      if (Number.isInteger(index) && index >= 0 && index < frameCount) {
        return inFrame(name, index, async () => checkSnapshot(await frames.read(index)));
      }
      throw (index >= frameCount && damage) || frameError(name, index, `the file has only ${frameCount} frames`);
    },
  };
}
