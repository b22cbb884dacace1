import type { Pairs14 } from '../nonbonded/parameters.js';
import { ATOMS_IN_ROW, mapTerms, pick, type Rows, valueColumns } from '../topology/term-rows.js';
import type { Topology } from '../topology/topology.js';
import { type Cut, matchingAtoms } from './site.js';
import { STUMPS } from './tables.js';

/** A row to be: its atoms, and the old row whose values it takes or the values themselves. */
interface Row {
  readonly atoms: readonly number[];
  readonly source: number;
  readonly values?: Readonly<Record<string, number>>;
}

function rowsOf({ atoms }: Rows, width: number): Row[] {
  const all = Array.from(atoms);
  return Array.from({ length: all.length / width }, (_, source) => ({
    atoms: all.slice(source * width, (source + 1) * width),
    source,
  }));
}

function tableOf<Table extends Rows>(old: Table, rows: readonly Row[]): Table {
  const sources = rows.map(({ source }) => source);
  const columns = valueColumns(old).map(([name, column]) => [
    name,
    pick(column, sources).map((value, row) => rows[row].values?.[name] ?? value),
  ]);
  return { ...old, ...Object.fromEntries(columns), atoms: rows.flatMap(({ atoms }) => atoms) };
}

/** Gives each new hydrogen the terms of its sibling, but for those between two hydrogens of the stump. */
function twinned(rows: readonly Row[], { site, added, sibling }: Cut): Row[] {
  const kept = rows.filter(({ atoms }) => !atoms.some((atom) => added.includes(atom)));
  const isOther = (atom: number) => atom !== sibling && site.hydrogens.includes(atom);
  const models = kept.filter(({ atoms }) => atoms.includes(sibling) && !atoms.some(isOther));
  const twins = (twin: number) =>
    models.map((row) => ({ ...row, atoms: row.atoms.map((atom) => (atom === sibling ? twin : atom)) }));
  return kept.concat(added.flatMap(twins));
}

/** The terms between a new hydrogen and the others of the stump. */
function hydrogenPairs(kind: string, { site, added, family, to }: Cut): Row[] {
  const spring = kind === 'angle' || kind === 'ureyBradley' ? STUMPS[family ?? 'amber'][to][kind] : undefined;
  if (!spring) return [];
  const values = { stiffness: spring[0], ideal: kind === 'angle' ? (spring[1] * Math.PI) / 180 : spring[1] };
  return added.flatMap((atom) =>
    site.hydrogens
      .filter((other) => other < atom || !added.includes(other))
      .map((other) => ({ atoms: kind === 'angle' ? [other, site.stump, atom] : [other, atom], source: 0, values })),
  );
}

/** Among the atoms that match, replaces the terms at the α and β carbons and their hydrogens by the donor's. */
function transplanted(rows: Row[], { site, donor, graph }: Cut, types?: readonly string[]): Row[] {
  if (!donor) return rows;
  const matches = matchingAtoms(types, donor, site);
  const matched = new Set(matches.values());
  const centre = [site.alpha, ...graph[site.alpha], ...site.hydrogens].filter(
    (atom) => atom !== site.nitrogen && atom !== site.carbonyl,
  );
  const isReplaced = ({ atoms }: Row) =>
    atoms.every((atom) => matched.has(atom)) && atoms.some((atom) => centre.includes(atom));
  const copies = rows
    .filter(({ atoms }) => atoms.every((atom) => matches.has(atom)))
    .map((row) => ({ ...row, atoms: row.atoms.map((atom) => matches.get(atom) ?? atom) }));
  return rows.filter((row) => !isReplaced(row)).concat(copies.filter(isReplaced));
}

/** Scales the 1-4 terms of the stump's hydrogens as their ordinary terms have changed with their type. */
function rescaled(
  pairs: Pairs14,
  { topology: { nonbonded: before }, site }: Cut,
  { nonbonded: after }: Topology,
): Pairs14 {
  const column = (name: 'repulsion' | 'dispersion') =>
    Array.from(pairs[name], (value, row) => {
      const [a, b] = [pairs.atoms[2 * row], pairs.atoms[2 * row + 1]];
      if (!site.hydrogens.includes(a) && !site.hydrogens.includes(b)) return value;
      const [old, current] = [before, after].map(
        ({ classOf, [name]: table }) => table[classOf[a] * Math.sqrt(table.length) + classOf[b]],
      );
      return old && (value * current) / old;
    });
  return { ...pairs, repulsion: column('repulsion'), dispersion: column('dispersion') };
}

/** The retyped mutant with the bonded and 1-4 terms of its new residue. */
export function withMutantTerms(cut: Cut, retyped: Topology): Topology {
  const rebuild = <Table extends Rows>(table: Table, width: number, more: Row[] = []) =>
    tableOf(table, transplanted(twinned(rowsOf(table, width), cut).concat(more), cut, retyped.structure.atoms.types));
  return {
    ...retyped,
    bonded: mapTerms(retyped.bonded, (table, kind) => rebuild(table, ATOMS_IN_ROW[kind], hydrogenPairs(kind, cut))),
    nonbonded: { ...retyped.nonbonded, pairs14: rebuild(rescaled(retyped.nonbonded.pairs14, cut, retyped), 2) },
  };
}
