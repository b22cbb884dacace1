// Groups of atoms as graphs of their heavy atoms, by which they are recognized whatever their names.
import type { Graph } from '../graph.js';
import type { LabelledGraph } from '../isomorphism.js';
import { identify, type Template } from '../templates.js';
import { RESIDUE_TYPES } from './tables.js';
import { formOf } from './type-structure.js';

/** A group that has parameters. */
export interface Pattern extends LabelledGraph {
  /** For each node: its type, then those of its hydrogens. */
  readonly types: readonly (readonly number[])[];
}

export interface Skeleton extends LabelledGraph {
  /** For each node: its atom, then its hydrogens. */
  readonly atoms: readonly (readonly number[])[];
}

/** `links` are the elements outside the group to which the atom is bonded. */
const labelOf = (element: string, hydrogens: number, links: readonly string[]) =>
  `${element}${hydrogens}${links.toSorted().join('')}`;

export function skeletonOf(members: readonly number[], elements: readonly string[], graph: Graph): Skeleton {
  const isHeld = (atom: number) => elements[atom] === 'H' && graph[atom].length === 1;
  const heavy = members.filter((atom) => !isHeld(atom));
  const nodes = new Map(heavy.map((atom, node) => [atom, node]));
  const atoms = heavy.map((atom) => [atom, ...graph[atom].filter(isHeld)]);
  const labels = heavy.map((atom, node) => {
    const links = graph[atom].filter((other) => !nodes.has(other) && !isHeld(other));
    return labelOf(
      elements[atom],
      atoms[node].length - 1,
      links.map((other) => elements[other]),
    );
  });
  return { atoms, labels, neighbors: heavy.map((atom) => graph[atom].flatMap((other) => nodes.get(other) ?? [])) };
}

/** How one end of a residue departs from its template. */
interface End {
  readonly mark: string;
  readonly without?: readonly string[];
  readonly addedHydrogens?: Readonly<Record<string, number>>;
  readonly links?: Readonly<Record<string, string>>;
}

const CLOSED: End[] = [{ mark: '' }];
const [AFTER_CARBONYL, BEFORE_AMINE]: End[] = [
  { mark: '', links: { N: 'C' } },
  { mark: '', links: { C: 'N' }, without: ['OXT'] },
];

/** The forms of the start and of the end, by the kind of residue or the name of a cap. */
const ENDS: Readonly<Record<string, readonly [End[], End[]]>> = {
  amino: [
    [AFTER_CARBONYL, { mark: 'N', addedHydrogens: { N: 2 } }],
    [BEFORE_AMINE, { mark: 'C' }, { mark: 'c', addedHydrogens: { OXT: 1 } }],
  ],
  nucleotide: [
    [
      { mark: '', links: { P: 'O' }, without: ['OP3'] },
      { mark: '5', addedHydrogens: { "O5'": 1 }, without: ['P', 'OP1', 'OP2', 'OP3'] },
    ],
    [
      { mark: '', links: { "O3'": 'P' } },
      { mark: '3', addedHydrogens: { "O3'": 1 } },
    ],
  ],
  ACE: [CLOSED, [BEFORE_AMINE]],
  NME: [[AFTER_CARBONYL], CLOSED],
  NHE: [[AFTER_CARBONYL], CLOSED],
  water: [CLOSED, CLOSED],
};

function patternOf(template: Template, state: string, start: End, end: End): Pattern[] {
  const marks = start.mark + end.mark;
  const form = formOf(template.kind === 'amino' ? marks + state : state + marks);
  if (!form) return [];
  const without = [start.without ?? [], end.without ?? []].flat();
  const added = { ...start.addedHydrogens, ...end.addedHydrogens };
  const links: End['links'] = { ...start.links, ...end.links, ...(state === 'CYX' && { SG: 'S' }) };
  const slots = [...template.names.keys()].filter((slot) => !without.includes(template.names[slot]));
  const nodes = slots.map((slot) => {
    const name = template.names[slot];
    const own = template.hydrogens[slot].filter((hydrogen) => !template.states[state].includes(hydrogen));
    const hydrogens = own.length + (added[name] ?? 0);
    const [type = 0, hydrogenType = 0] = form.get(name) ?? [];
    return {
      label: labelOf(template.elements[slot], hydrogens, name in links ? [links[name]] : []),
      types: [type, ...Array<number>(hydrogens).fill(hydrogenType)],
    };
  });
  const neighbors = slots.map((slot) =>
    template.neighbors[slot].map((other) => slots.indexOf(other)).filter((node) => node >= 0),
  );
  return [{ labels: nodes.map(({ label }) => label), types: nodes.map(({ types }) => types), neighbors }];
}

/** Every residue of AMOEBA 2018, in each of its states and with each of its ends. */
export function residuePatterns(): Pattern[] {
  return Object.keys(RESIDUE_TYPES).flatMap((state) => {
    const template = identify(state)?.template;
    if (!template) return [];
    const [starts, ends] = ENDS[template.kind] ?? ENDS[state];
    return starts.flatMap((start) => ends.flatMap((end) => patternOf(template, state, start, end)));
  });
}
