import { InputError } from '../../../core/errors.js';
import type { Sections } from '../../formats/gromacs/read-top.js';
import type { Row } from '../../formats/gromacs/row.js';
import type { GromacsAtom } from '../../formats/gromacs/system.js';
import { quote } from '../../formats/lines.js';

export interface AtomType {
  /** The name under which bonded types are looked up. */
  readonly bondedType: string;
  readonly atomicNumber: number;
  readonly mass: number;
  readonly charge: number;
  /** C₆ and C₁₂, or σ and ε, by the combination rule. */
  readonly size: readonly number[];
}

interface Defaults {
  readonly rule: number;
  readonly generatesPairs: boolean;
  readonly fudgeLJ: number;
  readonly fudgeQQ: number;
}

function readDefaults(rows: readonly Row[], file: string): Defaults {
  const [row, second] = rows;
  if (!row) throw new InputError('the topology has no [ defaults ]: it must include a force field', { file });
  if (second) throw second.error('this is a second [ defaults ]; a topology has one');
  const optional = (index: number, what: string, usual: number) =>
    index < row.fields.length ? row.number(index, what) : usual;
  if (!/^(?:1|LJ)$/i.test(row.fields[0])) throw row.error('only Lennard-Jones is supported, not Buckingham');
  if (optional(5, 'the power', 12) !== 12) throw row.error('only a repulsion of power 12 is supported');
  const rule = row.count(1, 'the combination rule');
  if (rule < 1 || rule > 3) throw row.error(`the combination rule is ${rule}, not 1, 2 or 3`);
  const generatesPairs = /^y/i.test(row.fields[2] ?? 'no');
  return { rule, generatesPairs, fudgeLJ: optional(3, 'fudgeLJ', 1), fudgeQQ: optional(4, 'fudgeQQ', 1) };
}

/** A bonded type, an atomic number, both or neither stand between the name and the mass. The particle type tells. */
function readAtomType(row: Row): AtomType {
  const { fields } = row;
  const particle = [5, 3, 4].find((index) => /^[a-z]$/i.test(fields[index] ?? ''));
  if (particle === undefined) throw row.error('the atom type has no particle type (A, S, V or D) in columns 4 to 6');
  const hasNumber = particle === 5 || (particle === 4 && /^-?\d+$/.test(fields[1]));
  const hasBondedType = particle === 5 || (particle === 4 && !hasNumber);
  return {
    bondedType: fields[hasBondedType ? 1 : 0],
    atomicNumber: hasNumber ? row.number(particle - 3, 'the atomic number') : 0,
    mass: row.number(particle - 2, 'the mass'),
    charge: row.number(particle - 1, 'the charge'),
    size: row.numbers(particle + 1, 2, 'Lennard-Jones value'),
  };
}

const pairKey = (first: string, second: string) => (first < second ? `${first} ${second}` : `${second} ${first}`);
const byPair = (rows: readonly Row[] = []) =>
  new Map(rows.map((row) => [pairKey(row.fields[0], row.text(1, 'the second type')), row]));

/** The atom types of a top file and their Lennard-Jones parameters. A later row overrides an earlier one. */
export class AtomTypes {
  readonly defaults: Defaults;
  private readonly rows: ReadonlyMap<string, Row>;
  private readonly parsed = new Map<string, AtomType>();
  private readonly overrides: ReadonlyMap<string, Row>;
  private readonly pairTypes: ReadonlyMap<string, Row>;

  constructor(global: Sections, file: string) {
    this.defaults = readDefaults(global.get('defaults') ?? [], file);
    this.rows = new Map(global.get('atomtypes')?.map((row) => [row.fields[0], row]));
    this.overrides = byPair(global.get('nonbondparams'));
    this.pairTypes = byPair(global.get('pairtypes'));
  }

  find(name: string): AtomType | undefined {
    const row = this.rows.get(name);
    if (row && !this.parsed.has(name)) this.parsed.set(name, readAtomType(row));
    return this.parsed.get(name);
  }

  of({ type, place }: Pick<GromacsAtom, 'type' | 'place'>): AtomType {
    const found = this.find(type);
    if (found) return found;
    throw new InputError(`atom type ${quote(type)} is in no [ atomtypes ]; include the file that defines it`, place);
  }

  /** C₆ and C₁₂ from the two values of a row. A negative σ means no dispersion. */
  coefficients([first, second]: readonly number[]): number[] {
    if (this.defaults.rule === 1) return [first, second];
    return [first < 0 ? 0 : 4 * second * first ** 6, 4 * second * first ** 12];
  }

  lennardJones(first: GromacsAtom, second: GromacsAtom): number[] {
    const [[a, depthA], [b, depthB]] = [this.of(first).size, this.of(second).size];
    const override = this.overrides.get(pairKey(first.type, second.type));
    if (override) return this.coefficientsOf(override);
    const size = this.defaults.rule === 2 ? (Math.abs(a) + Math.abs(b)) / 2 : Math.sqrt(Math.abs(a * b));
    if (depthA * depthB < 0) {
      throw new InputError(
        `types ${first.type} and ${second.type} have Lennard-Jones values of opposite sign`,
        first.place,
      );
    }
    return this.coefficients([a < 0 || b < 0 ? -size : size, Math.sqrt(depthA * depthB)]);
  }

  /** C₆ and C₁₂ of a pair without values of its own. fudgeLJ scales only generated pairs. */
  pair(first: GromacsAtom, second: GromacsAtom): number[] | undefined {
    const row = this.pairTypes.get(pairKey(first.type, second.type));
    if (row) return this.coefficientsOf(row);
    const { generatesPairs, fudgeLJ } = this.defaults;
    return generatesPairs ? this.lennardJones(first, second).map((value) => fudgeLJ * value) : undefined;
  }

  private coefficientsOf(row: Row): number[] {
    return this.coefficients(row.numbers(3, 2, 'Lennard-Jones value'));
  }
}
