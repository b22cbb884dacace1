// What a Tinker key says about the cell and its sums.
import { InputError } from '../../../core/errors.js';
import type { Settings } from '../../../core/options.js';
import { vectorOf } from '../../../grids/vector.js';
import { quote } from '../../formats/lines.js';
import type { Keywords } from '../../formats/tinker/keywords.js';
import type { Cell } from '../../molecule/structure.js';
import { periodicOptions } from './options.js';

/** Each keyword is held to the range of its option. */
function numberOf(keywords: Keywords, keyword: string, option: keyof typeof periodicOptions): number | undefined {
  const value = keywords.number(keyword);
  if (value === undefined || periodicOptions[option].accepts(value)) return value;
  throw new InputError(`${keyword} must be ${periodicOptions[option].expects}, not ${value}`, keywords.find(keyword));
}

function cellOf(keywords: Keywords): Cell | undefined {
  const [a, b = a, c = a] = ['a-axis', 'b-axis', 'c-axis'].map((keyword) => keywords.number(keyword, 0) || undefined);
  const [alpha, beta, gamma] = ['alpha', 'beta', 'gamma'].map((keyword) => keywords.number(keyword, 0) || 90);
  return a && b && c ? [a, b, c, alpha, beta, gamma] : undefined;
}

function meshOf(keywords: Keywords) {
  const line = keywords.find('pme-grid');
  if (!line) return undefined;
  const counts = vectorOf((axis) => Number(line.values[axis] ?? line.values[0]));
  if (counts.every((count) => Number.isInteger(count) && count > 0 && count < 1e4)) return counts;
  throw new InputError(`pme-grid is ${quote(line.text)}, not one or three counts of nodes`, line);
}

/** Polarization shares the permanent multipoles' sum. */
function refuseSecondSum(keywords: Keywords, keyword: string): void {
  const [own, other] = [keywords.number(keyword), keywords.number(`p${keyword}`)];
  if (own === undefined || other === undefined || own === other) return;
  throw new InputError(`p${keyword} must equal ${keyword}`, keywords.find(`p${keyword}`));
}

function sumsOf(keywords: Keywords) {
  const boundary = keywords.find('ewald-boundary');
  if (boundary) throw new InputError('ewald-boundary is not supported: the surroundings conduct', boundary);
  for (const keyword of ['ewald-alpha', 'pme-order']) refuseSecondSum(keywords, keyword);
  const cutoff = numberOf(keywords, 'cutoff', 'vdwCutoff');
  const options = {
    spaceGroup: keywords.find('spacegroup')?.text.replace(/["']/g, ''),
    ewaldCutoff: numberOf(keywords, 'ewald-cutoff', 'ewaldCutoff') ?? cutoff,
    ewaldCoefficient: numberOf(keywords, 'ewald-alpha', 'ewaldCoefficient'),
    pmeOrder: numberOf(keywords, 'pme-order', 'pmeOrder'),
    vdwCutoff: numberOf(keywords, 'vdw-cutoff', 'vdwCutoff') ?? cutoff,
    vdwCorrection: keywords.find('vdw-correction') && 'on',
  } satisfies Partial<Settings<typeof periodicOptions>>;
  // The taper is a share of the cutoff if it is below 1, and else in Å.
  return { options, mesh: meshOf(keywords), taper: keywords.number('vdw-taper', 0.01) };
}

/** The settings of the sums are read on demand, since they are harmless to a molecule alone. */
export function periodicKeywords(keywords: Keywords) {
  const lines = ['cutoff', 'vdw-cutoff', 'vdw-taper', 'vdw-correction', 'spacegroup'].map((keyword) =>
    keywords.find(keyword),
  );
  return {
    cell: cellOf(keywords),
    asksForEwald: keywords.find('ewald') !== undefined,
    sums: () => sumsOf(keywords),
    /** One that has no meaning without a cell, and cannot be ignored. */
    latticeLine: lines.find(Boolean),
  };
}

export type PeriodicKeywords = ReturnType<typeof periodicKeywords>;

export function refuseLatticeKeywords({ latticeLine: line }: PeriodicKeywords): void {
  if (line) throw new InputError(`${line.keyword} would change the energy, and is not supported without a cell`, line);
}
