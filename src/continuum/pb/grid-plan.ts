// The grids of a job: one around everything, and perhaps a finer one around a site.
import { InputError } from '../../../core/errors.js';
import { type Box, boundingBox, sidesOf, widen } from '../../../grids/box.js';
import { boxOf, type Grid, nodeCount } from '../../../grids/grid.js';
import { type Vector, vectorOf } from '../../../grids/vector.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';
import { evenAxis } from './axes.js';
import { chooseGrid, type Domain } from './choose-grid.js';
import { type FineGridSettings, fineGridOptions } from './focus-options.js';
import { predictBytes, requireMemory } from './memory.js';
import { endingsOf, type PoissonSettings } from './options.js';

export interface Focus {
  /** The site with its margin. It may reach beyond the coarse grid. */
  readonly box: Box;
  /** The part of `box` that lies among the coarse grid's even nodes. */
  readonly domain: Domain;
}

export interface GridPlan {
  readonly domain: Domain;
  readonly focus?: Focus;
}

export type PlanSettings = PoissonSettings & FineGridSettings;

/** Multigrid needs this many nodes along each axis. */
const LEAST_NODES = 6;

/** Lays nodes at whole steps from `anchor`. There is no focus if `box` misses the coarse grid. */
function focusWithin({ grid, axes }: Domain, box: Box, anchor: Vector, spacing: number): Focus | undefined {
  const { low, high } = boxOf(grid);
  // Interpolation reads one node beyond the cell of each point.
  const inset = (axis: number) => (Math.max(axes[axis].layers, 1) + 1e-6) * grid.spacing;
  const steps = (at: number, axis: number) => (at - anchor[axis]) / spacing;
  const first = vectorOf((axis) => Math.ceil(steps(Math.max(box.low[axis] - spacing, low[axis] + inset(axis)), axis)));
  const last = vectorOf((axis) =>
    Math.floor(steps(Math.min(box.high[axis] + spacing, high[axis] - inset(axis)), axis)),
  );
  const shape = vectorOf((axis) => last[axis] - first[axis] + 1);
  if (Math.min(...shape) < LEAST_NODES) return undefined;
  const origin = vectorOf((axis) => anchor[axis] + spacing * first[axis]);
  return { box, domain: { grid: { shape, origin, spacing }, axes: shape.map(evenAxis), outside: 'coarse', margin: 0 } };
}

/** Grids that hold `whole`, and so any part of it. `site` is the box around the centres of the atoms to focus on. */
export function planGrids(whole: Spheres, settings: PlanSettings, site?: Box): GridPlan {
  const domain = chooseGrid(whole, settings);
  if (!site) return { domain };
  const { spacing, origin } = domain.grid;
  const { focusSpacing = spacing / 2, focusMargin = fineGridOptions.focusMargin.default } = settings;
  if (focusSpacing >= spacing)
    throw new InputError(`--focus-spacing ${focusSpacing} must be finer than the grid's spacing, ${spacing} Å`);
  return { domain, focus: focusWithin(domain, widen(site, focusMargin), origin, focusSpacing) };
}

/** By default, a part gets grids of its own size if that leaves at most this share of the nodes. */
const WORTH_CROPPING = 1 / 3;

/**
 * For a small part in free space, the same nodes without those far from it, which leaves the grid's error as it is.
 * A part that has left the membrane of the whole gets its own ending too.
 */
export function cropPlan(plan: GridPlan, part: Spheres, settings: PoissonSettings, worth = WORTH_CROPPING): GridPlan {
  if (endingsOf(settings).some((ending) => ending !== 'free')) return plan;
  const { grid, margin } = plan.domain;
  const { spacing } = grid;
  const own = chooseGrid(part, { ...settings, spacing, margin: margin + 2 * spacing });
  const isSmall = nodeCount(own.grid.shape) <= worth * nodeCount(grid.shape);
  if (!isSmall && own.outside === plan.domain.outside) return plan;
  const steps = (axis: number) => Math.round((own.grid.origin[axis] - grid.origin[axis]) / spacing);
  const origin = vectorOf((axis) => grid.origin[axis] + spacing * steps(axis));
  const domain = { ...own, grid: { ...own.grid, origin } };
  const { focus } = plan;
  return { domain, focus: focus && focusWithin(domain, focus.box, grid.origin, focus.domain.grid.spacing) };
}

/** Refuses grids that cannot fit, and names a spacing that can. */
export function requirePlanMemory(
  workspace: Workspace,
  whole: Spheres,
  plan: GridPlan,
  settings: PoissonSettings,
): void {
  const available = workspace.availableBytes;
  const coarseBytes = (grid: Grid) => predictBytes(whole, grid, settings, false);
  const { domain, focus } = plan;
  requireMemory(available, domain.grid, (spacing) => coarseBytes(chooseGrid(whole, { ...settings, spacing }).grid));
  if (!focus) return;
  const { grid } = focus.domain;
  const sides = sidesOf(boxOf(grid));
  // A solute fills about half of its box.
  const share = Math.min(1, (2 * nodeCount(sides)) / nodeCount(sidesOf(boundingBox(whole.positions, whole.radii))));
  const fineBytes = (spacing: number) => {
    const shape = vectorOf((axis) => sides[axis] / spacing + 1);
    return predictBytes(whole, { ...grid, shape, spacing }, settings, false, share);
  };
  requireMemory(available - coarseBytes(domain.grid), grid, fineBytes, '--focus-spacing');
}
