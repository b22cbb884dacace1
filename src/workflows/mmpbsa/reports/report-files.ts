import type { FrameDecomposition, Mmpbsa } from '../result.js';

/** Every name that `reportFiles` can give. */
export const REPORT_NAMES = [
  ...['FINAL_RESULTS_MMPBSA.dat', 'FINAL_RESULTS_MMPBSA.csv', 'FINAL_DECOMP_MMPBSA.dat', 'FINAL_DECOMP_MMPBSA.csv'],
  ...['results.json', 'report.html'],
] as const;

export interface ReportFile {
  readonly name: (typeof REPORT_NAMES)[number];
  /** The text, made piece by piece as it is read. It can be read once. */
  readonly chunks: AsyncIterable<string>;
}

/** Starts a pass over the frames in order. The per-frame decomposition takes one pass for each of its tables. */
export type DecomposedFrames = () => AsyncIterable<FrameDecomposition>;

async function* json(result: Mmpbsa): AsyncIterable<string> {
  yield `${JSON.stringify(result)}\n`;
}

/** The files that report a run. The same result gives the same bytes. */
export function reportFiles(result: Mmpbsa, _decomposedFrames?: DecomposedFrames): ReportFile[] {
  return [{ name: 'results.json', chunks: json(result) }];
}
