import { CalculationError, InputError } from '../../../core/errors.js';
import type { FrameRecord } from '../../workflows/mmpbsa/frame-calculator.js';
import type { ByRole } from '../../workflows/mmpbsa/model.js';
import type { Plan } from '../../workflows/mmpbsa/plan.js';

export type Positions = ByRole<Float64Array>;

export interface WorkerSetup {
  readonly job: Plan['job'];
  /** For the kernels. */
  readonly threads: number;
  /** Bytes that the kernels may take. */
  readonly memory: number;
}

/** An error as plain data, for another thread or process. */
export interface Fault {
  readonly isInput: boolean;
  readonly message: string;
}

/** A worker answers each message of positions. `isGeneral` marks a fault that is the job's, not the frame's. */
export type Reply = { readonly record: FrameRecord } | { readonly fault: Fault; readonly isGeneral: boolean };

export const faultOf = (error: unknown): Fault => ({
  isInput: error instanceof InputError,
  message: error instanceof Error ? error.message : String(error),
});

export const errorOf = ({ isInput, message }: Fault) => new (isInput ? InputError : CalculationError)(message);
