// Gathers the records of all frames into the result of a run.
import { type Mutation, methodsOf } from './job.js';
import type { Plan } from './plan.js';
import { baselineVariant, type FrameRecord, mutantVariant, WILD_TYPE } from './record.js';
import type { DecomposedFrames } from './reports/report-files.js';
import type { FrameEnergies, Mmpbsa, Mutant } from './result.js';
import { decompositionAt, MeanDecomposition } from './summary/decomposition.js';
import { energiesAt, mapMethods, meanChange, meanEnergies, seriesOf } from './summary/energies.js';
import { entropiesOf } from './summary/entropies.js';

const UNITS = { energy: 'kcal/mol', length: 'Å' } as const;
/** Warnings that name other atoms in each frame could otherwise fill the report. */
const MOST_FRAME_WARNINGS = 12;

function describeFrames(numbers: readonly number[], frameCount: number): string {
  if (numbers.length === frameCount) return '';
  const shown = numbers.slice(0, 5).join(', ') + (numbers.length > 5 ? ` and ${numbers.length - 5} more` : '');
  return `${numbers.length > 1 ? 'frames' : 'frame'} ${shown}: `;
}

/** Those of the most frames first. */
function frameWarnings(framesOf: ReadonlyMap<string, readonly number[]>, frameCount: number): string[] {
  const all = [...framesOf].sort(([, a], [, b]) => b.length - a.length);
  const shown = all.slice(0, MOST_FRAME_WARNINGS).map(([text, frames]) => describeFrames(frames, frameCount) + text);
  return all.length > shown.length
    ? [...shown, `${all.length - shown.length} more warnings concern few frames`]
    : shown;
}

function mutantOf(plan: Plan, mutation: Mutation, series: Readonly<Record<string, FrameEnergies[]>>): Mutant {
  const methods = methodsOf(plan.settings);
  const [frames, wild] = [series[mutantVariant(mutation)], series[baselineVariant(mutation)]];
  const table = plan.job.division ? 'delta' : 'complex';
  return {
    ...{ residue: plan.labels[mutation.residue], mutant: mutation.to, soluteDielectric: mutation.soluteDielectric },
    ...{ frames, summary: meanEnergies(frames, methods) },
    change: mapMethods(methods, (method) => meanChange(seriesOf(frames, method, table), seriesOf(wild, method, table))),
  };
}

/** Asks for each record once, in order; `decomposedFrames` asks again on each of its passes. */
export async function summarize(
  plan: Plan,
  recordAt: (index: number) => Promise<FrameRecord>,
): Promise<{ result: Mmpbsa; decomposedFrames?: DecomposedFrames }> {
  const { job, settings, frameCount, frameNumber } = plan;
  const { layout, mutations } = job;
  const methods = methodsOf(settings);
  const variants = new Set([WILD_TYPE, ...mutations.map(baselineVariant), ...mutations.map(mutantVariant)]);
  const series = Object.fromEntries([...variants].map((variant): [string, FrameEnergies[]] => [variant, []]));
  const shares = layout && new MeanDecomposition(plan, layout);
  const warned = new Map<string, number[]>();
  for (let index = 0; index < frameCount; index++) {
    const [record, frame] = [await recordAt(index), frameNumber(index)];
    for (const variant of variants) series[variant].push(energiesAt(record, frame, variant, methods));
    shares?.add(record);
    for (const warning of record.warnings) if (!warned.get(warning)?.push(frame)) warned.set(warning, [frame]);
  }

  const frames = series[WILD_TYPE];
  const { entropy, warnings } = await entropiesOf(plan, frames);
  const result: Mmpbsa = {
    ...{ frames, summary: meanEnergies(frames, methods), decomposition: shares?.finish() },
    mutants: mutations.length > 0 ? mutations.map((mutation) => mutantOf(plan, mutation, series)) : undefined,
    ...{ entropy, bodies: plan.bodies, input: plan.input, settings, units: UNITS },
    warnings: [...new Set([...plan.warnings, ...frameWarnings(warned, frameCount), ...warnings])],
  };
  if (!layout) return { result };
  const decomposedFrames: DecomposedFrames = async function* () {
    for (let index = 0; index < frameCount; index++)
      yield { frame: frameNumber(index), methods: decompositionAt(plan, layout, await recordAt(index)) };
  };
  return { result, decomposedFrames };
}
