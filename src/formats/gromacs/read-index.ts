import { InputError } from '../../../core/errors.js';
import { LineCursor, quote, splitFields } from '../lines.js';
import { decodeText } from '../text.js';

export interface IndexGroup {
  readonly name: string;
  /** The line of its heading. */
  readonly line: number;
  /** Counted from 0, in the file's order. */
  readonly atoms: readonly number[];
}

/** The groups of a GROMACS index file. */
export interface IndexGroups {
  readonly source: string;
  readonly groups: readonly IndexGroup[];
}

const MAX_LISTED_GROUPS = 60;

export function readIndex(text: string | Uint8Array, name: string): IndexGroups {
  const cursor = new LineCursor(decodeText(text, name), name);
  const groups: IndexGroup[] = [];
  let atoms: number[] | undefined;
  for (let raw = cursor.next(); raw !== undefined; raw = cursor.next()) {
    const line = raw.split(';', 1)[0].trim();
    if (line.startsWith('[')) {
      if (!line.endsWith(']')) throw cursor.error(`the heading ${quote(line)} does not end with "]"`);
      atoms = [];
      groups.push({ name: line.slice(1, -1).trim(), line: cursor.line, atoms });
      continue;
    }
    for (const field of splitFields(line)) {
      if (!atoms) throw cursor.error(`an index file starts with a heading such as [ Protein ], not ${quote(line)}`);
      if (!/^0*[1-9]\d{0,8}$/.test(field)) throw cursor.error(`${quote(field)} is not an atom number from 1 up`);
      atoms.push(Number(field) - 1);
    }
  }
  if (groups.length === 0) throw new InputError('the index file has no groups', { file: name });
  return { source: name, groups };
}

function listGroups({ groups }: IndexGroups): string {
  const listed = groups.slice(0, MAX_LISTED_GROUPS).map(({ name }, number) => `${number} ${name}`);
  return [...listed, ...(groups.length > listed.length ? [`… ${groups.length - 1}`] : [])].join(', ');
}

function haveSameAtoms(first: IndexGroup, second: IndexGroup): boolean {
  const atoms = new Set(first.atoms);
  return atoms.size === new Set(second.atoms).size && second.atoms.every((atom) => atoms.has(atom));
}

/** A number comes before a name, and an exact name before one in another case. */
function findGroup(index: IndexGroups, wanted: string): IndexGroup {
  const { groups, source: file } = index;
  if (/^\d+$/.test(wanted) && Number(wanted) < groups.length) return groups[Number(wanted)];
  const exact = groups.filter(({ name }) => name === wanted);
  const named = exact.length > 0 ? exact : groups.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (named.length === 0) {
    throw new InputError(`there is no group ${quote(wanted)}; the groups are ${listGroups(index)}`, { file });
  }
  if (!named.every((group) => haveSameAtoms(named[0], group))) {
    const numbers = named.map((group) => groups.indexOf(group)).join(', ');
    throw new InputError(`groups ${numbers} are all named ${quote(wanted)} but differ; give a number`, { file });
  }
  return named[0];
}

/** Flags the atoms of a group, given by its name or by its number from 0. */
export function selectGroup(index: IndexGroups, nameOrNumber: string, atomCount: number): Uint8Array {
  const { name, line, atoms } = findGroup(index, nameOrNumber.trim());
  const place = { file: index.source, line };
  if (atoms.length === 0) throw new InputError(`group ${quote(name)} is empty`, place);
  const selected = new Uint8Array(atomCount);
  for (const atom of atoms) {
    if (atom >= atomCount) {
      const cause = `group ${quote(name)} holds atom ${atom + 1}, but the topology has ${atomCount} atoms`;
      throw new InputError(`${cause}; the index file belongs to another system`, place);
    }
    selected[atom] = 1;
  }
  return selected;
}
