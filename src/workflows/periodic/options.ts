import { choiceOption, numberOption, type Option, textOption } from '../../../core/options.js';

export const numbersIn = (cell: string | number | readonly number[]): number[] =>
  typeof cell === 'string' ? cell.split(',').map((text) => (text.trim() ? Number(text) : Number.NaN)) : [cell].flat();

const isCell = (numbers: readonly unknown[]) =>
  [1, 3, 6].includes(numbers.length) && numbers.every((value) => typeof value === 'number' && value > 0 && value < 1e5);

const cell: Option<string | number | readonly number[] | undefined> = {
  kind: 'text',
  help: "the side of a cube, three sides, or these with α, β and γ in degrees (default: the file's or the key's)",
  placeholder: 'Å[,Å,Å[,α,β,γ]]',
  default: undefined,
  expects: 'one or three sides in Å, or three sides and three angles',
  accepts: (value) => isCell(typeof value === 'string' ? numbersIn(value) : [value].flat()),
};

/** None has a fixed default, since a key file may set it. */
export const periodicOptions = {
  cell,
  spaceGroup: textOption(
    "a symbol or a number; the input is then the asymmetric unit (default: the file's or the key's)",
    'NAME',
  ),
  ewaldCutoff: numberOption({ help: 'of the electrostatic sum over pairs (default: 7)', unit: 'Å', min: 3, max: 40 }),
  ewaldCoefficient: numberOption({
    help: 'β (default: where erfc(βr)/r is 1e-8 at the cutoff)',
    unit: '1/Å',
    min: 0.05,
    max: 2,
  }),
  pmeSpacing: numberOption({ help: 'widest spacing of the mesh (default: 0.454/β)', unit: 'Å', min: 0.05, max: 5 }),
  pmeOrder: numberOption({ help: 'of the B-splines (default: 5)', min: 4, max: 16, integer: true }),
  vdwCutoff: numberOption({
    help: 'of van der Waals pairs, tapered over its last tenth (default: 9)',
    unit: 'Å',
    min: 3,
    max: 40,
  }),
  vdwCorrection: choiceOption({
    help: 'add the van der Waals energy beyond the cutoff (default: off)',
    choices: ['on', 'off'],
  }),
};
