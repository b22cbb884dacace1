export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}

export function addScaled(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let n = 0; n < target.length; n++) target[n] += factor * vector[n];
}

/** Σ factor · vector, for vectors of one length. */
export function combine(...terms: readonly (readonly [factor: number, vector: Float64Array])[]): Float64Array {
  const sum = new Float64Array(terms[0][1].length);
  for (const [factor, vector] of terms) addScaled(sum, factor, vector);
  return sum;
}
