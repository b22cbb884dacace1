// The unknown u is the reaction potential at solute nodes and the whole potential at solvent nodes. The Coulomb
// potential G of the charges in the solute's dielectric therefore enters on cut edges alone, as the straight line that
// has the interpolated value at the crossing and carries the exact flux.
import { addF32, getF32, getI32, setF32 } from '../runtime/memory';
import { dielectricOf, EdgePoints, Medium, soluteNode, solventNode } from './cut-edges';

/** The line's value at the solute node. */
// @inline
function coulombInside(medium: Medium, at: EdgePoints, coulomb: usize, edge: i32): f32 {
  return getF32(coulomb, getI32(at.ends, 2 * edge)) + getF32(medium.fractions, edge) * getF32(at.fluxExcess, edge);
}

// @inline
function coulombFlux(at: EdgePoints, coulomb: usize, edge: i32): f32 {
  const difference = getF32(coulomb, getI32(at.ends, 2 * edge)) - getF32(coulomb, getI32(at.ends, 2 * edge + 1));
  return difference + getF32(at.fluxExcess, edge);
}

// @inline
function fluxThrough(medium: Medium, at: EdgePoints, coulomb: usize, solution: usize, edge: i32): f32 {
  const inside = getF32(solution, soluteNode(medium, edge)) + coulombInside(medium, at, coulomb, edge);
  return dielectricOf(medium, edge) * (inside - getF32(solution, solventNode(medium, edge)));
}

/** Spreads over the solvent nodes of the cut edges what their flux of G lacks to `total`, which Gauss's law gives. */
export function balanceFluxes(medium: Medium, at: EdgePoints, coulomb: usize, total: f64, rhs: usize): void {
  let lack = total;
  for (let edge = 0; edge < medium.edgeCount; edge++) lack -= coulombFlux(at, coulomb, edge);
  const share = <f32>((lack * medium.soluteDielectric) / medium.edgeCount);
  for (let edge = 0; edge < medium.edgeCount; edge++) addF32(rhs, solventNode(medium, edge), share);
}

/** Adds the sources at the two ends of each cut edge. `coulomb` holds G at the node points. */
export function addJumpSources(medium: Medium, at: EdgePoints, coulomb: usize, rhs: usize): void {
  for (let edge = 0; edge < medium.edgeCount; edge++) {
    const flux = dielectricOf(medium, edge) * coulombInside(medium, at, coulomb, edge);
    addF32(rhs, soluteNode(medium, edge), medium.soluteDielectric * coulombFlux(at, coulomb, edge) - flux);
    addF32(rhs, solventNode(medium, edge), flux);
  }
}

/**
 * Sets the points' values to charges whose potential in the solute is the reaction potential. Each crossing gets the
 * induced charge. The nodes get a double layer that stands for all charge in the solvent, by Green's second identity.
 * They also take the share `onNodes` of the induced charge, split so that its centre stays at the crossing. `weights`
 * may give each edge a factor.
 */
export function induceCharges(
  medium: Medium,
  at: EdgePoints,
  coulomb: usize,
  solution: usize,
  onNodes: f32,
  weights: usize,
): void {
  const charges = at.points.values;
  const unit: f32 = medium.grid.spacing / (4 * Mathf.PI);
  memory.fill(charges, 0, 4 * at.nodeCount);
  for (let edge = 0; edge < medium.edgeCount; edge++) {
    const scale: f32 = weights ? unit * getF32(weights, edge) : unit;
    const outside = getF32(solution, solventNode(medium, edge));
    const flux = fluxThrough(medium, at, coulomb, solution, edge);
    const outerDrop = flux / getF32(medium.outerDielectrics, edge);
    const induced = outerDrop - flux / medium.soluteDielectric;
    const outward = onNodes * induced * getF32(medium.fractions, edge);
    addF32(charges, getI32(at.ends, 2 * edge), scale * (outside + onNodes * induced - outward));
    addF32(charges, getI32(at.ends, 2 * edge + 1), scale * (outward - outside - outerDrop));
    setF32(charges, at.nodeCount + edge, scale * (1 - onNodes) * induced);
  }
}

/** For each cut edge, the outward displacement times the spacing, and the potential at its crossing. */
export function readCrossings(
  medium: Medium,
  at: EdgePoints,
  coulomb: usize,
  solution: usize,
  fluxes: usize,
  potentials: usize,
): void {
  for (let edge = 0; edge < medium.edgeCount; edge++) {
    const flux = fluxThrough(medium, at, coulomb, solution, edge);
    const outerDrop = (flux * (1 - getF32(medium.fractions, edge))) / getF32(medium.outerDielectrics, edge);
    setF32(fluxes, edge, flux);
    setF32(potentials, edge, getF32(solution, solventNode(medium, edge)) + outerDrop);
  }
}
