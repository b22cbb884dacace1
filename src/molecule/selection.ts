import { InputError } from '../../core/errors.js';
import { type Mask, type MaskField, parseMask } from './mask.js';
import type { Structure } from './structure.js';
import { atomsWithin } from './within.js';

/** Tells whether the atom or residue with this index is meant. */
type Test = (index: number) => boolean;

const ORDINALS = /^(\d+)(?:-(\d+))?$/;
const FILE_NUMBERS = /^(-?\d+)([A-Za-z]?)(?:-(-?\d+)([A-Za-z]?))?$/;

/** `*` and `=` stand for any run of characters and `?` for one; a backslash makes the next character plain. */
function matchesPattern(pattern: string, name: string): boolean {
  // reached[n]: the pattern so far matches the first n characters. Unlike a RegExp, this never backtracks.
  let reached = Array.from({ length: name.length + 1 }, (_, length) => length === 0);
  for (const [symbol] of pattern.matchAll(/\\?./g)) {
    const before = reached;
    const shortest = before.indexOf(true);
    if (shortest < 0) return false;
    if (symbol === '*' || symbol === '=') reached = before.map((_, n) => n >= shortest);
    else reached = before.map((_, n) => n > 0 && before[n - 1] && (symbol === '?' || symbol.at(-1) === name[n - 1]));
  }
  return reached[name.length];
}

function nameTest(pattern: string, names: readonly string[], ignoreCase = false): Test {
  const fold = (text: string) => (ignoreCase ? text.toUpperCase() : text);
  const matching = new Set([...new Set(names)].filter((name) => matchesPattern(fold(pattern), fold(name))));
  return (index) => matching.has(names[index]);
}

/** Amber counts atoms and residues from 1, in the order of the file. */
function ordinalOrNameTest(item: string, names: readonly string[]): Test {
  if (/^(?=.*\d)(?=.*\?)[\d?]+$/.test(item)) return (index) => matchesPattern(item, String(index + 1));
  const range = ORDINALS.exec(item);
  if (!range) return nameTest(item, names);
  const [first, last] = [Number(range[1]), Number(range[2] ?? range[1])];
  if (first < 1 || last < first) throw new InputError(`selection: ${item} is not a rising range that counts from 1`);
  return (index) => index + 1 >= first && index + 1 <= last;
}

function fileNumberTest(item: string, { residues }: Structure): Test {
  const range = FILE_NUMBERS.exec(item.toUpperCase());
  if (!range) throw new InputError(`selection: ${item} is not a residue number such as 57, 57A or -3-10`);
  const [first, firstCode] = [Number(range[1]), range[2]];
  // A range that ends in a bare number takes that number's insertions; a single number is one residue.
  const [last, lastCode] = range[3] ? [Number(range[3]), range[4] || '~'] : [first, firstCode];
  if (last < first) throw new InputError(`selection: ${item} is not a rising range`);
  return (residue) => {
    const number = residues.numbers[residue];
    const code = residues.insertionCodes[residue].toUpperCase();
    return (
      (number > first || (number === first && code >= firstCode)) &&
      (number < last || (number === last && code <= lastCode))
    );
  };
}

function chainTest(item: string, { residues }: Structure): Test {
  const inChain = nameTest(item, residues.chains);
  const inSegment = nameTest(item, residues.segments ?? []);
  return (residue) => inChain(residue) || inSegment(residue);
}

function itemTest(structure: Structure, field: MaskField, item: string): Test {
  const { atoms, residues } = structure;
  switch (field) {
    case 'residue':
      return ordinalOrNameTest(item, residues.names);
    case 'fileNumber':
      return fileNumberTest(item, structure);
    case 'chain':
      return chainTest(item, structure);
    case 'atom':
      return ordinalOrNameTest(item, atoms.names);
    case 'element':
      return nameTest(item, atoms.elements, true);
    case 'type':
      if (atoms.types) return nameTest(item, atoms.types);
      throw new InputError(`selection: @%${item} needs atom types, and the file has none`, { file: structure.source });
  }
}

const flagsOf = (count: number, test: Test) => new Uint8Array(count).map((_, index) => Number(test(index)));

function selectListed(structure: Structure, field: MaskField, items: readonly string[]): Uint8Array {
  const { atoms, residues } = structure;
  const tests = items.map((item) => itemTest(structure, field, item));
  const isListed: Test = (index) => tests.some((test) => test(index));
  if (field === 'atom' || field === 'element' || field === 'type') return flagsOf(atoms.count, isListed);
  const listed = flagsOf(residues.count, isListed);
  return flagsOf(atoms.count, (atom) => listed[atoms.residues[atom]] === 1);
}

function widenToResidues({ atoms }: Structure, selected: Uint8Array): Uint8Array {
  const touched = new Set(atoms.residues.filter((_, atom) => selected[atom]));
  return flagsOf(atoms.count, (atom) => touched.has(atoms.residues[atom]));
}

function evaluate(structure: Structure, mask: Mask): Uint8Array {
  switch (mask.kind) {
    case 'all':
      return new Uint8Array(structure.atoms.count).fill(1);
    case 'list':
      return selectListed(structure, mask.field, mask.items);
    case 'not':
      return evaluate(structure, mask.operand).map((flag) => 1 - flag);
    case 'within': {
      const near = atomsWithin(structure.positions, evaluate(structure, mask.operand), mask.distance);
      return mask.wholeResidues ? widenToResidues(structure, near) : near;
    }
    default:
      return mask.operands.slice(1).reduce(
        (sofar, operand) => {
          const next = evaluate(structure, operand);
          return sofar.map((flag, atom) => (mask.kind === 'and' ? flag & next[atom] : flag | next[atom]));
        },
        evaluate(structure, mask.operands[0]),
      );
  }
}

/**
 * Gives 1 for each atom that an Amber mask selects, and 0 for the others; it may select none.
 * `:5` is the fifth residue, `:;5` the residues that the file numbers 5, and `::A` chain A. See docs/selections.md.
 */
export function selectAtoms(structure: Structure, mask: string): Uint8Array {
  return evaluate(structure, parseMask(mask));
}
