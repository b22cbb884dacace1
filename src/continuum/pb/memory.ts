import { CalculationError } from '../../../core/errors.js';
import { type Grid, nodeCount } from '../../../grids/grid.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';
import { ionicStrength } from '../../molecule/ions.js';
import { boundarySpheres } from '../boundary.js';
import { gridOptions, isOneSolve, isSecondOrder, type PoissonSettings } from './options.js';

// Bytes, counted from the arrays that a solve holds at its peak and rounded up.
const PER_NODE = 22;
const PER_NODE_WITH_SALT = 25;
const PER_NODE_IN_GENERAL = 85;
const PER_CUT_EDGE = 420;
const PER_EDGE_OF_ROWS = 1500;
const PER_NODE_WITH_ROWS = 125;
const PER_ATOM = 2200;
const PER_SOLUTE_NODE_OF_MAP = 44;
const FIXED = 8 * 2 ** 20;

/** What a job keeps in the arena at its peak, in bytes. With `share`, the grid holds only that part of the surface. */
export function predictBytes(
  atoms: Spheres,
  grid: Grid,
  settings: PoissonSettings,
  withMap: boolean,
  share = 1,
): number {
  const { radii } = boundarySpheres(atoms, settings);
  let area = 0;
  let volume = 0;
  for (const radius of radii) {
    area += 4 * Math.PI * radius ** 2;
    volume += (4 / 3) * Math.PI * radius ** 3;
  }
  // Of its atoms' area, a large protein exposes a tenth to a probe and a quarter without one; a lone atom all.
  const buried = settings.surface === 'excluded' && settings.probeRadius >= 1 ? 0.9 : 0.75;
  const exposed = Math.min(1, 1 - buried + radii.length ** (-1 / 3));
  const cutEdges = (1.5 * share * exposed * area) / grid.spacing ** 2;
  const nodes = nodeCount(grid.shape);
  const map = withMap ? PER_SOLUTE_NODE_OF_MAP * Math.min(volume / grid.spacing ** 3, nodes) : 0;
  const inOneSolve = ionicStrength(settings) > 0 ? PER_NODE_WITH_SALT : PER_NODE;
  const perNode = isOneSolve(settings)
    ? inOneSolve
    : isSecondOrder(settings)
      ? PER_NODE_WITH_ROWS
      : PER_NODE_IN_GENERAL;
  const perEdge = isSecondOrder(settings) ? PER_EDGE_OF_ROWS : PER_CUT_EDGE;
  return FIXED + perNode * nodes + perEdge * cutEdges + PER_ATOM * radii.length + map;
}

const gibibytes = (bytes: number) => `${Number((bytes / 2 ** 30).toPrecision(3))} GiB`;

/** Refuses a job that cannot fit, and names a spacing that can. `bytesAt` predicts the job at a spacing. */
export function requireMemory(
  available: number,
  grid: Grid,
  bytesAt: (spacing: number) => number,
  flag = '--spacing',
): void {
  const needed = bytesAt(grid.spacing);
  if (needed <= available) return;
  let advice = 'no spacing would fit: check for atoms or points far from the rest, or solve a part of the solute';
  for (let hundredths = Math.ceil(100 * grid.spacing); gridOptions.spacing.accepts(hundredths / 100); hundredths++) {
    // A little is kept back, since the free memory may change before the next run.
    if (bytesAt(hundredths / 100) > 0.95 * available) continue;
    advice = `${flag} ${hundredths / 100} would fit`;
    break;
  }
  throw new CalculationError(
    `not enough memory: a grid of ${grid.shape.join(' × ')} nodes at ${grid.spacing} Å needs about ` +
      `${gibibytes(needed)}, and ${gibibytes(available)} can be had; ${advice}`,
  );
}
