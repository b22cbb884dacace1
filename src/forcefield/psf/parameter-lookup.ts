import { InputError } from '../../../core/errors.js';
import {
  type CharmmParameters,
  type Definition,
  keyOf,
  type ParameterKind,
  type ParameterLine,
} from '../../formats/charmm/read-parameters.js';
import { Cursor } from '../../formats/lines.js';
import { describeAtom, type Structure } from '../../molecule/structure.js';

/** CHARMM's order of search. A dot keeps the atom's type, and X is the wildcard. */
const PATTERNS: Readonly<Partial<Record<ParameterKind, readonly string[]>>> = {
  dihedral: ['....', 'X..X'],
  improper: ['....', '.XX.', 'X...', '...X', 'X..X', 'XX..', '..XX'],
};

/** The numbers that a line must have, and with the optional ones. */
const COUNTS: Readonly<Record<Exclude<ParameterKind, 'cmap'>, readonly [number, number]>> = {
  bond: [2, 2],
  angle: [2, 4],
  dihedral: [3, 3],
  improper: [3, 3],
  nonbonded: [3, 6],
  nbfix: [2, 4],
};

function numbersOf({ file, line, values }: ParameterLine, what: string, counts: readonly number[]): number[] {
  const cursor = new Cursor(file);
  cursor.line = line;
  const expected = counts.find((count) => count >= values.length) ?? counts[counts.length - 1];
  if (values.length < expected) throw cursor.error(`${what} has ${values.length} numbers instead of ${expected}`);
  return values.slice(0, expected).map((field) => cursor.number(field, `a value of ${what}`));
}

function countsOf(kind: ParameterKind, { values, ...place }: ParameterLine): readonly number[] {
  if (kind !== 'cmap') return COUNTS[kind];
  const size = Number(values[0]);
  if (Number.isInteger(size) && size >= 2) return [1 + size * size];
  throw new InputError('the size of the map must be a whole number from 2 up', place);
}

const valuesOf = ({ lines }: Definition) =>
  lines
    .map(({ values }) => values.map(Number).join())
    .sort()
    .join(' ');

/** Finds the parameters of the atoms of one structure. */
export class ParameterLookup {
  private readonly found = new Map<string, number[][] | undefined>();
  private readonly conflicts = new Map<string, string>();
  readonly types: readonly string[];

  constructor(
    private readonly parameters: CharmmParameters,
    private readonly structure: Structure,
  ) {
    this.types = (structure.atoms.types ?? []).map((type) => type.toUpperCase());
  }

  /** One for each pair of files that disagree on a parameter that was used. */
  get warnings(): string[] {
    return [...this.conflicts.values()];
  }

  /** The numbers of each line for these atoms' types. The same types give the same array. */
  find(kind: ParameterKind, atoms: readonly number[]): number[][] | undefined {
    const types = atoms.map((atom) => this.types[atom]);
    const key = `${kind} ${types.join(' ')}`;
    if (!this.found.has(key)) this.found.set(key, this.search(kind, types));
    return this.found.get(key);
  }

  require(kind: ParameterKind, atoms: readonly number[]): number[][] {
    const lines = this.find(kind, atoms);
    if (lines) return lines;
    const { structure } = this;
    const types = atoms.map((atom) => this.types[atom]).join(' ');
    const cause = `no parameter file has the ${kind} entry ${types}, which ${describeAtom(structure, atoms[0])} needs`;
    const advice =
      this.parameters.definitions.size > 0 ? 'add the file that has it' : 'a psf needs its prm and str files';
    throw new InputError(`${cause}; ${advice}`, { file: structure.source, line: structure.atoms.lines[atoms[0]] });
  }

  /** The factor of the 1-4 Coulomb terms. */
  chargeScale14(): number {
    const { options } = this.parameters;
    const [mode, factor] = [options.get('NBXMOD'), options.get('E14FAC')];
    if (mode && numbersOf(mode, 'NBXMOD', [1])[0] !== 5) throw new InputError('only NBXMOD 5 is supported', mode);
    return factor ? numbersOf(factor, 'E14FAC', [1])[0] : 1;
  }

  private search(kind: ParameterKind, types: readonly string[]): number[][] | undefined {
    for (const pattern of PATTERNS[kind] ?? ['']) {
      const key = keyOf(
        kind,
        types.map((type, place) => (pattern[place] === 'X' ? 'X' : type)),
      );
      const definition = this.parameters.definitions.get(key);
      if (!definition) continue;
      const { lines, replaces } = definition;
      if (replaces && valuesOf(replaces) !== valuesOf(definition)) {
        const files = `${lines[0].file} overrides ${replaces.lines[0].file}`;
        if (!this.conflicts.has(files)) this.conflicts.set(files, `${files}, as in the ${key}`);
      }
      return lines.map((line) => numbersOf(line, `the ${key}`, countsOf(kind, line)));
    }
    return undefined;
  }
}
