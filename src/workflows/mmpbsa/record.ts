// The result of one frame as it is stored. Its keys are part of the stored format; see docs/mmpbsa-runs.md.
import { CalculationError } from '../../../core/errors.js';
import type { Mutation } from './job.js';
import type { Role, Term } from './model.js';
import type { Part, Table } from './result.js';
import type { Method } from './settings.js';

export interface FrameRecord {
  readonly values: Readonly<Record<string, number | Float64Array>>;
  readonly warnings: readonly string[];
}

export const WILD_TYPE = 'wild';
export const mutantVariant = ({ residue }: Mutation) => `mutant ${residue + 1}`;
/** The wild type that a mutant is compared with. */
export const baselineVariant = ({ soluteDielectric }: Mutation) =>
  soluteDielectric === undefined ? WILD_TYPE : `${WILD_TYPE} ${soluteDielectric}`;

export const termKey = (variant: string, method: Method, role: Role, term: Term) =>
  `${variant}/${method}/${role}/${term}`;
export const errorKey = (variant: string, method: Method) => `${variant}/${method}/error`;
export const sharesKey = (method: Method, table: Table, part: Part) => `shares/${method}/${table}/${part}`;

export function numberAt({ values }: FrameRecord, key: string): number | undefined {
  const value = values[key];
  return typeof value === 'number' ? value : undefined;
}

export function arrayAt({ values }: FrameRecord, key: string): Float64Array {
  const value = values[key];
  if (value instanceof Float64Array) return value;
  throw new CalculationError(`the result of a frame lacks ${key}`);
}
