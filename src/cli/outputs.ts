import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../core/errors.js';
import { flagOf } from '../../core/options.js';
import { checkWritable } from '../node/files.js';

export const canonical = (path: string) => (existsSync(path) ? realpathSync(path) : resolve(path));

/** Finds every fault of the files that a command writes beside its report, before any work. Keys are option names. */
export function checkSideOutputs(
  inputs: readonly string[],
  outputs: Readonly<Record<string, string | undefined>>,
): void {
  const taken = new Map(inputs.map((path) => [canonical(path), 'an input']));
  for (const [name, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    const flag = flagOf(name);
    if (inputs.length > 1) throw new InputError(`${flag} names one file, so it takes one input`);
    if (path === '-') throw new InputError(`${flag} needs a file, since the result goes to standard output`);
    checkWritable(path);
    const owner = taken.get(canonical(path));
    if (owner) throw new InputError(`${flag} would overwrite ${path}, which is ${owner}`);
    taken.set(canonical(path), `the file of ${flag}`);
  }
}

export function checkForceOutput(
  paths: readonly string[],
  flags: { forces?: boolean; json?: boolean; csv?: boolean },
): void {
  if (flags.forces && !flags.json && (flags.csv || paths.length > 1)) {
    throw new InputError('a table of files has no place for --forces; add --json');
  }
}
