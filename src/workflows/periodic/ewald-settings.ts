import { InputError } from '../../../core/errors.js';
import { length, pointAt, type Vector, vectorOf } from '../../../grids/vector.js';
import { type EwaldSettings, smoothCount } from '../../../solvers/periodic/particle-mesh.js';

/** The defaults are those of Schnieders et al. 2011: 7 Å, β = 0.545/Å, 1.2 nodes an Å and order 5. */
const CUTOFF = 7;
const ERROR_AT_CUTOFF = 1e-8;
const SPACING_TIMES_COEFFICIENT = 0.454;
const ORDER = 5;

/** Three complex meshes of this size take 1.6 GB. */
const MAX_NODES = 320 ** 3;

/** By its continued fraction, which has converged from x = 2 on. */
function erfc(x: number): number {
  let fraction = x;
  for (let n = 60; n > 0; n--) fraction = x + n / 2 / fraction;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * fraction);
}

/** The product βr at which erfc(βr)/r is `ERROR_AT_CUTOFF`, where `distanceAt` gives r from it. */
function reachOf(distanceAt: (reach: number) => number): number {
  let reach = 4;
  for (let step = 0; step < 20; step++)
    reach += Math.log(erfc(reach) / distanceAt(reach) / ERROR_AT_CUTOFF) / (2 * reach);
  return reach;
}

interface Wishes {
  readonly ewaldCutoff?: number;
  readonly ewaldCoefficient?: number;
  readonly pmeSpacing?: number;
  readonly pmeOrder?: number;
}

/** Fills in what is not given. A spacing wins over `mesh`, a key's counts of nodes. */
export function ewaldSettingsOf(
  box: Float64Array,
  wishes: Wishes,
  mesh?: Vector,
): EwaldSettings & { warnings: string[] } {
  const { ewaldCoefficient: beta, pmeSpacing, pmeOrder: order = ORDER } = wishes;
  const cutoff = wishes.ewaldCutoff ?? (beta ? Math.max(CUTOFF, reachOf((reach) => reach / beta) / beta) : CUTOFF);
  const coefficient = beta ?? reachOf(() => cutoff) / cutoff;
  const spacing = pmeSpacing ?? SPACING_TIMES_COEFFICIENT / coefficient;
  const sides = vectorOf((axis) => length(pointAt(box, axis)));
  const shape = vectorOf((axis) =>
    smoothCount(Math.max(order, mesh && !pmeSpacing ? mesh[axis] : sides[axis] / spacing - 1e-9)),
  );
  if (shape[0] * shape[1] * shape[2] > MAX_NODES) {
    const advice = 'choose a longer --ewald-cutoff or a wider --pme-spacing';
    throw new InputError(`the mesh would have ${shape.join(' × ')} nodes, and the limit is 320³; ${advice}`);
  }
  const widest = Math.max(...sides.map((side, axis) => side / shape[axis]));
  const warnings = [
    ...(coefficient * cutoff < 2.5
      ? [`the Ewald cutoff of ${cutoff} Å is too short for β = ${coefficient}/Å to converge`]
      : []),
    ...(coefficient * widest > 0.7
      ? [`a mesh of ${widest.toFixed(2)} Å is too coarse for β = ${coefficient.toFixed(3)}/Å`]
      : []),
  ];
  return { cutoff, coefficient, shape, order, warnings };
}
