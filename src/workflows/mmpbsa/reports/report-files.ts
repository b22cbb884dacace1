import type { FrameDecomposition, Mmpbsa } from '../result.js';
import { reportPage } from './html/page.js';
import { decompositionCsv, decompositionDat } from './peers/decomposition.js';
import { resultsCsv } from './peers/results-csv.js';
import { resultsDat } from './peers/results-dat.js';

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

function fileOf(name: ReportFile['name'], write: () => Iterable<string> | AsyncIterable<string>): ReportFile {
  async function* chunks() {
    yield* write();
  }
  return { name, chunks: chunks() };
}

/** The files that report a run. The same result gives the same bytes. */
export function reportFiles(result: Mmpbsa, decomposedFrames?: DecomposedFrames): ReportFile[] {
  const { decomposition } = result.settings;
  return [
    fileOf('FINAL_RESULTS_MMPBSA.dat', () => resultsDat(result)),
    fileOf('FINAL_RESULTS_MMPBSA.csv', () => resultsCsv(result)),
    decomposition && fileOf('FINAL_DECOMP_MMPBSA.dat', () => decompositionDat(result, decomposition)),
    decomposition &&
      decomposedFrames &&
      fileOf('FINAL_DECOMP_MMPBSA.csv', () => decompositionCsv(result, decomposition, decomposedFrames)),
    fileOf('results.json', () => [`${JSON.stringify(result)}\n`]),
    fileOf('report.html', () => [reportPage(result)]),
  ].filter((file) => file !== undefined);
}
