import { InputError } from '../../../core/errors.js';
import { VALUE_COUNTS } from './functions.js';
import type { GromacsAtom, GromacsSystem, Interaction, MoleculeType } from './system.js';
import { SINCE, TprCursor } from './tpr-cursor.js';
import { type TprFunction, tprFunctions } from './tpr-functions.js';

/** What the molecules of a tpr file refer to by index. */
interface Tables {
  readonly symbols: readonly string[];
  readonly functions: readonly TprFunction[];
  /** The first typeCount² are those of the Lennard-Jones pairs. */
  readonly parameters: readonly (readonly number[])[];
  readonly typeCount: number;
  readonly fudgeQQ: number;
}

function readTables(cursor: TprCursor): Tables {
  const symbols = cursor.list(cursor.count(), () => cursor.string());
  cursor.entry(symbols);
  const functions = tprFunctions(cursor.version);
  const typeCount = cursor.count();
  const kinds = cursor.list(cursor.count(), () => cursor.entry(functions));
  const power = cursor.double();
  const fudgeQQ = cursor.real();
  if (cursor.entry(kinds, typeCount ** 2 - 1).name !== 'Lennard-Jones' || power !== 12) {
    throw new InputError('only Lennard-Jones 12-6 is supported, not Buckingham or another power', {
      file: cursor.file,
    });
  }
  const parameters = kinds.map(({ layout, places }) => {
    const values = Array.from(layout, (kind) => (kind === 'i' ? cursor.int() : cursor.real()));
    return places?.map((place) => values[place]) ?? values;
  });
  return { symbols, functions, parameters, typeCount, fudgeQQ };
}

function readAtoms(cursor: TprCursor, { symbols, typeCount }: Tables): Pick<MoleculeType, 'atoms' | 'residues'> {
  const [atomCount, residueCount] = [cursor.count(), cursor.count()];
  const numbers = cursor.list(atomCount, () => {
    const [mass, charge] = cursor.list(4, () => cursor.real());
    const [type] = [cursor.short(), cursor.short()];
    const [, residue, atomicNumber] = cursor.ints(3);
    if (type < 0 || type >= typeCount || residue < 0 || residue >= residueCount) {
      throw cursor.damaged('an atom has no type or no residue');
    }
    return { mass, charge, vanDerWaalsKey: type, residue, atomicNumber };
  });
  const [names, types] = cursor.list(3, () => cursor.list(atomCount, () => cursor.entry(symbols)));
  const residues = cursor.list(residueCount, () => ({
    name: cursor.entry(symbols),
    number: cursor.int(),
    insertionCode: String.fromCharCode(cursor.byte()).replace(/[\0 ]/, ''),
  }));
  return { atoms: numbers.map((atom, index) => ({ ...atom, name: names[index], type: types[index] })), residues };
}

/** One list for each function: the index of its parameters and its atoms, over and over. */
function readInteractions(cursor: TprCursor, { functions, parameters }: Tables, atomCount: number): Interaction[] {
  return functions.flatMap(({ name, atomCount: width }) => {
    const count = cursor.count() / (width + 1);
    if (!Number.isInteger(count)) throw cursor.damaged(`the list of function "${name}" has a broken entry`);
    const interactions = cursor.list(count, (): Interaction => {
      const values = cursor.entry(parameters);
      const atoms = cursor.ints(width);
      if (name === 'settle' && width === 1) atoms.push(atoms[0] + 1, atoms[0] + 2);
      if (atoms.some((atom) => atom < 0 || atom >= atomCount)) throw cursor.damaged(`a ${name} has unknown atoms`);
      const length = name === 'constraint' ? values[0] : undefined;
      return { function: name, atoms, length, terms: (form) => [values.slice(0, VALUE_COUNTS[form])] };
    });
    // These served GROMACS' own implicit solvent.
    return name === 'generalized Born pair' ? [] : interactions;
  });
}

function readMolecule(cursor: TprCursor, tables: Tables): MoleculeType {
  const name = cursor.entry(tables.symbols);
  const { atoms, residues } = readAtoms(cursor, tables);
  const interactions = readInteractions(cursor, tables, atoms.length);
  const chargeGroups = cursor.count();
  cursor.skip({ ints: chargeGroups + 1 });
  const [listCount, total] = [cursor.count(), cursor.count()];
  const [starts, excluded] = [cursor.ints(listCount + 1), cursor.ints(total)];
  const exclusions = () =>
    atoms.map((_, atom) => (atom < listCount ? excluded.slice(starts[atom], starts[atom + 1]) : []));
  return { name, atoms, residues, interactions, exclusions };
}

function readBlocks(cursor: TprCursor, molecules: readonly MoleculeType[]): GromacsSystem['blocks'] {
  const blocks = cursor.list(cursor.count(), () => {
    const molecule = cursor.entry(molecules);
    const [count] = cursor.ints(2);
    // The reference positions of restraints, in states A and B.
    for (let state = 0; state < 2; state++) cursor.skip({ reals: 3 * cursor.count() });
    return { molecule, count };
  });
  const filled = blocks.filter(({ molecule, count }) => count > 0 && molecule.atoms.length > 0);
  const total = filled.reduce((sum, { molecule, count }) => sum + count * molecule.atoms.length, 0);
  if (cursor.int() !== total || total !== cursor.atomCount) throw cursor.damaged('its atom counts disagree');
  return filled;
}

function readMaps(cursor: TprCursor): number[][] {
  if (cursor.version < SINCE.noAtomTypes) {
    const types = cursor.count();
    cursor.skip({ ints: types, reals: cursor.version < SINCE.noImplicitSolvent ? 5 * types : 0 });
  }
  const [count, size] = [cursor.count(), cursor.int()];
  if (count > 0 && !(size >= 2 && size <= 360)) throw cursor.damaged(`its correction maps have ${size} points a side`);
  // Each energy is followed by three derivatives.
  return cursor.list(count, () => cursor.list(size * size, () => cursor.list(4, () => cursor.real())[0]));
}

/** The topology in a GROMACS run input file. */
export function readTpr(bytes: Uint8Array, source: string): GromacsSystem {
  const cursor = new TprCursor(bytes, source);
  const tables = readTables(cursor);
  const molecules = cursor.list(cursor.count(), () => readMolecule(cursor, tables));
  const blocks = readBlocks(cursor, molecules);
  const hasIntermolecular = cursor.version >= SINCE.intermolecular && cursor.byte() !== 0;
  if (hasIntermolecular) readInteractions(cursor, tables, cursor.atomCount);
  const maps = readMaps(cursor);
  const { parameters, typeCount, fudgeQQ } = tables;
  const typeOf = (atom: GromacsAtom) => Number(atom.vanDerWaalsKey);
  return {
    format: 'tpr',
    source,
    blocks,
    fudgeQQ,
    hasIntermolecular,
    lennardJones: (first, second) => parameters[typeOf(first) * typeCount + typeOf(second)],
    cmap: (grid) => cursor.entry(maps, grid),
  };
}
