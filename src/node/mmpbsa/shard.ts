import { InputError } from '../../../core/errors.js';

/** Slurm's default limit on the indices of a job array. */
export const MOST_SUBMITTED_SHARDS = 1000;
const MOST_SHARDS = 100_000;

/** Every `count`th frame of a run. Frames that a trajectory gains later leave the others in their shards. */
export interface Shard {
  /** From 1. */
  readonly number: number;
  readonly count: number;
}

export const WHOLE: Shard = { number: 1, count: 1 };

export function parseShard(text: string): Shard {
  const [, number, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (number >= 1 && number <= count && count <= MOST_SHARDS) return { number, count };
  const expected = `i/n with i from 1 to n and n up to ${MOST_SHARDS}, such as 3/8`;
  throw new InputError(`shard (--shard) must be ${expected}, not "${text}"`);
}

export const allShards = (count: number): Shard[] =>
  Array.from({ length: count }, (_, n) => ({ number: n + 1, count }));

/** The places of a shard's frames among the `frameCount` of a run, from 0. */
export function indicesOf({ number, count }: Shard, frameCount: number): number[] {
  return Array.from(
    { length: Math.max(0, Math.ceil((frameCount - number + 1) / count)) },
    (_, n) => number - 1 + n * count,
  );
}

/** Ascending numbers as `1-3,7`, which is also how Slurm takes them. */
export function listRanges(numbers: readonly number[]): string {
  const ranges: [number, number][] = [];
  for (const number of numbers) {
    const last = ranges.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else ranges.push([number, number]);
  }
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(',');
}

/** `shard 3` or `shards 1-3,7`. */
export const nameShards = (shards: readonly Shard[]) =>
  `shard${shards.length > 1 ? 's' : ''} ${listRanges(shards.map(({ number }) => number))}`;
