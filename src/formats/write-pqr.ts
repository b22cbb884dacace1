import { InputError } from '../../core/errors.js';
import { inferElement } from '../molecule/infer-element.js';
import type { Structure } from '../molecule/structure.js';
import { columnFormatter } from './decimals.js';

/** A name as one field. */
const field = (name: string) => name.replace(/\s/g, '_') || 'UNK';

/** Names, charges and radii repeat from residue to residue, so each is formatted once. */
function remembered<Value>(format: (value: Value) => string): (value: Value) => string {
  const texts = new Map<Value, string>();
  return (value) => {
    let text = texts.get(value);
    if (text === undefined) {
      text = format(value);
      texts.set(value, text);
    }
    return text;
  };
}

/** The fields that a residue's records share: those before the coordinates, and those after all others. */
function residueFields({ residues }: Structure, residue: number): [place: string, trailer: string] {
  const chain = residues.chains[residue];
  // APBS takes only one letter for a chain, and passes over what follows the radius.
  const chainFits = /^[A-Za-z]?$/.test(chain);
  const number = `${String(residues.numbers[residue]).padStart(3)}${residues.insertionCodes[residue] || ' '}`;
  const fields = [field(residues.names[residue]).padStart(3), (chainFits && chain) || ' ', number, '  '];
  return [fields.join(' '), chainFits ? '' : ` chain=${field(chain)}`];
}

/** Keeps to the columns of PDB2PQR where the values fit, and always leaves a blank between fields. */
export function writePqr(structure: Structure): string {
  const { source, atoms, residues, positions, charges, radii } = structure;
  if (!charges || !radii) {
    throw new InputError('a PQR file needs charges and radii; prepare the structure first', { file: source });
  }
  const coordinate = columnFormatter(positions, 3, 6);
  const charge = remembered(columnFormatter(charges, 4, 8));
  const radius = remembered(columnFormatter(radii, 4, 6));
  const atomName = remembered(field);
  const blocks = [`REMARK   1 Kirkwood PQR version 1, ${atoms.count} atoms\n`];
  for (let residue = 0; residue < residues.count; residue++) {
    const [first, end] = [residues.firstAtoms[residue], residues.firstAtoms[residue + 1]];
    const record = residues.hetero?.[residue] ? 'HETATM' : 'ATOM';
    const [place, trailer] = residueFields(structure, residue);
    const lines: string[] = [];
    for (let atom = first; atom < end; atom++) {
      const name = atomName(atoms.names[atom]);
      const element = atoms.elements[atom];
      const isImplied = element === inferElement(name, residues.names[residue], end - first === 1);
      const fields = [
        record,
        `${atom + 1}`.padStart(10 - record.length),
        (name.length < 4 ? ` ${name}` : name).padEnd(4),
        place,
        coordinate(positions[3 * atom]).padStart(7),
        coordinate(positions[3 * atom + 1]).padStart(7),
        coordinate(positions[3 * atom + 2]).padStart(7),
        charge(charges[atom]).padStart(7),
        radius(radii[atom]),
      ];
      if (!isImplied) fields.push(element || 'X');
      lines.push(`${fields.join(' ')}${trailer}\n`);
    }
    if (residues.chainEnds?.[residue]) lines.push('TER\n');
    blocks.push(lines.join(''));
  }
  return `${blocks.join('')}END\n`;
}
