// Exact areas, and volumes by the divergence theorem: V = ⅓ ∮ x·n dA, patch by patch.
import { addScaled, dot } from '../grids/vector.js';
import type { Workspace } from '../kernels/workspace.js';
import {
  type Arc,
  arcIndicesOf,
  axisOf,
  centerOfSphere,
  middleOf,
  momentOfArc,
  openArcs,
  readPatches,
  type Sphere,
} from './arcs.js';
import { measureConcavePatches } from './concave-patches.js';
import type { SphereUnion } from './sphere-union.js';

export interface Measures {
  /** Å². */
  area: number;
  /** Å³. */
  volume: number;
}

/** The part of a sphere's surface that is exposed and not filled: its solid angle, and ∫ c·n over that angle. */
function openPatch(sphere: Sphere, arcs: readonly Arc[]): { solidAngle: number; offset: number } {
  if (sphere.arcCount === 0) return { solidAngle: sphere.filled ? 0 : sphere.solidAngle, offset: 0 };
  const patch = { solidAngle: 0, offset: 0 };
  for (const arc of arcIndicesOf(sphere).map((index) => arcs[index])) {
    if (arc.filled) continue;
    patch.solidAngle += arc.solidAngle;
    patch.offset += dot(centerOfSphere(sphere), momentOfArc(arc));
  }
  return patch;
}

/** Adds the saddle that the probe sweeps between two atoms while its centre follows `arc`. */
function addSaddle(total: Measures, arc: Arc, spheres: readonly Sphere[], probe: number): void {
  const sphere = spheres[arc.sphere];
  const axis = axisOf(arc);
  const ring = sphere.radius * arc.sine;
  const center = addScaled(centerOfSphere(sphere), axis, sphere.radius * arc.cosine);
  // On the probe's meridian, the point at angle ψ lies ring − probe·cos ψ from the axis, at height probe·sin ψ.
  const [first, last] = [sphere, spheres[arc.neighbor]].map((end) =>
    Math.atan2(dot(addScaled(centerOfSphere(end), center, -1), axis), ring),
  );
  // A probe that reaches across the axis cuts its own saddle in two.
  const cusp = ring < probe ? Math.acos(ring / probe) : 0;
  for (const [from, to] of [
    [first, Math.min(last, -cusp)],
    [Math.max(first, cusp), last],
  ]) {
    if (to <= from) continue;
    const change = (primitive: (angle: number) => number) => primitive(to) - primitive(from);
    const plain = change((angle) => ring * angle - probe * Math.sin(angle));
    const radial = change((angle) => ring * Math.sin(angle) - probe * (angle / 2 + Math.sin(2 * angle) / 4));
    const axial = change((angle) => -ring * Math.cos(angle) - (probe * Math.sin(angle) ** 2) / 2);
    const swept = arc.halfAngle * (ring * radial - probe * plain - dot(center, axis) * axial);
    total.area += 2 * arc.halfAngle * probe * plain;
    total.volume += (2 * probe * (swept + arc.halfSine * dot(center, middleOf(arc)) * radial)) / 3;
  }
}

/** Also adds to `areas` each sphere's part of the excluded area. */
function measure(workspace: Workspace, union: SphereUnion, areas: Float64Array) {
  const patches = readPatches(union);
  const { probeRadius } = union;
  const accessible = { area: 0, volume: 0 };
  const excluded =
    probeRadius > 0 ? measureConcavePatches(workspace, patches, probeRadius, areas) : { area: 0, volume: 0 };
  for (const [index, sphere] of patches.spheres.entries()) {
    const { solidAngle, offset } = openPatch(sphere, patches.arcs);
    areas[index] += (sphere.radius - probeRadius) ** 2 * solidAngle;
    for (const [total, radius] of [
      [accessible, sphere.radius],
      [excluded, sphere.radius - probeRadius],
    ] as const) {
      total.area += radius ** 2 * solidAngle;
      total.volume += (radius ** 2 * (offset + radius * solidAngle)) / 3;
    }
  }
  for (const arc of openArcs(patches)) {
    if (probeRadius === 0 || arc.neighbor <= arc.sphere) continue;
    const before = excluded.area;
    addSaddle(excluded, arc, patches.spheres, probeRadius);
    for (const sphere of [arc.sphere, arc.neighbor]) areas[sphere] += (excluded.area - before) / 2;
  }
  return { accessible, excluded };
}

/** Of the union itself, and of the surface that its probe excludes. Filled cavities count as inside. */
export function measureSurfaces(
  workspace: Workspace,
  union: SphereUnion,
): { accessible: Measures; excluded: Measures } {
  return measure(workspace, union, new Float64Array(union.order.length));
}

/** The excluded area of each of the `count` given spheres, Å². Those that the probe touches share its patch equally. */
export function excludedAreas(workspace: Workspace, union: SphereUnion, count: number): Float64Array {
  const sorted = new Float64Array(union.order.length);
  measure(workspace, union, sorted);
  const areas = new Float64Array(count);
  for (const [slot, index] of union.order.entries()) areas[index] = sorted[slot];
  return areas;
}
