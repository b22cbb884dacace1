// Which frames a run takes from each simulation.
import { InputError } from '../../../../core/errors.js';
import { type ByRole, mapRoles, ROLES } from '../model.js';
import type { MmpbsaSettings } from '../settings.js';
import type { FrameSource } from './frame-source.js';

export interface FrameRange {
  /** Of the longest simulation. */
  readonly frameCount: number;
  /** How many of those each simulation has. */
  readonly counts: ByRole<number>;
  /** Set if a trajectory is cut short inside the range, which then ends before the damage. */
  readonly damage?: InputError;
  readonly warnings: readonly string[];
  /** From 1, over all files in a row, for the `index`th frame of the run. */
  frameNumber(index: number): number;
  /** The coordinates of the simulations that reach this far. Partners that are cut from the complex are left out. */
  read(index: number): Promise<ByRole<Float64Array>>;
}

type Limits = Pick<MmpbsaSettings, 'startFrame' | 'endFrame' | 'interval'>;

const isCutShort = ({ damage, frameCount }: FrameSource, { endFrame = Infinity }: Limits) =>
  damage !== undefined && endFrame > frameCount;

function countIn(source: FrameSource, limits: Limits): number {
  const { startFrame, endFrame = Infinity, interval } = limits;
  if (source.frameCount >= startFrame)
    return Math.floor((Math.min(endFrame, source.frameCount) - startFrame) / interval) + 1;
  const cause = `the first frame asked for is ${startFrame}, but there are only ${source.frameCount}`;
  throw source.damage ?? new InputError(cause, { file: source.name });
}

/** Reads the first frame of each file, so that a wrong file shows before any computing. */
async function sample(source: FrameSource, count: number, { startFrame, interval }: Limits): Promise<void> {
  const firsts = source.starts.map((start) => Math.max(0, Math.ceil((start + 1 - startFrame) / interval)));
  for (const index of new Set(firsts.filter((first) => first < count)))
    await source.read(startFrame - 1 + index * interval);
}

export async function chooseFrames(sources: ByRole<FrameSource>, limits: Limits): Promise<FrameRange> {
  const { startFrame, endFrame = 0, interval } = limits;
  const counts = mapRoles(sources, (source) => countIn(source, limits));
  const frameNumber = (index: number) => startFrame + index * interval;
  const warnings: string[] = [];
  let frameCount = Math.max(...Object.values(counts));
  let damage: InputError | undefined;
  for (const role of ROLES) {
    const [source, count] = [sources[role], counts[role]];
    if (!source || !count) continue;
    await sample(source, count, limits);
    if (!source.damage) {
      if (frameNumber(count) <= endFrame)
        warnings.push(`the last frame asked for is ${endFrame}, but the ${role} has only ${source.frameCount}`);
      continue;
    }
    if (!isCutShort(source, limits)) warnings.push(`${source.damage.message}; the frames asked for lie before that`);
    else if (!damage || count < frameCount) [damage, frameCount] = [source.damage, count];
  }
  const read = async (index: number) => {
    const positions: Partial<Record<keyof typeof sources, Float64Array>> = {};
    for (const role of ROLES)
      if (index < (counts[role] ?? 0)) positions[role] = await sources[role]?.read(frameNumber(index) - 1);
    return positions;
  };
  return { frameCount, counts, damage, warnings, frameNumber, read };
}
