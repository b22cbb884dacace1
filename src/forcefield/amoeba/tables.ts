// The built-in AMOEBA 2018. Only a structure needs it, so import this module on demand.
import table from '../../../data/amoeba.json' with { type: 'json' };
import radii from '../../../data/amoeba-radii.json' with { type: 'json' };
import { type KeywordFile, noRecords } from '../../formats/tinker/read-keywords.js';

export const RESIDUE_TYPES: Readonly<Record<string, string | undefined>> = table.residues;

/** The fitted radii of one publication, as `solute` records. */
export function soluteRecords(year: '2021' | '2023'): number[][] {
  return radii.rows.map(([type, newer, older, neck]) => [type, 0, 0, 2 * (year === '2021' ? older : newer), neck]);
}

export function builtInParameters(year: '2021' | '2023'): KeywordFile {
  const lines = Object.entries(table.keywords).map(([keyword, text]) => {
    return { keyword, text, values: [text], file: 'AMOEBA 2018', line: 0 };
  });
  return { kind: 'parameters', lines, records: { ...noRecords(), ...table.records, solute: soluteRecords(year) } };
}
