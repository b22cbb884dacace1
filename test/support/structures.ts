import { atomFields, residueFields } from '../../src/molecule/builder.js';
import { describeAtom, type Structure } from '../../src/molecule/structure.js';

/** One line for each atom, with all that a file says of it apart from where it stands and the `ignored` fields. */
export function atomLines(structure: Structure, ignored: string[] = []) {
  const skipped = new Set(['line', ...ignored]);
  return structure.atoms.names.map((_, atom) => {
    const { name, ...residue } = residueFields(structure, structure.atoms.residues[atom]);
    const fields = { index: structure.atoms.residues[atom], residue: name, ...residue, ...atomFields(structure, atom) };
    const stated = Object.entries(fields).filter(([key, value]) => value && !skipped.has(key));
    return stated.map(([key, value]) => `${key}=${value}`).join(' ');
  });
}

/** The bonds in sorted order, each by its atoms' names, as in `SG of CYS A 1 – SG of CYS A 2`. */
export function bondPairs(structure: Structure, onlyBetweenResidues = false) {
  const { bonds, atoms } = structure;
  return Array.from({ length: bonds.length / 2 }, (_, bond) => [...bonds.slice(2 * bond, 2 * bond + 2).sort()])
    .filter(([first, second]) => !onlyBetweenResidues || atoms.residues[first] !== atoms.residues[second])
    .map((pair) => pair.map((atom) => describeAtom(structure, atom)).join(' – '))
    .sort();
}

interface PdbFields {
  record?: string;
  serial?: number | string;
  name?: string;
  location?: string;
  residue?: string;
  chain?: string;
  number?: number | string;
  code?: string;
  x?: number;
  occupancy?: number;
  segment?: string;
  element?: string;
}

/** An atom record in the columns of the wwPDB format 3.3. `name` is given as it stands in its four columns. */
export function pdbAtom(fields: PdbFields = {}) {
  const { record = 'ATOM', serial = 1, name = ' CA', location = ' ', residue = 'ALA', chain = 'A' } = fields;
  const { number = 1, code = ' ', x = 1, occupancy = 1, segment = '', element = '' } = fields;
  const label = `${name.padEnd(4)}${location}${residue.padStart(3).padEnd(4)}${chain}${String(number).padStart(4)}${code}`;
  const numbers = `${x.toFixed(3).padStart(8)}   2.000   3.000${occupancy.toFixed(2).padStart(6)} 20.00`;
  return `${record.padEnd(6)}${String(serial).padStart(5)} ${label}   ${numbers}      ${segment.padEnd(4)}${element.padStart(2)}\n`;
}
