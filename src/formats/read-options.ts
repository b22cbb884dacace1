import { choiceOption, numberOption, type Settings } from '../../core/options.js';

export const readOptions = {
  format: choiceOption({
    help: 'format of the input (default: found from the content)',
    choices: ['pdb', 'mmcif', 'pqr', 'mol2', 'xyzr'],
  }),
  model: numberOption({
    help: 'which model of the file to read, counted from 1 (default: the first, with a warning)',
    min: 1,
    max: 1_000_000,
    integer: true,
  }),
  alternateLocation: {
    kind: 'text' as const,
    help: 'which alternate location each residue keeps: the highest occupancy, the first listed, or a label such as B',
    placeholder: 'occupancy|first|LABEL',
    default: 'occupancy',
    expects: 'occupancy, first, or a label of one letter or digit',
    accepts: (value: unknown) => typeof value === 'string' && /^(?:occupancy|first|[A-Za-z0-9])$/.test(value),
  },
};

export type ReadSettings = Settings<typeof readOptions>;
export type StructureFormat = NonNullable<ReadSettings['format']>;
