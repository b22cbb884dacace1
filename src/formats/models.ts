import { InputError } from '../../core/errors.js';
import type { ReadSettings } from './read-options.js';

/** Throws unless a file of `count` models has the one that was asked for. */
export function checkModel(count: number, { model = 1 }: ReadSettings, file: string): void {
  if (model > count) throw new InputError(`there is no model ${model}: the file has ${count}`, { file });
}

/** Says that models were left out, unless the user chose one. */
export function modelWarnings(count: number, { model }: ReadSettings): string[] {
  return count > 1 && model === undefined ? [`read the first of ${count} models; --model chooses another`] : [];
}
