// The lines at the top of FINAL_RESULTS_MMPBSA.dat. Each begins with a bar, and ours avoid the names of the tables' rows.
import { hasMembrane } from '../../../../molecule/membrane.js';
import { PARTNERS, ROLES } from '../../model.js';
import type { Mmpbsa } from '../../result.js';
import { describeRun, energyTable, mutantTable, tableLines } from '../digest.js';
import { capitalized } from '../names.js';
import { oneLine } from '../text.js';

const field = (name: string, value: string) => `${name}:`.padEnd(32) + value;

export const titleLine = ({ settings }: Mmpbsa) => `| Written by Kirkwood in the layout of ${settings.program}`;

function inputLines({ input }: Mmpbsa): string[] {
  const rule = '-'.repeat(62);
  return input === undefined ? [] : ['Input file:', rule, ...input.trimEnd().split(/\r\n?|\n/), rule];
}

function fileLines({ bodies, settings }: Mmpbsa): string[] {
  const files = ROLES.flatMap((role) => {
    const { topology = '', trajectories = [] } = bodies[role] ?? {};
    if (trajectories.length === 0) return [];
    const name = capitalized(role);
    return [field(`${name} topology file`, topology), ...trajectories.map((path) => field(`${name} trajectory`, path))];
  });
  const masks = PARTNERS.flatMap((role) => {
    const selection = bodies[role]?.selection;
    return selection === undefined ? [] : field(`${capitalized(role)} mask`, `"${selection}"`);
  });
  return [...(settings.name ? [field('System name', settings.name)] : []), ...files, ...masks];
}

function notes({ frames, bodies, settings, warnings }: Mmpbsa): string[] {
  const count = bodies.complex?.frames ?? frames.length;
  return [
    `Means were taken using ${count} complex frames. Energies are in kcal/mol.`,
    'The deviations of the tables divide by n, and their standard errors treat frames as independent.',
    ...(settings.pb && hasMembrane(settings.pb)
      ? ["The membrane's reaction field stands in the polar solvation row, apart from the Coulomb energy."]
      : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
}

function correlatedErrors(result: Mmpbsa): string[] {
  if (result.frames.length < 2) return [];
  const tables = [energyTable(result), mutantTable(result)].flatMap(tableLines);
  return ['Standard errors that allow for correlation between frames:', ...tables.map((line) => `  ${line}`)];
}

export function headerLines(result: Mmpbsa): string[] {
  const blocks = [inputLines, fileLines, describeRun, notes, correlatedErrors].map((block) => block(result));
  const lines = blocks.flatMap((block) => (block.length > 0 ? ['', ...block] : []));
  return [titleLine(result), ...lines.map((line) => `|${oneLine(line)}`)];
}
