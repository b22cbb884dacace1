// Where the probe rests on three atoms it leaves a spherical triangle, less what other resting probes cut from it.
import { NeighborSearch } from '../grids/neighbor-search.js';
import { addScaled, cross, dot, length, normalize, scale, subtract, type Vector } from '../grids/vector.js';
import type { Workspace } from '../kernels/workspace.js';
import { centerOfSphere, directionOnArc, openArcs, type Patches } from './arcs.js';
import { patchBytes } from './sphere-union.js';

interface Vertex {
  readonly position: Vector;
  /** From the probe to each of its three atoms. */
  readonly toAtoms: readonly Vector[];
  readonly spheres: readonly number[];
}

interface Cap {
  readonly axis: Vector;
  readonly cosine: number;
}

/** Å. Probes nearer than this are one, and rounding would decide the plane between them. */
const SAME_PROBE = 1e-11;

/** Each vertex once: from the arc of its two lowest spheres. */
function verticesOf(patches: Patches): Vertex[] {
  const { spheres } = patches;
  return openArcs(patches).flatMap((arc) =>
    ([-1, 1] as const).flatMap((end) => {
      const third = end < 0 ? arc.startOwner : arc.endOwner;
      if (!(arc.sphere < arc.neighbor && arc.neighbor < third)) return [];
      const position = addScaled(
        centerOfSphere(spheres[arc.sphere]),
        directionOnArc(arc, end),
        spheres[arc.sphere].radius,
      );
      const touched = [arc.sphere, arc.neighbor, third];
      const toAtoms = touched.map((index) => subtract(centerOfSphere(spheres[index]), position));
      return { position, toAtoms, spheres: touched };
    }),
  );
}

/** The three hemispheres that lie outside the triangle. */
function sidesOf({ toAtoms: [a, b, c] }: Vertex): Cap[] {
  const outward = dot(cross(a, b), c) > 0 ? -1 : 1;
  return [cross(a, b), cross(b, c), cross(c, a)].map((normal) => ({
    axis: scale(normalize(normal), outward),
    cosine: 0,
  }));
}

function capsOf(vertex: Vertex, others: readonly Vertex[], probe: number): Cap[] {
  const offsets = others.map((other) => subtract(other.position, vertex.position));
  const cuts = offsets.filter((offset) => length(offset) > SAME_PROBE && length(offset) < 2 * probe);
  return [
    ...sidesOf(vertex),
    ...cuts.map((offset) => ({ axis: normalize(offset), cosine: length(offset) / (2 * probe) })),
  ];
}

/** Their area, and their terms in the volume. A third of each area is added to each of its spheres in `areas`. */
export function measureConcavePatches(workspace: Workspace, patches: Patches, probe: number, areas: Float64Array) {
  const vertices = verticesOf(patches);
  const search = new NeighborSearch(2 * probe, vertices.length);
  for (const [index, vertex] of vertices.entries()) search.add(index, vertex.position);
  const neighbors = vertices.map((vertex) => search.within(vertex.position, 2 * probe));
  const room = 3 + neighbors.reduce((most, list) => Math.max(most, list.length), 0);

  return workspace.temporary((scratch) => {
    const [patch, capRecords] = [scratch.records('Sphere', 1), scratch.records('Cap', room + 1)];
    const [arcs, work] = [
      scratch.array(Uint8Array, patchBytes(room).arcs),
      scratch.array(Uint8Array, patchBytes(room).work),
    ];
    const total = { area: 0, volume: 0 };
    for (const [index, vertex] of vertices.entries()) {
      const caps = capsOf(
        vertex,
        Array.from(neighbors[index], (other) => vertices[other]),
        probe,
      );
      for (const [
        owner,
        {
          axis: [axisX, axisY, axisZ],
          cosine,
        },
      ] of caps.entries()) {
        capRecords.set(owner, { axisX, axisY, axisZ, cosine, sine: Math.sqrt(1 - cosine ** 2), owner, padding: 0 });
      }
      scratch.call('exposePatch', patch.view, capRecords.view, caps.length, arcs, work);
      const { solidAngle, momentX, momentY, momentZ } = patch.get(0);
      total.area += probe ** 2 * solidAngle;
      for (const sphere of vertex.spheres) areas[sphere] += (probe ** 2 * solidAngle) / 3;
      // The normal points toward the probe's centre.
      total.volume -= (probe ** 2 * (dot(vertex.position, [momentX, momentY, momentZ]) + probe * solidAngle)) / 3;
    }
    return total;
  });
}
