import { InputError } from '../core/errors.js';
import { type Grid, gridRecord, nodeCount } from '../grids/grid.js';
import { vectorOf } from '../grids/vector.js';
import type { KernelRecord } from '../kernels/pointers.js';
import { RecordArray } from '../kernels/records.js';
import { countsToOffsets } from '../kernels/tasks.js';
import type { Workspace } from '../kernels/workspace.js';
import { findCavities } from './cavities.js';
import { buildSphereUnion, type Spheres, type SphereUnion } from './sphere-union.js';

/** The surface that a probe traces as it rolls over spheres. A probe of radius 0 gives their union. */
export interface ExcludedSurface {
  readonly union: SphereUnion;
  /** Whether the union has patches marked as filled. */
  readonly filling: boolean;
}

/** A surface as a grid sees it. */
export interface GridCut {
  /** 0 at solute nodes. At solvent nodes 1 + 254·s, where s is the share of the node's cell beyond the layer. */
  readonly marks: Uint8Array;
  /** The edges with solute at one end only, each as 8·(solute node) + 2·axis + (1 if the solvent node lies below). */
  readonly edges: Int32Array;
  /** How much of each such edge is solute. */
  readonly fractions: Float32Array;
}

/** Å. Points in a cube of about this side share one list of nearby atoms and arcs. */
const BLOCK_SIDE = 2;
const BLOCKS_PER_REGION = 4;
const SCRATCH_BYTES_PER_ITEM = 208;
const MAX_REGION_ITEMS = 2 ** 19;

export function buildExcludedSurface(
  workspace: Workspace,
  spheres: Spheres,
  { probeRadius, fillCavities }: { probeRadius: number; fillCavities: boolean },
): ExcludedSurface {
  const union = buildSphereUnion(workspace, spheres, probeRadius);
  return { union, filling: fillCavities && findCavities(workspace, union, true) > 0 };
}

/** Runs `job`, again with more room as long as a region holds more atoms or arcs than there is room for. */
export function searchSurface(
  workspace: Workspace,
  surface: ExcludedSurface,
  job: (search: KernelRecord<'SurfaceSearch'>) => void,
) {
  for (let room = 2048; room <= MAX_REGION_ITEMS; room *= 4) {
    const crowded = workspace.temporary((attempt) => {
      const scratch = attempt.scratch(SCRATCH_BYTES_PER_ITEM * room);
      const filling = Number(surface.filling);
      const search = attempt.record('SurfaceSearch', {
        union: surface.union.record,
        filling,
        room,
        crowded: 0,
        scratch,
      });
      job(search);
      return new RecordArray('SurfaceSearch', search).read(0, 'crowded');
    });
    if (!crowded) return;
  }
  throw new InputError('the atoms are too crowded to trace their surface: are coordinates and radii both in Å?');
}

/** `layer` is a thickness around the spheres, in Å, that the marks of solvent nodes report on. */
export function cutGrid(workspace: Workspace, surface: ExcludedSurface, grid: Grid, layer = 0): GridCut {
  const side = Math.min(Math.max(Math.round(BLOCK_SIDE / grid.spacing), 1), 8);
  const regions = nodeCount(vectorOf((axis) => Math.ceil(grid.shape[axis] / (BLOCKS_PER_REGION * side))));
  const frame = gridRecord(workspace, grid, surface.union.center);
  const marks = workspace.array(Uint8Array, nodeCount(grid.shape));
  searchSurface(workspace, surface, (search) => workspace.run('markNodes', regions, search, frame, side, layer, marks));

  const offsets = workspace.array(Int32Array, regions + 1);
  workspace.run('countCutEdges', regions, frame, side, marks, offsets);
  const edges = workspace.array(Int32Array, countsToOffsets(offsets));
  const fractions = workspace.array(Float32Array, edges.length);
  searchSurface(workspace, surface, (search) =>
    workspace.run('crossCutEdges', regions, search, frame, side, marks, offsets, edges, fractions),
  );
  return { marks, edges, fractions };
}

/** 1 for each point that lies inside the surface. */
export function containsPoints(workspace: Workspace, surface: ExcludedSurface, points: Float64Array): Uint8Array {
  const { center } = surface.union;
  return workspace.temporary((scratch) => {
    const centered = scratch.array(
      Float64Array,
      points.map((value, index) => value - center[index % 3]),
    );
    const marks = scratch.array(Uint8Array, points.length / 3);
    searchSurface(scratch, surface, (search) => scratch.run('markPoint', marks.length, search, centered, marks));
    return marks.slice();
  });
}
