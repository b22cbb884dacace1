// For near vertices, Galerkin's integrals of the layer potentials less what the fast sum makes of their lumps.
import { Cells, nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { sumLanes } from '../runtime/f32x4';
import { addF32, addF64, getF32, getF64, getI32, setI32 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import { dot3, length3, loadPoint, xOf, yOf, zOf } from '../runtime/vector3';
import {
  area,
  double0,
  doubleU,
  doubleV,
  integrateOther,
  integrateOwn,
  lookFrom,
  PANEL,
  PANEL_SCRATCH,
  single0,
  singleU,
  singleV,
} from './panel-integrals';

@unmanaged
export class NearVertices {
  count: i32;
  /** f64: the centre, the vector area and the area of each vertex's lump. */
  centers: usize;
  normals: usize;
  areas: usize;
  /** f64. Two vertices are near if they are within the mean of their reaches. */
  reaches: usize;
  largestReach: f64;
  cells: Cells;
  cellOrder: usize;
  /** i32: row r has the columns from `starts[r]` up to `starts[r + 1]`. */
  starts: usize;
}

@unmanaged
export class NearIntegrals {
  pairs: NearVertices;
  columns: usize;
  /** f32 for each pair. */
  doubles: usize;
  singles: usize;
  core: f32;
  panels: usize;
  triangles: usize;
  /** i32: the corners at vertex v are those from `cornerStarts[v]` up to the next in `corners`. */
  cornerStarts: usize;
  corners: usize;
  /** i32: the vertices in an order that keeps neighbours together, and the place of each in it. */
  order: usize;
  ranks: usize;
  plainRule: usize;
  polarRule: usize;
  polarGroups: i32;
  /** For each thread: 320 bytes, 36 for each vertex and 4 for each panel. */
  scratch: usize;
}

/** Counts each row into `starts`, or with `columns` lists it. */
export function listNearVertices(task: i32, tasks: i32, pairs: NearVertices, columns: usize): void {
  const end = firstOfTask(task + 1, tasks, pairs.count);
  for (let row = firstOfTask(task, tasks, pairs.count); row < end; row++) {
    const center = loadPoint(pairs.centers, row);
    const reach = getF64(pairs.reaches, row);
    let count = 0;
    searchCells(pairs.cells, xOf(center), yOf(center), zOf(center), (reach + pairs.largestReach) / 2 + 1e-3);
    while (nextRun(pairs.cells)) {
      for (let slot = runFirst(), last = runEnd(); slot < last; slot++) {
        const other = getI32(pairs.cellOrder, slot);
        const offset = f32x4.sub(center, loadPoint(pairs.centers, other));
        const limit = <f32>(reach + getF64(pairs.reaches, other)) / 2;
        if (dot3(offset, offset) > limit * limit) continue;
        if (columns) setI32(columns, getI32(pairs.starts, row) + count, other);
        count++;
      }
    }
    if (!columns) setI32(pairs.starts, row, count);
  }
}

function subtractLumps(near: NearIntegrals, row: i32): void {
  const pairs = near.pairs;
  const center = loadPoint(pairs.centers, row);
  const weight = <f32>getF64(pairs.areas, row);
  for (let pair = getI32(pairs.starts, row); pair < getI32(pairs.starts, row + 1); pair++) {
    const other = getI32(near.columns, pair);
    const offset = f32x4.sub(center, loadPoint(pairs.centers, other));
    const distance = max(length3(offset), near.core);
    addF32(
      near.doubles,
      pair,
      (-weight * dot3(offset, loadPoint(pairs.normals, other))) / (distance * distance * distance),
    );
    addF32(near.singles, pair, (-weight * <f32>getF64(pairs.areas, other)) / distance);
  }
}

// The thread's scratch: for each vertex the two layers of its function at the four seers, and marks of the present visit.
let layers: usize = 0;
let vertexVisits: usize = 0;
let panelVisits: usize = 0;
let visit = 0;

// @inline
function addLayers(vertex: i32, double: v128, single: v128): void {
  const at = layers + 32 * <usize>vertex;
  v128.store(at, f32x4.add(v128.load(at), double));
  v128.store(at, f32x4.add(v128.load(at, 16), single), 16);
}

/** Completes the layers of a vertex. Those of others that it touches on the way are cleared before they count. */
function integrateAround(near: NearIntegrals, vertex: i32, own: i32): void {
  for (let at = getI32(near.cornerStarts, vertex); at < getI32(near.cornerStarts, vertex + 1); at++) {
    const panel = getI32(near.corners, at) / 3;
    if (getI32(panelVisits, panel) === visit) continue;
    setI32(panelVisits, panel, visit);
    if (panel === own) integrateOwn(near.panels + <usize>panel * PANEL, near.polarRule, near.polarGroups);
    else integrateOther(near.panels + <usize>panel * PANEL);
    const corners = near.triangles + 12 * <usize>panel;
    addLayers(
      getI32(corners, 0),
      f32x4.sub(double0, f32x4.add(doubleU, doubleV)),
      f32x4.sub(single0, f32x4.add(singleU, singleV)),
    );
    addLayers(getI32(corners, 1), doubleU, singleU);
    addLayers(getI32(corners, 2), doubleV, singleV);
  }
}

/** Adds a panel's part to the rows of those of its corners that have a bit in `owned`. */
function addPanel(near: NearIntegrals, panel: i32, owned: i32): void {
  const starts = near.pairs.starts;
  lookFrom(near.panels + <usize>panel * PANEL, near.plainRule, ownScratch(near.scratch) + 16);
  const weights = area;
  visit++;
  for (let bits = owned; bits; bits &= bits - 1) {
    const row = getI32(near.triangles, 3 * panel + ctz(bits));
    for (let pair = getI32(starts, row); pair < getI32(starts, row + 1); pair++) {
      const at = layers + 32 * <usize>getI32(near.columns, pair);
      v128.store(at, f32x4.splat(0));
      v128.store(at, f32x4.splat(0), 16);
    }
  }
  const u = v128.load(near.plainRule);
  const v = v128.load(near.plainRule, 16);
  for (let bits = owned; bits; bits &= bits - 1) {
    const row = getI32(near.triangles, 3 * panel + ctz(bits));
    const test = f32x4.mul(
      weights,
      ctz(bits) === 1 ? u : ctz(bits) === 2 ? v : f32x4.sub(f32x4.splat(1), f32x4.add(u, v)),
    );
    for (let pair = getI32(starts, row); pair < getI32(starts, row + 1); pair++) {
      const vertex = getI32(near.columns, pair);
      if (getI32(vertexVisits, vertex) !== visit) integrateAround(near, vertex, panel);
      setI32(vertexVisits, vertex, visit);
      addF32(near.doubles, pair, <f32>sumLanes(f32x4.mul(test, v128.load(layers + 32 * <usize>vertex))));
      addF32(near.singles, pair, <f32>sumLanes(f32x4.mul(test, v128.load(layers + 32 * <usize>vertex, 16))));
    }
  }
}

/** A task fills the rows of a run of `order`. */
export function integrateNear(task: i32, tasks: i32, near: NearIntegrals): void {
  const count = near.pairs.count;
  const scratch = ownScratch(near.scratch);
  layers = scratch + 32 + PANEL_SCRATCH;
  vertexVisits = layers + 32 * <usize>count;
  panelVisits = vertexVisits + 4 * <usize>count;
  visit = load<i32>(scratch);
  const first = firstOfTask(task, tasks, count);
  const end = firstOfTask(task + 1, tasks, count);
  for (let rank = first; rank < end; rank++) {
    const row = getI32(near.order, rank);
    subtractLumps(near, row);
    for (let at = getI32(near.cornerStarts, row); at < getI32(near.cornerStarts, row + 1); at++) {
      const panel = getI32(near.corners, at) / 3;
      let owned = 0;
      let earliest = rank;
      for (let corner = 0; corner < 3; corner++) {
        const other = getI32(near.ranks, getI32(near.triangles, 3 * panel + corner));
        if (other < first || other >= end) continue;
        owned |= 1 << corner;
        earliest = min(earliest, other);
      }
      if (earliest === rank) addPanel(near, panel, owned);
    }
  }
  store<i32>(scratch, visit);
}

/** out += A x for the matrix with these entries, or for its transpose. Both vectors are f64. */
export function addNearProduct(
  pairs: NearVertices,
  columns: usize,
  entries: usize,
  transposed: i32,
  x: usize,
  out: usize,
): void {
  for (let row = 0; row < pairs.count; row++) {
    const end = getI32(pairs.starts, row + 1);
    const own = getF64(x, row);
    let sum = 0.0;
    if (transposed)
      for (let pair = getI32(pairs.starts, row); pair < end; pair++)
        addF64(out, getI32(columns, pair), own * getF32(entries, pair));
    else
      for (let pair = getI32(pairs.starts, row); pair < end; pair++)
        sum += getF64(x, getI32(columns, pair)) * getF32(entries, pair);
    addF64(out, row, sum);
  }
}
