import type { Estimate } from '../result.js';

/** Never `-0.00`. */
export const fixed = (value: number, decimals = 2) => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');

/** For CSV: a millionth of a kcal/mol lies below the error of every term. */
export const rounded = (value: number) => Number(value.toFixed(6));

/** Keeps a user's text on its line, and out of a terminal's controls. */
export const oneLine = (text: string) => text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const linesOf = (lines: readonly string[]) => lines.map((line) => `${line}\n`).join('');

/** A first cell to the left and the others to the right. `widths` includes the space that always parts two cells. */
export const aligned = ([first, ...others]: readonly string[], widths: readonly number[]) =>
  first.padEnd(widths[0]) + others.map((cell, at) => ` ${cell}`.padStart(widths[at + 1])).join('');

/** A single frame has no error. */
export const withError = ({ mean, correlatedError }: Estimate, frames: number) =>
  frames > 1 ? `${fixed(mean)} ± ${fixed(correlatedError)}` : fixed(mean);

export const RULE = '-'.repeat(79);
