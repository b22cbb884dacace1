import type { Estimate } from '../../result.js';
import { withError } from '../text.js';
import { axisOf } from './axis.js';
import { type Content, figureOf, html } from './markup.js';

export interface Bar {
  readonly name: string;
  readonly value: Estimate;
}

const [ROW, LETTER, PLOT, FIGURES] = [19, 7, 260, 110];

/** One bar a row, with whiskers of the correlated error. */
export function barPlot(caption: string, bars: readonly Bar[], frames: number): Content {
  if (bars.length === 0) return false;
  const left = 12 + LETTER * Math.max(...bars.map(({ name }) => name.length));
  const [width, bottom] = [left + PLOT + FIGURES, ROW * bars.length];
  const endsOf = ({ mean, correlatedError }: Estimate) => [mean - correlatedError, mean + correlatedError];
  const x = axisOf([0, ...bars.flatMap(({ value }) => endsOf(value))], left, left + PLOT);
  const zero = x.place(0);
  return figureOf(caption, width, bottom + 22, [
    x.ticks.map(
      ({ at, label }) => html`<path class="grid" d="M${at} 0V${bottom}"/>
<text class="middle" x="${at}" y="${bottom + 16}">${label}</text>`,
    ),
    bars.map(({ name, value }, row) => {
      const middle = ROW * (row + 0.5);
      const [from, to] = endsOf(value).map(x.place);
      return html`<text class="end" x="${left - 6}" y="${middle + 4}">${name}</text>
<path class="${value.mean < 0 ? 'low' : 'high'}" d="M${zero} ${middle - 6}H${x.place(value.mean)}v12H${zero}z"/>
<path class="axis" d="M${from} ${middle}H${to}"/>
<text class="end" x="${width}" y="${middle + 4}">${withError(value, frames)}</text>`;
    }),
    html`<path class="axis" d="M${zero} 0V${bottom}"/>`,
  ]);
}
