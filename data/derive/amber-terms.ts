// Writes Amber's atom types and terms, and GBn's necks, from Debian's python3-simtk:
// npx tsx data/derive/amber-terms.ts [FOLDER]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filter, parse, type TNode } from 'txml/txml';
import { required } from './sources.js';
import { AMINO_ACIDS, CAPS, NUCLEOTIDES } from './variants.js';

const FORMAT_VERSION = 1;
const FAMILIES = { protein: 'protein.ff14SB', dna: 'DNA.OL15', rna: 'RNA.OL3', solvent: 'tip3p' };
const KILOJOULES = 4.184;
const DEGREES = 180 / Math.PI;

type Types = ReadonlyMap<string, string>;

const readSource = (path: string) =>
  readFileSync(
    join(process.env.KIRKWOOD_PYTHON_PACKAGES ?? '/usr/lib/python3/dist-packages', 'openmm/app', path),
    'utf8',
  );
const descendants = (nodes: (TNode | string)[], tag: string): TNode[] =>
  filter(nodes, (node: TNode) => node.tagName === tag);
const attribute = (node: TNode, name: string) => String(node.attributes[name]);
const numberOf = (node: TNode, name: string) => Number(attribute(node, name));
/** `protein-CT` gives `CT`, and a wildcard `X`. */
const shortType = (type: string) => type.replace(/^[^-]+-/, '') || 'X';
const typesOf = (node: TNode, count: number) =>
  Array.from({ length: count }, (_, place) => shortType(attribute(node, `type${place + 1}`))).join(' ');

/** Amplitude, periodicity and phase of each cosine in turn. */
function cosinesOf(node: TNode): number[] {
  const orders = Object.keys(node.attributes).flatMap((name) => name.match(/^k(\d)$/)?.[1] ?? []);
  return orders
    .filter((order) => numberOf(node, `k${order}`) !== 0)
    .flatMap((order) => [
      numberOf(node, `k${order}`) / KILOJOULES,
      numberOf(node, `periodicity${order}`),
      numberOf(node, `phase${order}`) * DEGREES,
    ]);
}

/** In kcal/mol, Å and degrees, with E = k Δ². */
function termsOf(root: (TNode | string)[]) {
  const table = (force: string, tag: string, key: (node: TNode) => string, values: (node: TNode) => number[]) =>
    Object.fromEntries(descendants(descendants(root, force), tag).map((node) => [key(node), values(node)]));
  return {
    sizes: table(
      'NonbondedForce',
      'Atom',
      (node) => shortType(attribute(node, 'type')),
      (node) => [5 * 2 ** (1 / 6) * numberOf(node, 'sigma'), numberOf(node, 'epsilon') / KILOJOULES],
    ),
    bonds: table(
      'HarmonicBondForce',
      'Bond',
      (node) => typesOf(node, 2),
      (node) => [numberOf(node, 'k') / (200 * KILOJOULES), 10 * numberOf(node, 'length')],
    ),
    angles: table(
      'HarmonicAngleForce',
      'Angle',
      (node) => typesOf(node, 3),
      (node) => [numberOf(node, 'k') / (2 * KILOJOULES), numberOf(node, 'angle') * DEGREES],
    ),
    torsions: table('PeriodicTorsionForce', 'Proper', (node) => typesOf(node, 4), cosinesOf),
    impropers: table('PeriodicTorsionForce', 'Improper', (node) => typesOf(node, 4), cosinesOf),
  };
}

const roots = Object.entries(FAMILIES).map(([family, file]) => ({
  family,
  root: parse(readSource(`data/amber14/${file}.xml`)),
}));
const RESIDUES = new Map<string, Types>(
  roots.flatMap(({ root }) =>
    descendants(root, 'Residue').map((residue) => [
      attribute(residue, 'name'),
      new Map(
        descendants(residue.children, 'Atom').map((atom) => [
          attribute(atom, 'name'),
          shortType(attribute(atom, 'type')),
        ]),
      ),
    ]),
  ),
);

const textOf = (types: Iterable<readonly [string, string]>) => [...types].flat().join(' ');

/** The types that differ at the end of a chain. */
function change(inner: string, end: string): string {
  const before = required(RESIDUES, inner);
  return textOf([...required(RESIDUES, end)].filter(([name, type]) => before.get(name) !== type));
}

/** Forms that ff14SB lacks take the types of their nearest relative. Neutral ends take those of LYN and ASH. */
function aminoForms([usual, ...others]: string[]): [string, string][] {
  return [usual, ...others].flatMap((state) => {
    const model = (end: string) => [state, usual, 'PRO'].find((name) => RESIDUES.has(end + name)) ?? state;
    const [amine, acid] = ['N', 'C'].map((end) => change(model(end), end + model(end)));
    return [
      [state, textOf(RESIDUES.get(state) ?? required(RESIDUES, usual))],
      [`${state}/N`, amine],
      [`${state}/n`, amine],
      [`${state}/C`, acid],
      [`${state}/c`, 'OXT OH HXT HO'],
    ];
  });
}

const nucleotideForms = (name: string): [string, string][] => [
  [name, textOf(required(RESIDUES, name))],
  [`${name}/5`, change(name, `${name}5`)],
  [`${name}/3`, change(name, `${name}3`)],
  [`${name}/P`, 'OP3 O2'],
  [`${name}/p`, 'OP3 OH HOP3 HO'],
];

const wholeForm = (name: string): [string, string] => [name, textOf(required(RESIDUES, name))];
const FORMS: Readonly<Record<string, [string, string][]>> = {
  protein: [...AMINO_ACIDS.flatMap(aminoForms), ...CAPS.map(wholeForm)],
  dna: NUCLEOTIDES.filter((name) => name.length === 2).flatMap(nucleotideForms),
  rna: NUCLEOTIDES.filter((name) => name.length === 1).flatMap(nucleotideForms),
  solvent: [wholeForm('HOH')],
};

/** A table of 21 × 21 numbers in OpenMM's Python source, in Å. */
function neckTable(name: string): number[][] {
  const source = readSource('internal/customgbforces.py');
  const values = (source.match(new RegExp(`^${name}= \\[([^\\]]*)\\]`, 'm'))?.[1] ?? '').split(',').map(Number);
  return Array.from({ length: 21 }, (_, row) => values.slice(21 * row, 21 * row + 21));
}

/** One entry a line, so that a change reads well in a diff. */
function write(name: string, content: object): void {
  const rounded = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(10)) : value);
  const text = JSON.stringify({ version: FORMAT_VERSION, ...content }, rounded).replace(/(\],|",|\},|":\{)/g, '$1\n');
  writeFileSync(join(process.argv[2] ?? 'data', `${name}.json`), `${text}\n`);
}

const families = roots.map(({ family, root }) => [
  family,
  { name: family, forms: Object.fromEntries(FORMS[family]), ...termsOf(root) },
]);
write('amber-terms', { families: Object.fromEntries(families) });
write('gbn-necks', { peaks: neckTable('d0'), heights: neckTable('m0') });
