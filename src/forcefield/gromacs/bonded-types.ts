import { type EnergyFunction, VALUE_COUNTS } from '../../formats/gromacs/functions.js';
import type { Sections } from '../../formats/gromacs/read-top.js';
import type { Row } from '../../formats/gromacs/row.js';
import { DIRECTIVES, functionOf } from './top-functions.js';

const WILDCARD = 'X';
const MAX_CMAP_SIZE = 360;

interface Entry {
  /** Its rank in the file. */
  readonly order: number;
  /** Each row with the index of its first value. */
  terms: (readonly [Row, number])[];
}

/** The same for a chain of types and its reverse. */
function keyOf(name: string, types: readonly string[]): string {
  const [lesser] = [types.join(' '), [...types].reverse().join(' ')].sort();
  return `${name}:${lesser}`;
}

/** A dihedral type of two atoms names the outer ones of a harmonic improper, and else the inner ones. */
function typesOf({ fields }: Row, atomCount: number): { types: string[]; functionAt: number } {
  if (atomCount !== 4 || !/^\d$/.test(fields[2] ?? ''))
    return { types: fields.slice(0, atomCount), functionAt: atomCount };
  const [a, b] = fields;
  return { types: fields[2] === '2' ? [a, WILDCARD, WILDCARD, b] : [WILDCARD, a, b, WILDCARD], functionAt: 2 };
}

const valuesText = ([row, start]: readonly [Row, number]) => row.fields.slice(start).map(Number).join();

/** Amber's maps name a residue after each type, as in `XC-ALA` and `C-*`. */
const matchesCmap = (field: string, type: string, residue: string) =>
  field === type || field === `${type}-*` || field === `${type}-${residue}`;

/** The bond, angle, dihedral and cmap types of a top file, looked up as grompp does. */
export class BondedTypes {
  private readonly entries = new Map<string, Entry>();
  private readonly found = new Map<string, number[][] | undefined>();
  private readonly maps: readonly Row[];

  constructor(global: Sections) {
    this.maps = global.get('cmaptypes') ?? [];
    for (const kind of ['bond', 'angle', 'dihedral']) this.index(global.get(`${kind}types`) ?? [], `${kind}s`);
  }

  /** Rows of function 9 that follow each other add up, unless they are repeats. Any other row overrides. */
  private index(rows: readonly Row[], directive: string): void {
    let previous: Entry | undefined;
    for (const row of rows) {
      const { types, functionAt } = typesOf(row, DIRECTIVES[directive].atomCount);
      const key = keyOf(functionOf(row, functionAt, DIRECTIVES[directive]), types);
      const term = [row, functionAt + 1] as const;
      const entry = this.entries.get(key) ?? { order: this.entries.size, terms: [] };
      this.entries.set(key, entry);
      if (entry.terms.some((known) => valuesText(known) === valuesText(term))) continue;
      if (directive === 'dihedrals' && row.fields[functionAt] === '9' && entry === previous) entry.terms.push(term);
      else entry.terms = [term];
      previous = entry;
    }
  }

  /** The values of each term, or undefined if the types have none. */
  find(name: EnergyFunction, types: readonly string[]): number[][] | undefined {
    const key = keyOf(name, types);
    if (!this.found.has(key)) {
      const entry = types.length === 4 ? this.bestDihedral(name, types) : this.entries.get(key);
      this.found.set(
        key,
        entry?.terms.map(([row, start]) => row.numbers(start, VALUE_COUNTS[name], 'value')),
      );
    }
    return this.found.get(key);
  }

  /** The type with the fewest wildcards, and of those the first. */
  private bestDihedral(name: string, types: readonly string[]): Entry | undefined {
    const matches: { entry: Entry; wildcards: number }[] = [];
    for (let mask = 0; mask < 16; mask++) {
      const pattern = types.map((type, place) => ((mask >> place) & 1 ? WILDCARD : type));
      const entry = this.entries.get(keyOf(name, pattern));
      if (entry) matches.push({ entry, wildcards: pattern.filter((type) => type === WILDCARD).length });
    }
    return matches.sort((a, b) => a.wildcards - b.wildcards || a.entry.order - b.entry.order)[0]?.entry;
  }

  /** The index of the first map for these atoms, as the one value of one term. */
  findCmap(types: readonly string[], residues: readonly string[]): number[][] | undefined {
    const index = this.maps.findIndex(({ fields }) =>
      types.every((type, place) => matchesCmap(fields[place], type, residues[place])),
    );
    return index < 0 ? undefined : [[index]];
  }

  cmap(index: number): number[] {
    const row = this.maps[index];
    const size = row.count(6, 'the size of the map');
    if (size !== row.count(7, 'the size of the map') || size < 2 || size > MAX_CMAP_SIZE) {
      throw row.error(`a correction map must be square, with 2 to ${MAX_CMAP_SIZE} points a side`);
    }
    return row.numbers(8, size * size, 'map value');
  }
}
