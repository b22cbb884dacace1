import { addScaled, cross, scale, type Vector } from '../grids/vector.js';
import type { Records } from '../kernels/generated/module.js';
import type { SphereUnion } from './sphere-union.js';

export type Sphere = Records['Sphere'];
export type Arc = Records['Arc'];

/** The records of a union as objects. */
export interface Patches {
  readonly spheres: readonly Sphere[];
  readonly arcs: readonly Arc[];
}

export function readPatches(union: SphereUnion): Patches {
  return {
    spheres: Array.from(union.order, (_, index) => union.spheres.get(index)),
    arcs: Array.from({ length: union.arcCount }, (_, index) => union.arcs.get(index)),
  };
}

export const arcIndicesOf = (sphere: Sphere): number[] =>
  Array.from({ length: sphere.arcCount }, (_, offset) => sphere.firstArc + offset);

/** The arcs that are not filled, in an order that does not depend on the threads. */
export const openArcs = ({ spheres, arcs }: Patches): Arc[] =>
  spheres.flatMap(arcIndicesOf).flatMap((index) => (arcs[index].filled ? [] : arcs[index]));

export const centerOfSphere = (sphere: Sphere): Vector => [sphere.x, sphere.y, sphere.z];
export const axisOf = (arc: Arc): Vector => [arc.axisX, arc.axisY, arc.axisZ];
export const middleOf = (arc: Arc): Vector => [arc.middleX, arc.middleY, arc.middleZ];

/** The unit vector from the sphere's centre to the arc's start (−1), midpoint (0) or end (1). */
export function directionOnArc(arc: Arc, place: -1 | 0 | 1): Vector {
  const middle = middleOf(arc);
  const radial =
    place === 0 ? middle : addScaled(scale(middle, arc.halfCosine), cross(axisOf(arc), middle), place * arc.halfSine);
  return addScaled(scale(axisOf(arc), arc.cosine), radial, arc.sine);
}

/** The arc's term in ∫ u dΩ over its patch, where u is the unit normal. */
export function momentOfArc(arc: Arc): Vector {
  const axial = scale(axisOf(arc), -arc.sine * arc.sine * arc.halfAngle);
  return addScaled(axial, middleOf(arc), arc.cosine * arc.sine * arc.halfSine);
}
