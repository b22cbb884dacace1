/** Cells along each axis before the keys wrap around, which only adds candidates. */
const WRAP = 1024;

const keyOf = (i: number, j: number, k: number) =>
  (i & (WRAP - 1)) + WRAP * ((j & (WRAP - 1)) + WRAP * (k & (WRAP - 1)));

/** Flags the atoms that lie closer than `distance` (Å) to a flagged atom of `centres`, and the centres themselves. */
export function atomsWithin(positions: Float64Array, centres: Uint8Array, distance: number): Uint8Array {
  const cellSize = Math.max(distance, 1);
  const cellOf = (atom: number, axis: number) => Math.floor(positions[3 * atom + axis] / cellSize);
  const cells = new Map<number, number[]>();
  centres.forEach((isCentre, atom) => {
    if (!isCentre) return;
    const key = keyOf(cellOf(atom, 0), cellOf(atom, 1), cellOf(atom, 2));
    const members = cells.get(key);
    if (members) members.push(atom);
    else cells.set(key, [atom]);
  });

  const isClose = (a: number, b: number) =>
    (positions[3 * a] - positions[3 * b]) ** 2 +
      (positions[3 * a + 1] - positions[3 * b + 1]) ** 2 +
      (positions[3 * a + 2] - positions[3 * b + 2]) ** 2 <
    distance ** 2;

  const hasCloseCentre = (atom: number) => {
    const [i, j, k] = [cellOf(atom, 0), cellOf(atom, 1), cellOf(atom, 2)];
    for (let step = 0; step < 27; step++) {
      const key = keyOf(i - 1 + (step % 3), j - 1 + (Math.floor(step / 3) % 3), k - 1 + Math.floor(step / 9));
      if (cells.get(key)?.some((centre) => isClose(atom, centre))) return true;
    }
    return false;
  };
  return centres.map((isCentre, atom) => Number(isCentre === 1 || hasCloseCentre(atom)));
}
