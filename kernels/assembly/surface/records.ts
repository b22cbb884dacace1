import { Cells } from '../grid/cells';

/** An atom's sphere, enlarged by the probe radius, and the part of it that no other sphere covers. */
@unmanaged
export class Sphere {
  x: f64;
  y: f64;
  z: f64;
  radius: f64;
  /** Of the exposed part: its solid angle, and the integral of the unit normal over that angle. */
  solidAngle: f64;
  momentX: f64;
  momentY: f64;
  momentZ: f64;
  /** 0 if the sphere is buried. */
  exposed: i32;
  /** 1 for a sphere without arcs that floats in a filled cavity. */
  filled: i32;
  firstArc: i32;
  arcCount: i32;
  firstCapGroup: i32;
  capGroupCount: i32;
  /** 1 if one other sphere holds it. It then takes no part at all. */
  swallowed: i32;
  padding: i32;
}

/** The directions u on a unit sphere with u·axis > cosine. */
@unmanaged
export class Cap {
  axisX: f64;
  axisY: f64;
  axisZ: f64;
  cosine: f64;
  sine: f64;
  /** The sphere that covers the cap. */
  owner: i32;
  padding: i32;
}

/** A stretch of a cap's rim that no other cap covers. It runs anticlockwise about the axis. */
@unmanaged
export class Arc {
  axisX: f64;
  axisY: f64;
  axisZ: f64;
  cosine: f64;
  sine: f64;
  /** The unit vector from the rim's centre to the arc's midpoint. */
  middleX: f64;
  middleY: f64;
  middleZ: f64;
  halfAngle: f64;
  halfCosine: f64;
  halfSine: f64;
  /** This arc's term in the boundary integral for the solid angle of the exposed part. */
  solidAngle: f64;
  sphere: i32;
  neighbor: i32;
  /** The owners of the caps that end the arc; −1 for a whole circle. */
  startOwner: i32;
  endOwner: i32;
  /** 1 if the arc lines a filled cavity. */
  filled: i32;
  padding: i32;
}

/** A union of spheres with its exposed patches and arcs. */
@unmanaged
export class SphereUnion {
  probeRadius: f64;
  largestRadius: f64;
  count: i32;
  spheres: usize;
  cells: Cells;
  arcs: usize;
  /** The caps of exposed spheres in single precision, four to a group: axis x, y, z, cosine. */
  capGroups: usize;
}

// @inline
export function sphereAt(union: SphereUnion, index: i32): Sphere {
  return changetype<Sphere>(union.spheres + <usize>index * offsetof<Sphere>());
}

// @inline
export function capAt(caps: usize, index: i32): Cap {
  return changetype<Cap>(caps + <usize>index * offsetof<Cap>());
}

// @inline
export function arcAt(arcs: usize, index: i32): Arc {
  return changetype<Arc>(arcs + <usize>index * offsetof<Arc>());
}
