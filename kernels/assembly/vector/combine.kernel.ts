import { mulAdd } from '../runtime/f32x4';
import { getF32x4, setF32x4 } from '../runtime/memory';
import { firstOfTask } from '../runtime/thread';

/** out = x + factor·y in single precision. `length` is a multiple of 4. */
export function addScaledVector(task: i32, tasks: i32, length: i32, x: usize, factor: f32, y: usize, out: usize): void {
  const end = 4 * firstOfTask(task + 1, tasks, length >> 2);
  for (let i = 4 * firstOfTask(task, tasks, length >> 2); i < end; i += 4) {
    setF32x4(out, i, mulAdd(f32x4.splat(factor), getF32x4(y, i), getF32x4(x, i)));
  }
}
