import type { ForceFieldName } from './presets.js';

/** `charges` and `radii` list atom names, each followed by its value. */
interface StoredEntry {
  readonly charges: string;
  readonly radii?: string;
  readonly note?: string;
}

export interface Parameters {
  readonly charges: ReadonlyMap<string, number>;
  readonly totalCharge: number;
  readonly radii: ReadonlyMap<string, number>;
  /** How the charges were made up, where the force field has none for this form. */
  readonly note: string | undefined;
}

/** Gives the parameters of a state, such as `ALA`, or what an end of a chain adds to them, such as `ALA/N`. */
export type ParameterTable = (key: string) => Parameters;

const TABLES: Readonly<Record<ForceFieldName, () => Promise<{ default: { residues: Record<string, StoredEntry> } }>>> =
  {
    amber: () => import('../../data/amber.json', { with: { type: 'json' } }),
    charmm: () => import('../../data/charmm.json', { with: { type: 'json' } }),
    parse: () => import('../../data/parse.json', { with: { type: 'json' } }),
  };

function parsePairs(text = ''): Map<string, number> {
  const words = text.split(' ');
  const values = new Map<string, number>();
  for (let index = 1; index < words.length; index += 2) values.set(words[index - 1], Number(words[index]));
  return values;
}

function parseEntry({ charges, radii, note }: StoredEntry): Parameters {
  const values = parsePairs(charges);
  const totalCharge = [...values.values()].reduce((sum, charge) => sum + charge, 0);
  return { charges: values, totalCharge, radii: parsePairs(radii), note };
}

export async function loadParameters(forceField: ForceFieldName): Promise<ParameterTable> {
  const { residues } = (await TABLES[forceField]()).default;
  const parsed: Record<string, Parameters> = {};
  return (key) => {
    parsed[key] ??= parseEntry(residues[key]);
    return parsed[key];
  };
}
