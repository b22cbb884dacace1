// Smooth particle mesh Ewald (Essmann et al. 1995; Sagui et al. 2004). Two sets of sources are the real and imaginary parts of one mesh.
// Terms are 1; x, y, z; xx, xy, xz, yy, yz, zz; xxx and so on, as moments or as derivatives.

@unmanaged
export class ParticleMesh {
  nx: i32;
  ny: i32;
  nz: i32;
  order: i32;
  sites: i32;
  /** i32: the first node of each site's splines on each axis. */
  corners: usize;
  /** For each site, axis and node of the spline: its weight, with three derivatives. */
  splines: usize;
  /** i32: the sites by their first plane, and where those of each plane start. */
  sorted: usize;
  planeStarts: usize;
  /** 20 × 20: from derivatives along the mesh to Cartesian ones. */
  toCartesian: usize;
  /** Ten terms for each site, as factors on the derivatives along the mesh. */
  moments: usize;
  /** By z, x and y. */
  spectrum: usize;
  /** By x, z and y: the factor from sources to potentials. */
  influence: usize;
  /** By z, y and x, with `order` − 1 rows and columns repeated. */
  potentials: usize;
  /** For the axes in turn, and each of their k: cos and sin of 2πk/n; and the factor that undoes the splines. */
  roots: usize;
  corrections: usize;
  /** For each thread, two areas of `areaBytes`. */
  scratch: usize;
  areaBytes: i32;
}

export const TERMS = 20;
export const MOMENT_BYTES: usize = 160;

/** The first term of a degree. */
// @inline
export function firstTerm(degree: i32): i32 {
  return (degree * (degree + 1) * (degree + 2)) / 6;
}

/** How often a term below the third degree occurs in its tensor. */
// @inline
export function multiplicityOf(term: i32): f64 {
  return term === 5 || term === 6 || term === 8 ? 2 : 1;
}

// @inline
export function splineOf(mesh: ParticleMesh, site: i32, axis: i32): usize {
  return mesh.splines + 32 * <usize>mesh.order * <usize>(3 * site + axis);
}

/** The weight of a node in one derivative of a spline, in both lanes. */
// @inline
export function weightOf(spline: usize, node: i32, derivative: i32): v128 {
  return v128.load64_splat(spline + 32 * <usize>node + 8 * <usize>derivative);
}

// @inline
export function termAt(values: usize, term: i32): v128 {
  return v128.load(values + 16 * <usize>term);
}
