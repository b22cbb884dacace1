// Limited-memory BFGS with a preconditioner (Nocedal 1980).
import { type Objective, type Point, searchLine } from './line-search.js';
import { addScaled, dot } from './vectors.js';

export interface Preconditioner {
  /** Called with every point from which a step is taken. */
  update(position: Float64Array): void;
  /** Replaces `vector` by its product with a positive definite guess at the inverse Hessian. */
  solve(vector: Float64Array): void;
}

/** A step s, the change y of the gradient along it, and s·y. */
interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
  readonly curvature: number;
}

const MEMORY = 30;

/** −H·gradient by the two-loop recursion, with the preconditioner scaled to the latest curvature. */
function descend(gradient: Float64Array, secants: readonly Secant[], preconditioner: Preconditioner): Float64Array {
  const direction = gradient.map((slope) => -slope);
  const weights = new Float64Array(secants.length);
  for (let index = secants.length - 1; index >= 0; index--) {
    const { step, change, curvature } = secants[index];
    weights[index] = dot(step, direction) / curvature;
    addScaled(direction, -weights[index], change);
  }
  preconditioner.solve(direction);
  const latest = secants.at(-1);
  if (latest) {
    const image = latest.change.slice();
    preconditioner.solve(image);
    const scale = latest.curvature / dot(latest.change, image);
    for (let n = 0; n < direction.length; n++) direction[n] *= scale;
  }
  for (const [index, { step, change, curvature }] of secants.entries()) {
    addScaled(direction, weights[index] - dot(change, direction) / curvature, step);
  }
  return direction;
}

/** Yields the point after each step from `start`. It ends only when no step leads downhill; the caller decides the rest. */
export function* lbfgs(objective: Objective, start: Point, preconditioner: Preconditioner): Generator<Point, void> {
  const secants: Secant[] = [];
  for (let point = start; ; ) {
    preconditioner.update(point.position);
    const next = searchLine(objective, point, descend(point.gradient, secants, preconditioner));
    if (!next) {
      if (secants.length === 0) return;
      secants.length = 0;
      continue;
    }
    const step = next.position.slice();
    const change = next.gradient.slice();
    addScaled(step, -1, point.position);
    addScaled(change, -1, point.gradient);
    const curvature = dot(step, change);
    if (curvature > 0 && secants.push({ step, change, curvature }) > MEMORY) secants.shift();
    point = next;
    yield point;
  }
}
