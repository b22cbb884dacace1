import table from '../../data/residues.json' with { type: 'json' };
import type { Vector } from '../../grids/vector.js';
import { graphOf } from './graph.js';
import { ATOM_ALIASES, isWaterName, MIRRORED_NAMES, OTHER_NAMES, STATE_NAMES } from './residue-names.js';

interface Entry {
  readonly kind: string;
  readonly atoms: readonly string[];
  readonly bonds: readonly number[];
  readonly hydrogens: readonly (readonly string[])[];
  readonly planar: readonly string[];
  readonly positions: readonly (readonly number[])[];
  readonly states: Readonly<Record<string, readonly string[]>>;
}

/** The heavy atoms of a molecule or residue, with a geometry from which missing ones can be rebuilt. */
export interface Model {
  readonly names: readonly string[];
  readonly elements: readonly string[];
  readonly neighbors: readonly (readonly number[])[];
  readonly planar: readonly boolean[];
  readonly positions: readonly (Vector | undefined)[];
}

/** A known residue, with the oxygen that closes it at the end of a chain (OXT, OP3). */
export interface Template extends Model {
  readonly name: string;
  /** amino, cap, nucleotide or water. */
  readonly kind: string;
  /** Finds an atom by any of its spellings. */
  readonly indices: ReadonlyMap<string, number>;
  /** The hydrogens of each atom in the most protonated state. */
  readonly hydrogens: readonly (readonly string[])[];
  /** The hydrogens that each state lacks; the usual state comes first. */
  readonly states: Readonly<Record<string, readonly string[]>>;
}

const ENTRIES: ReadonlyMap<string, Entry> = new Map(Object.entries(table.residues));
const RESIDUE_OF_STATE = new Map(
  [...ENTRIES].toReversed().flatMap(([name, { states }]) => Object.keys(states).map((state) => [state, name] as const)),
);
const CLOSING_OXYGENS: Readonly<Record<string, readonly string[]>> = { amino: ['OXT', 'C'], nucleotide: ['OP3', 'P'] };

function build(name: string, entry: Entry, mirrored: boolean): Template {
  const [oxygen, center] = CLOSING_OXYGENS[entry.kind] ?? [];
  const names = oxygen ? [...entry.atoms, oxygen] : entry.atoms;
  const bonds = oxygen ? [...entry.bonds, names.indexOf(center), names.length - 1] : entry.bonds;
  const spellings = [...(ATOM_ALIASES[entry.kind] ?? []), ...(ATOM_ALIASES[name] ?? [])];
  const indices = new Map(names.map((atom, index) => [atom, index]));
  for (const [alias, atom] of spellings) if (names.includes(atom)) indices.set(alias, names.indexOf(atom));
  return {
    name,
    kind: entry.kind,
    names,
    indices,
    elements: names.map((atom) => (atom === 'SE' ? 'Se' : atom[0])),
    neighbors: graphOf(names.length, bonds),
    planar: names.map((atom) => entry.planar.includes(atom)),
    positions: names.map((_, index) => {
      const position = entry.positions[index];
      return position?.length ? [position[0], position[1], mirrored ? -position[2] : position[2]] : undefined;
    }),
    hydrogens: names.map((_, index) => entry.hydrogens[index] ?? []),
    states: entry.states,
  };
}

/** What a residue's name tells. */
export interface Identity {
  readonly template: Template;
  /** The protonation state, where the name fixes one. */
  readonly state?: string;
}

function identityOf(name: string): Identity | undefined {
  const state = STATE_NAMES.get(name);
  const mirrored = MIRRORED_NAMES.get(name);
  const key = isWaterName(name)
    ? 'HOH'
    : (mirrored ?? RESIDUE_OF_STATE.get(state ?? '') ?? OTHER_NAMES.get(name) ?? name);
  const entry = ENTRIES.get(key);
  if (entry) return { template: build(key, entry, mirrored !== undefined), state };
  // Amber and GROMACS mark chain ends in the name: NALA, CALA, DA5, RU3, DTN.
  const inner = name.match(/^[NC](\w{3,4})$/)?.[1] ?? name.match(/^([DR]?[ACGTU])[35N]$/)?.[1];
  return inner === undefined ? undefined : identify(inner);
}

const identities = new Map<string, Identity | undefined>();

/** The template for a residue name in any dialect. */
export function identify(name: string): Identity | undefined {
  if (!identities.has(name)) identities.set(name, identityOf(name.toUpperCase()));
  return identities.get(name);
}
