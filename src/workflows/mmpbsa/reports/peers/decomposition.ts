// FINAL_DECOMP_MMPBSA.dat with the means of a decomposition, and FINAL_DECOMP_MMPBSA.csv with its frames.
import { csvLine } from '../../../../formats/csv.js';
import { COLUMNS, type Estimate, type Mmpbsa, type Part, type ShareRow, type Table } from '../../result.js';
import type { DecompositionSettings, Method, Program } from '../../settings.js';
import { capitalized, METHOD_NAMES, methodsIn, TABLES } from '../names.js';
import type { DecomposedFrames } from '../report-files.js';
import { fixed, linesOf, rounded } from '../text.js';
import { titleLine } from './header.js';
import { labelCells, labelHeadings, placeIn } from './residues.js';

const HEADINGS = ['Internal', 'van der Waals', 'Electrostatic', 'Polar Solvation', 'Non-Polar Solv.', 'TOTAL'];
const PARTS: readonly Part[] = ['total', 'sidechain', 'backbone'];
const CELL_WIDTH = 21;

const tableTitle = (table: Table) => (table === 'delta' ? 'DELTAS:' : `${capitalized(table)}:`);
const partTitle = (part: Part) => `${capitalized(part)} Energy Decomposition:`;
const centred = (text: string) => text.padStart(Math.ceil((CELL_WIDTH + text.length) / 2)).padEnd(CELL_WIDTH);

function tablesOf(result: Mmpbsa, method: Method) {
  return TABLES.flatMap((table) => {
    const parts = result.decomposition?.[method]?.[table];
    return parts ? { table, parts: PARTS.flatMap((part) => (parts[part] ? { part, rows: parts[part] } : [])) } : [];
  });
}

function schemeLine({ by, internal14 }: DecompositionSettings): string {
  const [idecomp, name] = by === 'pair' ? [4, 'Pairwise'] : [2, 'Per-residue'];
  return `idecomp = ${idecomp - Number(internal14)}: ${name} shares with the 1-4 terms counted as ${internal14 ? 'internal' : 'nonbonded'}.`;
}

interface MeanTable {
  readonly program: Program;
  readonly table: Table;
  readonly labels: readonly string[];
  readonly rows: readonly ShareRow<Estimate>[];
}

function* csvMeans({ program, table, labels, rows }: MeanTable): Iterable<string> {
  yield csvLine([...labels, ...HEADINGS.flatMap((heading) => [heading, '', ''])]);
  yield csvLine([...labels.map(() => ''), ...HEADINGS.flatMap(() => ['Avg.', 'Std. Dev.', 'Std. Err. of Mean'])]);
  for (const row of rows) {
    const cells = labelCells(program, table, row);
    const values = COLUMNS.flatMap((column) => [row[column].mean, row[column].deviation, row[column].error]);
    if (cells.length > 0) yield csvLine([...cells, ...values.map(rounded)]);
  }
}

function* ruledMeans({ program, table, labels, rows }: MeanTable): Iterable<string> {
  const widthOf = (label: string) => (program === 'gmx_MMPBSA' ? 14 : label === 'Location' ? 9 : 7);
  const start = (cells: readonly string[]) => cells.map((cell, at) => cell.padEnd(widthOf(labels[at]))).join(' | ');
  const heading = `${start(labels)} |${HEADINGS.map(centred).join('|')}`;
  yield linesOf([heading.trimEnd(), '-'.repeat(heading.length - 1)]);
  const cell = ({ mean, deviation }: Estimate) =>
    `${fixed(mean, 3).padStart(9)} +/- ${fixed(deviation, 3).padStart(6)}`;
  for (const row of rows) {
    const cells = labelCells(program, table, row);
    if (cells.length > 0) yield `${[start(cells), ...COLUMNS.map((column) => cell(row[column]))].join(' |')}\n`;
  }
}

export function* decompositionDat(result: Mmpbsa, settings: DecompositionSettings): Iterable<string> {
  const { program, gb } = result.settings;
  yield `${titleLine(result)}\n`;
  // The peers have a second comment where GB runs, and scripts skip lines by their number.
  if (gb) yield '| The settings are at the top of FINAL_RESULTS_MMPBSA.dat\n';
  for (const method of methodsIn(result)) {
    const title = `Energy Decomposition Analysis (All units kcal/mol): ${METHOD_NAMES[method]} solvent`;
    yield linesOf([schemeLine(settings), title, '']);
    for (const { table, parts } of tablesOf(result, method)) {
      yield `${tableTitle(table)}\n`;
      const labels = labelHeadings(program, table, settings.by === 'pair');
      for (const { part, rows } of parts) {
        yield `${partTitle(part)}\n`;
        yield* (settings.csv ? csvMeans : ruledMeans)({ program, table, labels, rows });
        yield '\n';
      }
    }
  }
}

/** In the tables of the species, MMPBSA.py gives a residue by its number alone. */
function frameLine(program: Program, table: Table, frame: number, row: ShareRow<number>): string {
  const cells = labelCells(program, table, row);
  if (cells.length === 0) return '';
  const places = [row.residue, row.other].flatMap((label) => (label ? placeIn(table, label) : []));
  const labels = program === 'MMPBSA.py' && table !== 'delta' ? places : cells;
  return csvLine([frame, ...labels, ...COLUMNS.map((column) => rounded(row[column]))]);
}

export async function* decompositionCsv(result: Mmpbsa, { by }: DecompositionSettings, frames: DecomposedFrames) {
  const { program } = result.settings;
  const isAmber = program === 'MMPBSA.py';
  for (const method of methodsIn(result)) {
    yield `${METHOD_NAMES[method]} Decomposition Energies\n${isAmber ? '\n' : ''}`;
    for (const { table, parts } of tablesOf(result, method)) {
      yield `${tableTitle(table)}\n${isAmber ? '\n' : ''}`;
      for (const { part } of parts) {
        yield isAmber
          ? `${table === 'delta' ? 'DELTA ' : ''}${partTitle(part)}\n`
          : `${capitalized(part)} Decomposition Contribution (${part[0].toUpperCase()}DC)\n`;
        yield csvLine(['Frame #', ...labelHeadings(program, table, by === 'pair'), ...HEADINGS]);
        let count = 0;
        for await (const { frame, methods } of frames()) {
          const number = isAmber ? ++count : frame;
          yield (methods[method]?.[table]?.[part] ?? []).map((row) => frameLine(program, table, number, row)).join('');
        }
        yield '\n';
      }
    }
  }
}
