import { fixed } from '../text.js';

export interface Axis {
  /** From a value to pixels. */
  readonly place: (value: number) => number;
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
}

const TICKS = 6;

/** Spans `values` from pixel `start` to `end`, with ticks at 1, 2 or 5 times a power of ten and at least `finest` apart. */
export function axisOf(values: readonly number[], start: number, end: number, finest = 0.01): Axis {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const margin = Math.max(0.04 * (most - least), finest / 2);
  const [low, high] = [least - margin, most + margin];
  const rough = Math.max((high - low) / TICKS, finest);
  const power = Math.floor(Math.log10(rough));
  const step = 10 ** power * ([1, 2, 5].find((factor) => factor * 10 ** power >= rough) ?? 10);
  const place = (value: number) => start + ((value - low) / (high - low)) * (end - start);
  const first = Math.ceil(low / step);
  const ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => (first + n) * step);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  return { place, ticks: ticks.map((value) => ({ at: place(value), label: fixed(value, decimals) })) };
}
