// The figures of a run that the terminal, the page and the header of the peers' file all show.
import { describeSettings } from '../describe-settings.js';
import { ROLES } from '../model.js';
import type { Estimate, Mmpbsa, ResidueLabel, ShareRow } from '../result.js';
import type { Method } from '../settings.js';
import { capitalized, INTERNAL_TERMS, mainTable, methodsIn, mutantName, ROW_NAMES, type Row } from './names.js';
import { counted, fixed, withError } from './text.js';

/** A row of headings, then rows of cells. The first column names the rows. */
export type TextTable = readonly (readonly string[])[];

/** kcal/mol. */
const CANCELLED = 1e-3;

export const isCancelled = ({ mean, deviation }: Estimate) => Math.hypot(mean, deviation) < CANCELLED;

export function describeRun({ bodies, settings }: Mmpbsa): string[] {
  const species = ROLES.flatMap((role) => {
    const body = bodies[role];
    if (!body) return [];
    const { selection, atoms, residues, netCharge, trajectories, frames } = body;
    const facts = [counted(atoms, 'atom'), counted(residues, 'residue'), `charge ${Number(fixed(netCharge))}`];
    if (trajectories.length > 0) facts.push(counted(frames, 'frame'));
    return `${capitalized(role)}${selection === undefined ? '' : ` "${selection}"`}: ${facts.join(', ')}`;
  });
  return [...species, ...describeSettings(settings)];
}

/** One column for each method. Rows that no method has are left out. */
function byMethod(result: Mmpbsa, heading: string, rows: [string, (method: Method) => string | undefined][]) {
  const methods = methodsIn(result);
  const filled = rows
    .map(([name, cell]) => [name, ...methods.map((method) => cell(method) ?? '')])
    .filter((cells) => cells.slice(1).some(Boolean));
  return filled.length > 0 ? [[heading, ...methods.map((method) => method.toUpperCase())], ...filled] : [];
}

/** Means with their correlated errors, without the terms that cancel. */
export function energyTable(result: Mmpbsa, table = mainTable(result)): TextTable {
  const cell = (row: Row) => (method: Method) => {
    const value = result.summary.methods[method]?.[table]?.[row];
    if (!value || (INTERNAL_TERMS.includes(row) && isCancelled(value))) return undefined;
    return withError(value, result.frames.length);
  };
  const rows = Object.keys(ROW_NAMES) as Row[];
  const heading = table === 'delta' ? 'Binding energy' : `Energy of the ${table}`;
  return byMethod(
    result,
    heading,
    rows.map((row) => [ROW_NAMES[row], cell(row)]),
  );
}

export function entropyTable(result: Mmpbsa): TextTable {
  const { entropy, summary } = result;
  const table = mainTable(result);
  const harmonic = entropy?.quasiHarmonic?.[table];
  const estimates: [string, (method: Method) => number | undefined][] = [
    ['interaction', (method) => entropy?.methods?.[method]?.interaction?.value],
    ['interaction, last segment', (method) => entropy?.methods?.[method]?.interaction?.segment.mean],
    ['C2', (method) => entropy?.methods?.[method]?.c2?.value],
    ['quasi-harmonic', () => harmonic && -harmonic.total],
  ];
  const plus = (value?: number, other = 0) => (value === undefined ? undefined : fixed(value + other));
  const totalOf = (method: Method) => summary.methods[method]?.[table]?.total.mean;
  const symbol = table === 'delta' ? '-TΔS' : '-TS';
  return byMethod(result, 'Entropy', [
    ['σ of the gas phase', (method) => plus(entropy?.methods?.[method]?.energyDeviation)],
    ...estimates.flatMap(([name, valueFor]): Parameters<typeof byMethod>[2] => [
      [`${symbol}, ${name}`, (method) => plus(valueFor(method))],
      ['  total with it', (method) => plus(valueFor(method), totalOf(method))],
    ]),
  ]);
}

export const mutantTable = (result: Mmpbsa): TextTable =>
  byMethod(
    result,
    'Mutant - wild type',
    (result.mutants ?? []).map((mutant) => [
      mutantName(mutant),
      (method) => mutant.change[method] && withError(mutant.change[method].total, mutant.frames.length),
    ]),
  );

export interface Share {
  readonly residue: ResidueLabel;
  readonly other?: ResidueLabel;
  readonly row: ShareRow<Estimate>;
}

/**
 * The listed residues by the size of their share, the largest first. Of pairs, those across the interface count, or in
 * a stability run those of two residues, each once.
 */
export function rankedShares(result: Mmpbsa, method: Method): Share[] {
  const rows = result.decomposition?.[method]?.[mainTable(result)]?.total ?? [];
  const shares = rows.flatMap((row): Share[] => {
    const { residue, other } = row;
    if (residue === null || other === null) return [];
    if (other === undefined) return [{ residue, row }];
    const isAcross = residue.partner?.role === 'receptor' && other.partner?.role === 'ligand';
    return (residue.partner ? isAcross : residue.position < other.position) ? [{ residue, other, row }] : [];
  });
  return shares.sort((a, b) => Math.abs(b.row.total.mean) - Math.abs(a.row.total.mean));
}

/** Lines with each column as wide as its widest cell. */
export function tableLines(table: TextTable): string[] {
  const widths = table[0]?.map((_, at) => table.reduce((most, row) => Math.max(most, row[at].length), 0));
  const pad = (cell: string, at: number) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]));
  return table.map((row) => row.map(pad).join('   ').trimEnd());
}
