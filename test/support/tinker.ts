import { readFileSync } from 'node:fs';
import { readTinker } from '../../src/formats/tinker/read-tinker.js';
import { projectPath } from './command.js';

export const dipeptidePath = (extension: string) => projectPath(`examples/tinker/dipeptide.${extension}`);

export const [XYZ, KEY, PRM] = ['xyz', 'key', 'prm'].map((extension) => readFileSync(dipeptidePath(extension), 'utf8'));

/** The bundled example in vacuum, with the lines of a key and any other coordinates or parameters. */
export const dipeptide = (key = '', { xyz = XYZ, parameters = PRM } = {}) =>
  readTinker({ xyz, parameters, key: { name: 'test.key', content: key } });
