import { CalculationError, InputError } from '../../../core/errors.js';
import { type Box, boundingBox, centerOf, sidesOf, widen } from '../../../grids/box.js';
import { type Grid, nodeCount } from '../../../grids/grid.js';
import { vectorOf } from '../../../grids/vector.js';
import { shapeOf } from '../../../solvers/stencil/conductances.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';
import { ionicStrength } from '../../molecule/ions.js';
import { slabOf } from '../../molecule/membrane.js';
import { inverseDebyeLength } from '../../molecule/solvent.js';
import { ionLayer } from '../boundary.js';
import { evenAxis, FITTED_EDGES, type GridAxis, gradedAxis, periodicAxis, walledAxis } from './axes.js';
import { cellSidesOf, endingsOf, hasFarField, type PoissonSettings, surfaceReach } from './options.js';

/** Å. */
export const STANDARD_SPACING = 0.5;
/** A grid of this many nodes is solved in less time than Node takes to start, so smaller solutes get finer grids. */
const CHEAP_NODES = 64 ** 3;
/** Å. So little is enough because the energy is corrected for the boundary values, or graded layers follow. */
const STANDARD_MARGIN = 3;
/** Å from the solute to a conductor, or to the side of a periodic cell. */
export const BOX_MARGIN = 10;
/** The boundary and the layer inside it must lie clear of the surface and of the ion-exclusion layer. */
const CLEAR_LAYERS = 3;
/** Far more than memory allows. It keeps the axes themselves cheap to plan. */
const MAX_SIDE_NODES = 30_000;

/** Rounded down to two digits. */
const tidy = (spacing: number) => {
  const scale = 10 ** (1 - Math.floor(Math.log10(spacing)));
  return Math.floor(spacing * scale) / scale;
};

/** A grid, and how it ends. */
export interface Domain {
  /** Has a node for each of those of `axes`, as if all were evenly spaced. */
  readonly grid: Grid;
  readonly axes: readonly GridAxis[];
  /** What holds the outermost nodes: the Debye-Hückel potential of the charges, 0, nothing, or a coarser solution. */
  readonly outside: 'far-field' | 'ground' | 'none' | 'coarse';
  /** Å, beyond the dielectric boundary. */
  readonly margin: number;
}

/** What must lie among the even nodes: the solute, and the membrane's thickness. */
function contentOf({ positions, radii }: Spheres, settings: PoissonSettings): Box {
  const { low, high } = widen(boundingBox(positions, radii), surfaceReach(settings));
  const { bottom = low[2], top = high[2] } = slabOf(settings) ?? {};
  return { low: [low[0], low[1], Math.min(low[2], bottom)], high: [high[0], high[1], Math.max(high[2], top)] };
}

/** The least gap from the solute to a wall or to the seam of a periodic cell, in Å. A probe must pass between images. */
const leastGap = (settings: PoissonSettings, spacing: number): number =>
  Math.max(ionLayer(settings), settings.probeRadius) + FITTED_EDGES * spacing;

/** How far free space goes on in graded layers, in Å: until the potential has died away. */
function reachOf(settings: PoissonSettings, sides: readonly number[]): number {
  const size = Math.max(...sides);
  const periodicAxes = endingsOf(settings).filter((ending) => ending === 'periodic').length;
  const kappa = inverseDebyeLength(settings);
  // Without salt, a neutral lattice fades exponentially if it is a plane, and as a power if it is a line.
  if (kappa === 0) return size * [1000, 10, 2][periodicAxes];
  const { bottom = 0, top = 0 } = slabOf(settings) ?? {};
  return Math.min(1e4 * size, Math.max(3.5 / kappa, top - bottom));
}

function outsideOf(settings: PoissonSettings): Domain['outside'] {
  const endings = endingsOf(settings);
  if (hasFarField(settings)) return 'far-field';
  if (endings.includes('conductor') || !endings.includes('periodic')) return 'ground';
  return endings.includes('free') && ionicStrength(settings) > 0 ? 'ground' : 'none';
}

export function chooseGrid(spheres: Spheres, settings: PoissonSettings): Domain {
  const content = contentOf(spheres, settings);
  const extents = sidesOf(content);
  const endings = endingsOf(settings);
  const outside = outsideOf(settings);
  const standardMargin = Math.min(STANDARD_MARGIN, Math.max(...extents));
  const boxSides = cellSidesOf(settings) ?? extents.map((extent) => extent + 2 * (settings.margin ?? BOX_MARGIN));
  const sidesWith = (margin: number) =>
    vectorOf((axis) => (endings[axis] === 'free' ? sidesOf(widen(content, margin))[axis] : boxSides[axis]));
  const cheapSpacing = tidy(Math.cbrt(nodeCount(sidesWith(standardMargin)) / CHEAP_NODES));
  const spacing = settings.spacing ?? Math.min(STANDARD_SPACING, cheapSpacing);
  const margin = Math.max(settings.margin ?? standardMargin, ionLayer(settings) + CLEAR_LAYERS * spacing);
  const sides = sidesWith(margin);
  if (Math.max(...sides) > MAX_SIDE_NODES * spacing) {
    throw new CalculationError(
      `not enough memory: the grid would span ${Math.max(...sides).toPrecision(3)} Å; ` +
        'no spacing would fit: check for atoms or points far from the rest, or solve a part of the solute',
    );
  }

  const axes = endings.map((ending, axis) => {
    const side = sides[axis] / spacing;
    if (ending === 'free') {
      if (outside === 'far-field') return evenAxis(Math.ceil(side) + 1);
      return gradedAxis(Math.ceil(side) + 1, reachOf(settings, sides) / spacing, outside === 'ground');
    }
    const needed = extents[axis] + 2 * leastGap(settings, spacing);
    if (sides[axis] >= needed) return ending === 'periodic' ? periodicAxis(side) : walledAxis(side);
    throw new InputError(
      `the ${ending} box is too small along ${'xyz'[axis]}: its side is ${sides[axis].toFixed(1)} Å, and ` +
        `${(Math.ceil(10 * needed) / 10).toFixed(1)} Å are needed for solvent to pass around the solute`,
    );
  });
  const shape = shapeOf(axes);
  const center = centerOf(content);
  const origin = vectorOf((axis) => center[axis] - (spacing * (shape[axis] - 1)) / 2);
  const gaps = sides.map((side, axis) => (endings[axis] === 'free' ? margin : (side - extents[axis]) / 2));
  return { grid: { shape, origin, spacing }, axes, outside, margin: Math.min(...gaps) };
}

/**
 * For a solute that moves in free space. Nodes lie at whole multiples of the spacing, so an atom that rests keeps its place
 * among them whatever the others do.
 */
export function chooseLatticeGrid(spheres: Spheres, settings: PoissonSettings): Domain {
  const centered = chooseGrid(spheres, settings);
  const { spacing } = centered.grid;
  const { grid, ...wider } = chooseGrid(spheres, { ...settings, spacing, margin: centered.margin + spacing / 2 });
  const origin = vectorOf((axis) => spacing * Math.round(grid.origin[axis] / spacing));
  return { ...wider, grid: { ...grid, origin } };
}
