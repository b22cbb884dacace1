/** Entries of each vector that are taken at a time, so that they stay in the cache. */
const STRETCH = 1024;

/** The lower triangle of the dot products of equally long vectors, by rows. */
export function gramMatrix(vectors: readonly Float32Array[]): Float64Array[] {
  const count = vectors.length;
  const length = vectors[0]?.length ?? 0;
  // Two rows meet two columns at once, which halves the loads. A vector of zeros fills an odd count.
  const even = count + (count % 2);
  const rows = Array.from({ length: even }, (_, i) => new Float64Array(i + 2));
  const stretch = new Float64Array(even * STRETCH);
  for (let start = 0; start < length; start += STRETCH) {
    const width = Math.min(STRETCH, length - start);
    for (let i = 0; i < count; i++) stretch.set(vectors[i].subarray(start, start + width), i * STRETCH);
    for (let i = 0; i < even; i += 2) {
      for (let j = 0; j <= i; j += 2) addTile(stretch, i, j, width, rows);
    }
  }
  return rows.slice(0, count).map((row, i) => row.subarray(0, i + 1));
}

function addTile(stretch: Float64Array, i: number, j: number, width: number, rows: Float64Array[]): void {
  let upperLeft = 0;
  let upperRight = 0;
  let lowerLeft = 0;
  let lowerRight = 0;
  for (let a = i * STRETCH, b = j * STRETCH, end = a + width; a < end; a++, b++) {
    const upper = stretch[a];
    const lower = stretch[a + STRETCH];
    const left = stretch[b];
    const right = stretch[b + STRETCH];
    upperLeft += upper * left;
    upperRight += upper * right;
    lowerLeft += lower * left;
    lowerRight += lower * right;
  }
  rows[i][j] += upperLeft;
  rows[i][j + 1] += upperRight;
  rows[i + 1][j] += lowerLeft;
  rows[i + 1][j + 1] += lowerRight;
}
