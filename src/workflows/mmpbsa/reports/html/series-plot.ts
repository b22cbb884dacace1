import type { Estimate } from '../../result.js';
import { axisOf } from './axis.js';
import { type Content, figureOf, html } from './markup.js';

export interface Point {
  readonly frame: number;
  readonly value: number;
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [460, 250, 62, 445, 8, 212];
const MOST_DOTS = 60;
const RUNS = 400;

/** Keeps the ends, and the lowest and highest point of each run of frames, so that no outlier is lost. */
export function thinned(points: readonly Point[]): Point[] {
  const length = Math.ceil(points.length / RUNS);
  const kept = new Set([points[0], points[points.length - 1]]);
  for (let start = 0; start < points.length; start += length) {
    const run = points.slice(start, start + length).sort((a, b) => a.value - b.value);
    kept.add(run[0]).add(run[run.length - 1]);
  }
  return points.filter((point) => kept.has(point));
}

export function runningMean(points: readonly Point[]): Point[] {
  let sum = 0;
  return points.map(({ frame, value }, index) => {
    sum += value;
    return { frame, value: sum / (index + 1) };
  });
}

/** A line over the frames. `level` adds a mean with a band of its correlated error. */
export function seriesPlot(caption: string, all: readonly Point[], level?: Estimate): Content {
  if (all.length < 2) return false;
  const points = thinned(all);
  const band = level ? [level.mean + level.correlatedError, level.mean - level.correlatedError] : [];
  const x = axisOf([points[0].frame, points[points.length - 1].frame], LEFT, RIGHT, 1);
  const y = axisOf([...points.map(({ value }) => value), ...band], BOTTOM, TOP);
  const places = points.map(({ frame, value }) => [x.place(frame), y.place(value)]);
  const [upper, lower] = band.map(y.place);
  return figureOf(caption, WIDTH, HEIGHT, [
    y.ticks.map(
      ({ at, label }) => html`<path class="grid" d="M${LEFT} ${at}H${RIGHT}"/>
<text class="end" x="${LEFT - 6}" y="${at + 4}">${label}</text>`,
    ),
    x.ticks.map(({ at, label }) => html`<text class="middle" x="${at}" y="${BOTTOM + 16}">${label}</text>`),
    html`<path class="axis" d="M${LEFT} ${BOTTOM}H${RIGHT}"/>
<text class="middle" x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 4}">Frame</text>`,
    level &&
      html`<path class="band" d="M${LEFT} ${upper}H${RIGHT}V${lower}H${LEFT}z"/>
<path class="level" d="M${LEFT} ${y.place(level.mean)}H${RIGHT}"/>`,
    html`<polyline class="series" points="${places.map(([left, top]) => html`${left},${top} `)}"/>`,
    all.length <= MOST_DOTS &&
      places.map(([left, top]) => html`<circle class="low" cx="${left}" cy="${top}" r="2.5"/>`),
  ]);
}
