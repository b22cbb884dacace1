import { CHEMICAL_BONDS, type EnergyFunction, VALUE_COUNTS } from '../../formats/gromacs/functions.js';
import type { Sections } from '../../formats/gromacs/read-top.js';
import type { Row } from '../../formats/gromacs/row.js';
import type { GromacsAtom, Interaction, MoleculeType } from '../../formats/gromacs/system.js';
import { quote } from '../../formats/lines.js';
import { graphOf, withinEdges } from '../graph.js';
import type { AtomTypes } from './atom-types.js';
import type { BondedTypes } from './bonded-types.js';
import { DIRECTIVES, functionOf } from './top-functions.js';

export interface TopTypes {
  readonly atomTypes: AtomTypes;
  readonly bondedTypes: BondedTypes;
}

type Atoms = Pick<MoleculeType, 'atoms' | 'residues'>;

/** Columns: number, type, residue number, residue, name, charge group, and optionally charge and mass. */
function readAtoms(rows: readonly Row[], atomTypes: AtomTypes): Atoms {
  const residues: MoleculeType['residues'][number][] = [];
  const atoms = rows.map((row, index): GromacsAtom => {
    const { fields, place } = row;
    const serial = row.count(0, 'the atom number');
    if (serial !== index + 1)
      throw row.error(`atom ${serial} should be atom ${index + 1}: atoms count from 1 in order`);
    const name = row.text(4, 'the atom name');
    const [, type, label, residue] = fields;
    const before = rows[index - 1]?.fields;
    if (label !== before?.[2] || residue !== before[3]) {
      const [, number, insertionCode] = /^(-?\d{1,9})([A-Za-z]?)$/.exec(label) ?? [];
      if (number === undefined) throw row.error(`the residue number is ${quote(label)}, not a whole number`);
      residues.push({ name: residue, number: Number(number), insertionCode });
    }
    const charge = fields.length > 6 ? row.number(6, 'the charge') : atomTypes.of({ type, place }).charge;
    const mass = fields.length > 7 ? row.number(7, 'the mass') : atomTypes.of({ type, place }).mass;
    const atomicNumber = atomTypes.find(type)?.atomicNumber ?? 0;
    return { name, type, vanDerWaalsKey: type, charge, mass, atomicNumber, residue: residues.length - 1, place };
  });
  return { atoms, residues };
}

function atomAt(row: Row, index: number, atomCount: number): number {
  const number = row.count(index, 'an atom number');
  if (number < 1 || number > atomCount) throw row.error(`there is no atom ${number}: the molecule has ${atomCount}`);
  return number - 1;
}

function atomsOfRow(row: Row, directive: string, atomCount: number): number[] {
  if (directive === 'virtualsitesn') return [atomAt(row, 0, atomCount), atomAt(row, 2, atomCount)];
  const atoms: number[] = [];
  for (let index = 0; index < DIRECTIVES[directive].atomCount; index++) atoms.push(atomAt(row, index, atomCount));
  if (directive !== 'settles') return atoms;
  if (atoms[0] + 2 >= atomCount) throw row.error('the settled oxygen is not followed by two hydrogens');
  return [atoms[0], atoms[0] + 1, atoms[0] + 2];
}

function lookUp(name: EnergyFunction, atoms: GromacsAtom[], { residues }: Atoms, types: TopTypes) {
  const { atomTypes, bondedTypes } = types;
  if (name === 'pair') {
    const values = atomTypes.pair(atoms[0], atoms[1]);
    return values && [values];
  }
  const names = atoms.map((atom) => atomTypes.of(atom).bondedType);
  if (name !== 'cmap') return bondedTypes.find(name, names);
  return bondedTypes.findCmap(
    names,
    atoms.map(({ residue }) => residues[residue].name),
  );
}

/** The values in the row, or else those of its atoms' types. */
function termsOf(name: EnergyFunction, row: Row, indices: readonly number[], molecule: Atoms, types: TopTypes) {
  const start = indices.length + 1;
  if (row.fields.length > start && name !== 'cmap') {
    const values = row.numbers(start, VALUE_COUNTS[name], 'value');
    if (name === 'pair' || name === 'pair with charges')
      values.push(...types.atomTypes.coefficients(values.splice(-2)));
    return [values];
  }
  const atoms = indices.map((atom) => molecule.atoms[atom]);
  const terms = lookUp(name, atoms, molecule, types);
  if (terms) return terms;
  const list = (field: 'name' | 'type') => atoms.map((atom) => atom[field]).join('-');
  throw row.error(`the ${name} ${list('name')} has no values, and the force field has none for types ${list('type')}`);
}

/** A molecule type of a top file. */
export function topMolecule(sections: Sections, heading: Row, types: TopTypes): MoleculeType {
  const molecule = readAtoms(sections.get('atoms') ?? [], types.atomTypes);
  const atomCount = molecule.atoms.length;
  if (atomCount === 0) throw heading.error(`molecule ${quote(heading.fields[0])} has no [ atoms ]`);
  const interactions = Object.entries(DIRECTIVES).flatMap(([name, directive]) =>
    (sections.get(name) ?? []).map((row): Interaction => {
      const atoms = atomsOfRow(row, name, atomCount);
      return {
        function: functionOf(row, directive.atomCount, directive),
        atoms,
        place: row.place,
        terms: (form) => termsOf(form, row, atoms, molecule, types),
      };
    }),
  );

  function exclusions(): Set<number>[] {
    const bonds = interactions.flatMap((term) => (CHEMICAL_BONDS.has(term.function) ? term.atoms : []));
    const graph = graphOf(atomCount, bonds);
    const depth = Math.min(heading.count(1, 'nrexcl'), atomCount);
    const excluded = graph.map((_, atom) => new Set(withinEdges(graph, atom, depth)));
    for (const row of sections.get('exclusions') ?? []) {
      const [first, ...others] = row.fields.map((_, index) => atomAt(row, index, atomCount));
      for (const other of others) excluded[Math.min(first, other)].add(Math.max(first, other));
    }
    return excluded;
  }

  return { name: heading.fields[0], ...molecule, interactions, exclusions };
}
