import type { Plan } from '../../workflows/mmpbsa/plan.js';
import { listRanges } from './shard.js';
import { errorOf, type Fault } from './worker-messages.js';

/** Why a frame has no result. */
export interface FrameFault extends Fault {
  /** Its place among the frames of the run, from 0. */
  readonly index: number;
}

type Frames = Pick<Plan, 'frameCount' | 'frameNumber' | 'damage'>;

const KEPT = 'Finished frames are kept';

const endingBefore = (plan: Frames, index: number) =>
  `--end-frame ${plan.frameNumber(index - 1)} reports those before it`;

function wayOut(plan: Frames, index: number): string {
  if (index > 0) return `, and ${endingBefore(plan, index)}`;
  return plan.frameCount > 1 ? `, and --start-frame ${plan.frameNumber(1)} leaves this one out` : '';
}

/** Throws if a frame failed or a trajectory is damaged: the first cause, with the way out. */
export function throwFailures(plan: Frames, faults: readonly FrameFault[]): void {
  const [first, ...others] = faults.toSorted((a, b) => a.index - b.index);
  if (first) {
    const { index, isInput, message } = first;
    const cause = /\bframe \d/.test(message) ? message : `frame ${plan.frameNumber(index)}: ${message}`;
    const numbers = listRanges(others.map((other) => plan.frameNumber(other.index)));
    const also = others.length > 0 ? ` Frame${others.length > 1 ? 's' : ''} ${numbers} failed too.` : '';
    // Where the first frames all fail, the cause lies in no single one.
    const advice = index === 0 && others[0]?.index === 1 ? '' : ` ${KEPT}${wayOut(plan, index)}`;
    throw errorOf({ isInput, message: `${cause}.${also}${advice}` });
  }
  if (plan.damage) {
    const advice = plan.frameCount > 0 ? `. ${KEPT}, and ${endingBefore(plan, plan.frameCount)}` : '';
    throw errorOf({ isInput: true, message: plan.damage.message + advice });
  }
}
