import { boundingBox, sidesOf, widen } from '../../../grids/box.js';
import { type Grid, gridAround, nodeCount } from '../../../grids/grid.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';
import { boundaryOffset } from '../boundary.js';
import { ionLayer } from './medium.js';
import type { PoissonSettings } from './options.js';

/** Å. */
const STANDARD_SPACING = 0.5;
/** A grid of this many nodes is solved in less time than Node takes to start, so smaller solutes get finer grids. */
const CHEAP_NODES = 64 ** 3;
/** Å. So little is enough because the energy is corrected for the error of the boundary values. */
const STANDARD_MARGIN = 3;
/** The boundary and the layer inside it must lie clear of the surface and of the ion-exclusion layer. */
const CLEAR_LAYERS = 3;

/** Rounded down to two digits. */
const tidy = (spacing: number) => {
  const scale = 10 ** (1 - Math.floor(Math.log10(spacing)));
  return Math.floor(spacing * scale) / scale;
};

export interface GridChoice {
  readonly grid: Grid;
  /** Å, beyond the dielectric boundary. */
  readonly margin: number;
}

export function chooseGrid({ positions, radii }: Spheres, settings: PoissonSettings): GridChoice {
  const solute = widen(boundingBox(positions, radii), boundaryOffset(settings));
  const standardMargin = Math.min(STANDARD_MARGIN, Math.max(...sidesOf(solute)));
  const standardVolume = nodeCount(sidesOf(widen(solute, standardMargin)));
  const spacing = settings.spacing ?? Math.min(STANDARD_SPACING, tidy(Math.cbrt(standardVolume / CHEAP_NODES)));
  const margin = Math.max(settings.margin ?? standardMargin, ionLayer(settings) + CLEAR_LAYERS * spacing);
  return { grid: gridAround(widen(solute, margin), spacing), margin };
}
