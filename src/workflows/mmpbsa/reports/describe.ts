import type { Mmpbsa } from '../result.js';
import type { Method } from '../settings.js';
import { describeRun, energyTable, entropyTable, mutantTable, rankedShares, tableLines } from './digest.js';
import { methodsIn, shareName } from './names.js';
import { linesOf, oneLine, withError } from './text.js';

const SHOWN_SHARES = 8;

function largestShares(result: Mmpbsa, method: Method): string[][] {
  const shares = rankedShares(result, method).slice(0, SHOWN_SHARES);
  if (shares.length === 0) return [];
  return [
    [shares[0].other ? 'Largest pairs, half of each' : 'Largest residues', method.toUpperCase()],
    ...shares.map((share) => [shareName(share), withError(share.row.total, result.frames.length)]),
  ];
}

/** The report for a terminal. */
export function describeMmpbsa(result: Mmpbsa): string {
  const { name } = result.settings;
  const shares = methodsIn(result).map((method) => largestShares(result, method));
  const tables = [energyTable(result), entropyTable(result), ...shares, mutantTable(result)];
  const errors = result.frames.length > 1 ? '; ± is the standard error, allowing for correlation between frames' : '';
  const blocks = [
    [...(name ? [name] : []), ...describeRun(result)],
    ...tables.filter((table) => table.length > 0).map(tableLines),
    [`Energies are in kcal/mol${errors}.`],
  ];
  return blocks.map((lines) => linesOf(lines.map(oneLine))).join('\n');
}
