// The rows of bonded atoms in a molecule, and their parameters as columns.
import type { Graph } from '../graph.js';

export type Row = readonly number[];

export const bondRows = (graph: Graph): Row[] =>
  graph.flatMap((bonded, a) => bonded.filter((b) => b > a).map((b) => [a, b]));

export const angleRows = (graph: Graph): Row[] =>
  graph.flatMap((bonded, b) => bonded.flatMap((a) => bonded.filter((c) => c > a).map((c) => [a, b, c])));

/** Each way to lengthen a row by one atom at both ends. */
export function extendRow(graph: Graph, row: Row): Row[] {
  const beyond = (atom: number) => graph[atom].filter((next) => !row.includes(next));
  const lasts = beyond(row[row.length - 1]);
  return beyond(row[0]).flatMap((first) => lasts.filter((last) => last !== first).map((last) => [first, ...row, last]));
}

/** Collects terms into one list of atoms and one column for each of `names`. */
export class Columns<Name extends string> {
  readonly columns: Record<Name | 'atoms', number[]>;

  constructor(private readonly names: readonly Name[]) {
    const entries = ['atoms', ...names].map((name) => [name, []]);
    this.columns = Object.fromEntries(entries);
  }

  add(atoms: Row, values: Readonly<Record<Name, number>>): void {
    const { columns, names } = this;
    for (let at = 0; at < atoms.length; at++) columns.atoms.push(atoms[at]);
    for (let at = 0; at < names.length; at++) columns[names[at]].push(values[names[at]]);
  }
}

export const springColumns = () => new Columns(['stiffness', 'ideal']);
export const cosineColumns = () => new Columns(['amplitude', 'periodicity', 'phase']);
