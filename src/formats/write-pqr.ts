import { InputError } from '../../core/errors.js';
import { inferElement } from '../molecule/infer-element.js';
import type { Structure } from '../molecule/structure.js';
import { columnFormatter } from './decimals.js';

/** A name as one field. */
const field = (name: string) => name.replace(/\s/g, '_') || 'UNK';

/** Keeps to the columns of PDB2PQR where the values fit, and always leaves a blank between fields. */
export function writePqr({ source, atoms, residues, positions, charges, radii }: Structure): string {
  if (!charges || !radii) {
    throw new InputError('a PQR file needs charges and radii; prepare the structure first', { file: source });
  }
  const coordinate = columnFormatter(positions, 3, 6);
  const charge = columnFormatter(charges, 4, 8);
  const radius = columnFormatter(radii, 4, 6);
  const lines = [`REMARK   1 Kirkwood PQR version 1, ${atoms.count} atoms`];
  for (let residue = 0; residue < residues.count; residue++) {
    const [first, end] = [residues.firstAtoms[residue], residues.firstAtoms[residue + 1]];
    const record = residues.hetero?.[residue] ? 'HETATM' : 'ATOM';
    const chain = residues.chains[residue];
    // APBS takes only one letter for a chain, and passes over what follows the radius.
    const chainFits = /^[A-Za-z]?$/.test(chain);
    const number = `${String(residues.numbers[residue]).padStart(3)}${residues.insertionCodes[residue] || ' '}`;
    const place = `${field(residues.names[residue]).padStart(3)} ${(chainFits && chain) || ' '} ${number}`;
    for (let atom = first; atom < end; atom++) {
      const name = field(atoms.names[atom]);
      const element = atoms.elements[atom];
      const fields = [
        `${record} ${String(atom + 1).padStart(10 - record.length)}`,
        (name.length < 4 ? ` ${name}` : name).padEnd(4),
        `${place}   `,
        ...[0, 1, 2].map((axis) => coordinate(positions[3 * atom + axis]).padStart(7)),
        charge(charges[atom]).padStart(7),
        radius(radii[atom]),
      ];
      if (element !== inferElement(name, residues.names[residue], end - first === 1)) fields.push(element || 'X');
      if (!chainFits) fields.push(`chain=${field(chain)}`);
      lines.push(fields.join(' '));
    }
    if (residues.chainEnds?.[residue]) lines.push('TER');
  }
  return `${lines.join('\n')}\nEND\n`;
}
