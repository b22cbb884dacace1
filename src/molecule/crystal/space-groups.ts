// The table is large, so import this module on demand.
import table from '../../../data/space-groups.json' with { type: 'json' };
import { applied, product } from '../../../grids/matrix.js';
import { NO_SYMMETRY, type SymmetryOperator } from '../../../grids/periodic-cell.js';
import { vectorOf } from '../../../grids/vector.js';
import type { Cell } from '../structure.js';

export interface SpaceGroup {
  /** In the International Tables. */
  readonly number: number;
  /** The extended Hermann-Mauguin symbol. */
  readonly name: string;
  /** The first is the identity. */
  readonly operators: readonly SymmetryOperator[];
}

const SETTINGS = table.settings.map(([number, name, generators]) => ({
  number: Number(number),
  name: String(name),
  generators: String(generators),
}));

type Setting = (typeof SETTINGS)[number];

/** The symbols with the double glide plane, which replaced those of the table. */
const NEWER_NAMES: Readonly<Record<string, string>> = {
  AEM2: 'ABM2',
  AEA2: 'ABA2',
  CMCE: 'CMCA',
  CMME: 'CMMA',
  CCCE: 'CCCA',
};

/** Every translation of a space group is a multiple of this. */
const STEPS = 24;

const compact = (name: string) => name.replace(/[\s()_]/g, '').toUpperCase();

/** As in `-y,x-y,z+1/3`. */
function operatorOf(triplet: string): SymmetryOperator {
  const rows = triplet.split(',');
  const factorOf = (row: string, axis: string) => (row.includes(`-${axis}`) ? -1 : Number(row.includes(axis)));
  return {
    rotation: rows.flatMap((row) => [...'xyz'].map((axis) => factorOf(row, axis))),
    translation: vectorOf((axis) => {
      const [, above = 0, below = 1] = /(\d)\/(\d)/.exec(rows[axis]) ?? [];
      return Number(above) / Number(below);
    }),
  };
}

function closureOf(generators: readonly SymmetryOperator[]): SymmetryOperator[] {
  const keyOf = ({ rotation, translation }: SymmetryOperator) => `${Array.from(rotation)} ${translation}`;
  const found = new Map(NO_SYMMETRY.map((identity) => [keyOf(identity), identity]));
  for (const known of found.values()) {
    for (const { rotation, translation } of generators) {
      const moved = applied(rotation, known.translation);
      const next = {
        rotation: product(rotation, known.rotation),
        translation: vectorOf((axis) => (Math.round(STEPS * (moved[axis] + translation[axis] + 2)) % STEPS) / STEPS),
      };
      if (!found.has(keyOf(next))) found.set(keyOf(next), next);
    }
  }
  return [...found.values()];
}

/** The number; the full symbol; the short monoclinic one, with b before c as its axis; and the old cubic one without a bar. */
function spellingsOf({ number, name }: Setting): string[] {
  const [symbol] = name.split(':');
  const short = number >= 3 && number <= 15 ? symbol.replace(/ 1(?= |$)/g, '') : symbol;
  return [String(number), symbol, short, number >= 200 ? symbol.replace(' -3', '3') : symbol].map(compact);
}

/**
 * The group of a Hermann-Mauguin symbol or a number. `:2` after it chooses the second origin. The cell's angles tell whether a
 * rhombohedral group has hexagonal axes, which the PDB also marks by H.
 */
export function findSpaceGroup(given: string, cell: Cell): SpaceGroup | undefined {
  const [symbol, suffix] = compact(given).replace(/^H/, 'R').split(':');
  const axes = Math.abs(cell[5] - 120) < 0.01 && Math.abs(cell[3] - 90) < 0.01 ? 'H' : 'R';
  const fits = ({ name }: Setting) => [undefined, ...(suffix ? [suffix] : ['1', axes])].includes(name.split(':')[1]);
  const setting = SETTINGS.find((one) => spellingsOf(one).includes(NEWER_NAMES[symbol] ?? symbol) && fits(one));
  if (!setting || (suffix && !setting.name.includes(':'))) return undefined;
  const generators = setting.generators.split(' ').filter(Boolean).map(operatorOf);
  return { number: setting.number, name: setting.name, operators: closureOf(generators) };
}
