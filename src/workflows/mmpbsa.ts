import { type Options, refuseUnknownOptions, resolveOptions } from '../../core/options.js';
import { type Control, Monitor } from '../../core/progress.js';
import { threadOptions, Workspace } from '../../kernels/workspace.js';
import { openCalculator } from './mmpbsa/frame-calculator.js';
import type { MmpbsaInput } from './mmpbsa/input.js';
import { type MmpbsaChoices, mmpbsaOptions } from './mmpbsa/options.js';
import { planMmpbsa } from './mmpbsa/plan.js';
import type { Mmpbsa } from './mmpbsa/result.js';
import { summarize } from './mmpbsa/summarize.js';

export type MmpbsaOptions = MmpbsaChoices & Options<typeof threadOptions> & Control;

/**
 * End-point binding energies over a trajectory, frame after frame and with nothing stored. In Node, `mmpbsaFiles` runs
 * frames in parallel and can resume. See docs/mmpbsa.md.
 */
export async function mmpbsa(input: MmpbsaInput, options: MmpbsaOptions = {}): Promise<Mmpbsa> {
  refuseUnknownOptions({ ...mmpbsaOptions, ...threadOptions }, options, ['signal', 'onProgress']);
  const { threads } = resolveOptions(threadOptions, options);
  const monitor = new Monitor(options);
  await monitor.step('prepare', 0);
  const plan = await planMmpbsa(input, options);
  if (plan.damage) throw plan.damage;
  return Workspace.use(threads, async (workspace) => {
    const calculate = await openCalculator(workspace, plan.job);
    const { result } = await summarize(plan, async (index) => {
      await monitor.step('frames', index / plan.frameCount);
      return calculate(await plan.read(index));
    });
    monitor.finish();
    return result;
  });
}
