// FINAL_RESULTS_MMPBSA.dat.
import { GAS_TERMS, ROLES, SOLVATION_TERMS } from '../../model.js';
import type { ByTable, Estimate, Mmpbsa, Mutant, Table, Terms } from '../../result.js';
import type { Method } from '../../settings.js';
import { capitalized, INTERNAL_TERMS, mainTable, methodsIn, type Row } from '../names.js';
import { aligned, fixed, linesOf, RULE } from '../text.js';
import { entropyBlocks, freeEnergyBlocks } from './entropies.js';
import { headerLines } from './header.js';
import { hasOneTrajectory, methodHeading, mutantLabel, type PeerRow, peerTables, type Variant } from './tables.js';

const BREAK = [RULE, RULE];
const DIFFERENCE = '(Complex - Receptor - Ligand):';
const GMX_WIDTHS = [16, 14, 14, 11, 13, 11];

const rowLines = (rows: readonly PeerRow[], lineOf: (row: PeerRow) => string) =>
  rows.flatMap((row) => (row.row === 'gas' || row.row === 'total' ? ['', lineOf(row)] : [lineOf(row)]));

const amberTable = (table: Table, rows: readonly PeerRow[]) => [
  table === 'delta' ? `Differences ${DIFFERENCE}` : `${capitalized(table)}:`,
  aligned(['Energy Component', 'Average', 'Std. Dev.', 'Std. Err. of Mean'], [16, 19, 23, 20]),
  RULE,
  ...rowLines(rows, ({ name, estimate: { mean, deviation, error } }) =>
    aligned([name, ...[mean, deviation, error].map((value) => fixed(value, 4))], [14, 21, 22, 20]),
  ),
  ...['', ''],
];

/**
 * gmx_MMPBSA's SD(Prop.). Terms add as if independent. The species of one trajectory subtract as if fully correlated,
 * and their internal terms stay out of the sums.
 */
function propagated(means: ByTable<Terms<Estimate>>, table: Table, row: Row, isOneTrajectory: boolean): number {
  const parts: Partial<Record<Row, readonly Row[]>> = {
    ...{ gas: GAS_TERMS, solvation: SOLVATION_TERMS, total: ['gas', 'solvation'] },
  };
  const counts = (part: Row) => !(table === 'delta' && isOneTrajectory && INTERNAL_TERMS.includes(part));
  const terms = parts[row]?.filter(counts);
  if (terms) return Math.hypot(...terms.map((term) => propagated(means, table, term, isOneTrajectory)));
  if (table !== 'delta') return means[table]?.[row]?.deviation ?? 0;
  const [complex, receptor, ligand] = ROLES.map((role) => means[role]?.[row]?.deviation ?? 0);
  return isOneTrajectory ? Math.abs(Math.abs(complex - receptor) - ligand) : Math.hypot(complex, receptor, ligand);
}

function gmxTable(result: Mmpbsa, means: ByTable<Terms<Estimate>>, table: Table, rows: readonly PeerRow[]): string[] {
  const isDelta = table === 'delta';
  const frames = result.bodies[isDelta ? 'complex' : table]?.frames ?? 1;
  return [
    isDelta ? `Delta ${DIFFERENCE}` : `${capitalized(table)}:`,
    aligned(['Energy Component', 'Average', 'SD(Prop.)', 'SD', 'SEM(Prop.)', 'SEM'], GMX_WIDTHS),
    RULE,
    ...rowLines(rows, ({ row, name, estimate: { mean, deviation, error } }) => {
      const spread = propagated(means, table, row, hasOneTrajectory(result));
      const cells = [mean, spread, deviation, spread / Math.sqrt(frames), error].map((value) => fixed(value));
      return aligned([isDelta ? `Δ${name}` : name, ...cells], GMX_WIDTHS);
    }),
    ...(isDelta ? [] : ['']),
    ...BREAK,
  ];
}

function variantLines(result: Mmpbsa, variant: Variant, method: Method): string[] {
  const tables = peerTables(result, variant, method);
  const lines =
    result.settings.program === 'MMPBSA.py'
      ? [...tables.flatMap(({ table, rows }) => amberTable(table, rows)), ...BREAK]
      : tables.flatMap(({ table, rows }) => gmxTable(result, variant.summary.methods[method] ?? {}, table, rows));
  return [methodHeading(method), '', ...lines];
}

/** MMPBSA.py prints wild type − mutant, and gmx_MMPBSA the opposite. */
function mutantLines(result: Mmpbsa, mutant: Mutant, method: Method): string[] {
  const change = mutant.change[method]?.total;
  if (!change) return [];
  const { program } = result.settings;
  const label = mutantLabel(mutant, program);
  const kind = mainTable(result) === 'delta' ? ' binding' : '';
  const [mean, deviation] = [fixed(-change.mean, 4).padStart(9), fixed(change.deviation, 4).padStart(9)];
  const outcome =
    program === 'MMPBSA.py'
      ? [`RESULT OF ALANINE SCANNING: (${label}) DELTA DELTA G${kind} = ${mean}  +/- ${deviation}`]
      : [
          `RESULT OF ALANINE SCANNING (${label}):`,
          `ΔΔH${kind} = ${fixed(change.mean).padStart(9)} +/- ${fixed(change.deviation).padStart(7)}`,
        ];
  return [`${label} MUTANT:`, ...variantLines(result, mutant, method), '', ...outcome, ...BREAK];
}

export function* resultsDat(result: Mmpbsa): Iterable<string> {
  const closed = (block: readonly string[]) => linesOf([...block, ...BREAK]);
  yield* [headerLines(result), ...entropyBlocks(result)].map(closed);
  for (const method of methodsIn(result)) {
    yield linesOf(['', ...variantLines(result, result, method)]);
    yield* freeEnergyBlocks(result, method).map(closed);
    for (const mutant of result.mutants ?? []) yield linesOf(mutantLines(result, mutant, method));
  }
}
