import type { Workspace } from '../../kernels/workspace.js';
import type { NodeEquation } from './node-equation.js';

/** A system on vectors in node order, whose operator need not be symmetric. */
export interface NodeSystem {
  /** out = −A·x, which is the residual of x without sources. */
  applyNegative(x: Float32Array, out: Float32Array): void;
  /** out = M⁻¹·residual, for a symmetric positive definite M near A. Returns residual·out. */
  precondition(residual: Float32Array, out: Float32Array): number;
}

/**
 * Van der Vorst's BiCGStab. Adds A⁻¹·residual to `solution`, and uses up `residual`. After each half step that has cost a
 * preconditioning it yields √(r·M⁻¹r), if it knows it; the caller decides when to stop.
 */
export function* bicgstab(
  workspace: Workspace,
  vectors: NodeEquation,
  system: NodeSystem,
  residual: Float32Array,
  solution: Float32Array,
): Generator<number | undefined, void> {
  const [shadow, direction, image, step, stepImage] = Array.from({ length: 5 }, () =>
    workspace.array(Float32Array, residual.length),
  );
  const add = (factor: number, vector: Float32Array, target: Float32Array) =>
    vectors.addScaled(target, factor, vector, target);
  direction.set(residual);
  // With the shadow M⁻¹r, a symmetric operator would take the steps of conjugate gradients.
  let product = system.precondition(residual, shadow);
  step.set(shadow);
  yield Math.sqrt(product);
  while (product !== 0) {
    system.applyNegative(step, image);
    const alpha = -product / vectors.dot(shadow, image);
    add(alpha, step, solution);
    add(alpha, image, residual);
    yield Math.sqrt(system.precondition(residual, step));
    system.applyNegative(step, stepImage);
    const omega = -vectors.dot(step, residual) / vectors.dot(step, stepImage);
    add(omega, step, solution);
    add(omega, stepImage, residual);
    const previous = product;
    product = vectors.dot(shadow, residual);
    add(omega, image, direction);
    vectors.addScaled(residual, (product * alpha) / (previous * omega), direction, direction);
    system.precondition(direction, step);
    yield undefined;
  }
}
