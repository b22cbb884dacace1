// report.html: one page with no script, which loads nothing.
import { ROLES } from '../../model.js';
import { COLUMNS, type Mmpbsa } from '../../result.js';
import type { Method } from '../../settings.js';
import { describeRun, energyTable, entropyTable, mutantTable, rankedShares } from '../digest.js';
import { METHOD_NAMES, mainTable, methodsIn, ROW_NAMES, residueName, shareName } from '../names.js';
import { counted, withError } from '../text.js';
import { barPlot } from './bar-plot.js';
import { type Content, html, tableOf } from './markup.js';
import { pairMap } from './pair-map.js';
import { runningMean, seriesPlot } from './series-plot.js';
import { STYLE } from './style.js';

const MOST_BARS = 25;
const MOST_ROWS = 500;
const SHARE_HEADINGS = ['Internal', 'van der Waals', 'Electrostatic', 'Polar', 'Nonpolar', 'Total'];

const row = (...parts: Content[]) => html`<div class="row">${parts}</div>\n`;
const folded = (title: string, content: Content) => html`<details><summary>${title}</summary>${content}</details>\n`;
const items = (lines: readonly string[]) => lines.map((line) => html`<li>${line}</li>\n`);
const largestOf = (count: number, most: number) => (count > most ? `, the largest ${most} of ${count}` : '');

function seriesPlots(result: Mmpbsa, method: Method): Content {
  const table = mainTable(result);
  const means = result.summary.methods[method]?.[table];
  const pointsOf = (term: 'gas' | 'solvation' | 'total') =>
    result.frames.flatMap(({ frame, methods }) => {
      const value = methods[method]?.[table]?.[term];
      return value === undefined ? [] : { frame, value };
    });
  const running = result.entropy?.methods?.[method]?.interaction?.running ?? [];
  return row(
    seriesPlot('Total of each frame', pointsOf('total'), means?.total),
    seriesPlot('Running mean of the total', runningMean(pointsOf('total')), means?.total),
    (['gas', 'solvation'] as const).map((term) => seriesPlot(ROW_NAMES[term], pointsOf(term), means?.[term])),
    seriesPlot(
      'Running interaction entropy, −TΔS',
      running.map((value, index) => ({ frame: result.frames[index].frame, value })),
    ),
  );
}

function sharePlots(result: Mmpbsa, method: Method): Content {
  const shares = rankedShares(result, method);
  if (shares.length === 0) return false;
  const frames = result.frames.length;
  const title = shares[0].other ? 'Pairs of residues, half of each energy' : 'Residues';
  const bars = shares.slice(0, MOST_BARS).map((share) => ({ name: shareName(share), value: share.row.total }));
  const lines = shares
    .slice(0, MOST_ROWS)
    .map((share) => [shareName(share), ...COLUMNS.map((column) => withError(share.row[column], frames))]);
  return [
    row(
      barPlot(
        title + largestOf(shares.length, MOST_BARS),
        bars.sort((a, b) => a.value.mean - b.value.mean),
        frames,
      ),
      pairMap(title, shares),
    ),
    folded(`${title}, by term${largestOf(shares.length, MOST_ROWS)}`, tableOf([['', ...SHARE_HEADINGS], ...lines])),
  ];
}

function mutantPlot({ mutants = [], frames }: Mmpbsa, method: Method): Content {
  const bars = mutants.flatMap((mutant) => {
    const value = mutant.change[method]?.total;
    return value ? { name: `${residueName(mutant.residue)} → ${mutant.mutant}`, value } : [];
  });
  const largest = bars.sort((a, b) => Math.abs(b.value.mean) - Math.abs(a.value.mean)).slice(0, MOST_BARS);
  largest.sort((a, b) => b.value.mean - a.value.mean);
  return row(barPlot(`Mutant − wild type${largestOf(bars.length, MOST_BARS)}`, largest, frames.length));
}

function methodSection(result: Mmpbsa, method: Method): Content {
  const hasSeries = result.frames.length > 1;
  if (!hasSeries && !result.decomposition && !result.mutants) return false;
  const plots = [hasSeries && seriesPlots(result, method), sharePlots(result, method), mutantPlot(result, method)];
  return html`<h2>${METHOD_NAMES[method]}</h2>\n${plots}`;
}

export function reportPage(result: Mmpbsa): string {
  const { settings, bodies, frames, warnings, input } = result;
  const title = settings.name || bodies.complex?.topology.split(/[\\/]/).at(-1);
  const files = ROLES.flatMap((role) => {
    const { topology, trajectories = [] } = bodies[role] ?? {};
    return trajectories.length > 0 ? `Files of the ${role}: ${[topology, ...trajectories].join(', ')}` : [];
  });
  const species = ROLES.map((role) => tableOf(energyTable(result, role)));
  const errors = 'The sign ±, whiskers and bands show the standard error of the mean, allowing for correlation.';
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: MM/PBSA</title>${STYLE}</head><body>
<h1>${title}</h1>
<p>End-point energies from ${counted(frames.length, 'frame')}, in kcal/mol. ${frames.length > 1 && errors}</p>
${warnings.length > 0 && html`<ul class="warnings">${items(warnings.map((warning) => `Warning: ${warning}`))}</ul>`}
${row([energyTable, entropyTable, mutantTable].map((table) => tableOf(table(result))))}
${mainTable(result) === 'delta' && folded('The complex and the free partners', row(species))}
${methodsIn(result).map((method) => methodSection(result, method))}
<h2>Settings</h2><ul>${items([...files, ...describeRun(result)])}</ul>
${input !== undefined && folded('Input file', html`<pre>${input}</pre>`)}
<p>Written by Kirkwood. All numbers are in results.json.</p>
</body></html>\n`.source;
}
