/** How many tasks to split `items` into. It never depends on the thread count, so neither do sums over tasks. */
export function taskCount(items: number, itemsPerTask: number): number {
  return Math.max(1, Math.ceil(items / itemsPerTask));
}

/** Adds the first `count` values in order. */
export function sumOf(values: ArrayLike<number>, count = values.length): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += values[i];
  return sum;
}

/** Replaces each count by the sum of those before it, and returns the total. */
export function countsToOffsets(counts: Int32Array): number {
  let total = 0;
  for (let i = 0; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = total;
    total += count;
  }
  return total;
}
