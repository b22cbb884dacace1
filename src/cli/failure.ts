import { InputError } from '../../core/errors.js';

/** Prints the cause of a failure, without a stack trace, and returns its exit status. */
export function reportFailure(error: unknown): 1 | 2 {
  process.stderr.write(`error: ${error instanceof Error ? error.message : String(error)}\n`);
  return error instanceof InputError ? 2 : 1;
}
