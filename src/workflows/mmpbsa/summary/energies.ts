// From the records of frames to their energies, and from those to means.
import { GAS_TERMS, mapRoles, ROLES, type Role, SOLVATION_TERMS, type Term } from '../model.js';
import { errorKey, type FrameRecord, numberAt, termKey } from '../record.js';
import type { ByMethod, ByTable, Energies, Estimate, FrameEnergies, Overview, Table, Terms } from '../result.js';
import { METHODS, type Method } from '../settings.js';
import { differenceOfIndependent, estimate } from '../statistics.js';

type Row = Term | 'gas' | 'solvation' | 'total';
const ROWS: readonly Row[] = [...GAS_TERMS, ...SOLVATION_TERMS, 'gas', 'solvation', 'total'];

/** A table with the rows that any of `tables` has. */
function mapRows<From, To>(tables: readonly Terms<From>[], compute: (row: Row) => To): Terms<To> {
  const rows = ROWS.filter((row) => tables.some((table) => table[row] !== undefined));
  return Object.fromEntries(rows.map((row) => [row, compute(row)])) as Terms<To>;
}

export function mapMethods<To>(methods: readonly Method[], compute: (method: Method) => To): ByMethod<To> {
  return Object.fromEntries(methods.map((method) => [method, compute(method)]));
}

function termsAt(record: FrameRecord, variant: string, method: Method, role: Role): Terms<number> | undefined {
  const terms: Partial<Record<Term, number>> = {};
  const sumOf = (names: readonly Term[]) =>
    names.reduce((sum, term) => {
      const value = numberAt(record, termKey(variant, method, role, term));
      if (value !== undefined) terms[term] = value;
      return sum + (value ?? 0);
    }, 0);
  const [gas, solvation] = [sumOf(GAS_TERMS), sumOf(SOLVATION_TERMS)];
  return Object.keys(terms).length > 0 ? { ...terms, gas, solvation, total: gas + solvation } : undefined;
}

function tablesAt(record: FrameRecord, variant: string, method: Method): ByTable<Terms<number>> {
  const [complex, receptor, ligand] = ROLES.map((role) => termsAt(record, variant, method, role));
  const species = mapRoles({ complex, receptor, ligand }, (terms) => terms);
  if (!complex || !receptor || !ligand) return species;
  const change = (row: Row) => (complex[row] ?? 0) - (receptor[row] ?? 0) - (ligand[row] ?? 0);
  return { ...species, delta: mapRows([complex, receptor, ligand], change) };
}

function overviewOf<Value>(methods: ByMethod<ByTable<Terms<Value>>>): Overview<Value> | undefined {
  const deltas = METHODS.flatMap((method) => (methods[method]?.delta ? [{ method, ...methods[method].delta }] : []));
  if (deltas.length === 0) return undefined;
  const entries = [
    ...[...GAS_TERMS, 'gas' as const].map((term) => [term, deltas[0][term]]),
    ...deltas.flatMap(({ method, polar, nonpolar, dispersion, total }) => [
      [method, polar],
      [`${method}Nonpolar`, nonpolar],
      [`${method}Dispersion`, dispersion],
      [`${method}Total`, total],
    ]),
  ];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function energiesAt(
  record: FrameRecord,
  frame: number,
  variant: string,
  used: readonly Method[],
): FrameEnergies {
  const methods = mapMethods(used, (method) => tablesAt(record, variant, method));
  return { frame, delta: overviewOf(methods), pbError: numberAt(record, errorKey(variant, 'pb')), methods };
}

export const seriesOf = (frames: readonly FrameEnergies[], method: Method, table: Table): Terms<number>[] =>
  frames.flatMap(({ methods }) => methods[method]?.[table] ?? []);

const meanOf = (series: readonly Terms<number>[]): Terms<Estimate> =>
  mapRows(series.slice(0, 1), (row) => estimate(series.map((terms) => terms[row] ?? 0)));

function meanTables(frames: readonly FrameEnergies[], method: Method): ByTable<Terms<Estimate>> {
  const [complex, receptor, ligand] = ROLES.map((role) => seriesOf(frames, method, role));
  if (ligand.length === 0) return { complex: meanOf(complex) };
  const species = { complex: meanOf(complex), receptor: meanOf(receptor), ligand: meanOf(ligand) };
  const delta = seriesOf(frames, method, 'delta');
  if (delta.length === frames.length) return { ...species, delta: meanOf(delta) };
  // Trajectories of unequal length have no pairs of frames.
  const at = (role: Role, row: Row) => species[role][row] ?? estimate([0]);
  const change = (row: Row) => differenceOfIndependent(at('complex', row), at('receptor', row), at('ligand', row));
  return { ...species, delta: mapRows(Object.values(species), change) };
}

export function meanEnergies(frames: readonly FrameEnergies[], used: readonly Method[]): Energies<Estimate> {
  const methods = mapMethods(used, (method) => meanTables(frames, method));
  return { delta: overviewOf(methods), methods };
}

/** The mean of `after` − `before`, frame by frame. */
export function meanChange(after: readonly Terms<number>[], before: readonly Terms<number>[]): Terms<Estimate> {
  const change = (terms: Terms<number>, frame: number) =>
    mapRows([terms, before[frame]], (row) => (terms[row] ?? 0) - (before[frame][row] ?? 0));
  return meanOf(after.map(change));
}
