// The triangles of marching cubes, derived for each pattern of corners. Corner c lies at the bits of c along x, y and z, and
// edge 3c + axis leads up that axis from it.

const edgeBetween = (a: number, b: number) => 3 * Math.min(a, b) + Math.log2(a ^ b);

/** The corners of each face, anticlockwise as seen from outside the cube. */
const FACES = [0, 1, 2].flatMap((axis) => {
  const [first, second] = [1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3)];
  const ring = [0, first, first + second, second];
  return [[...ring].reverse(), ring.map((corner) => corner + (1 << axis))];
});
const FACE_EDGES = FACES.map((ring) => ring.map((corner, at) => edgeBetween(corner, ring[(at + 1) % 4])));

const shareFace = (a: number, b: number) => FACE_EDGES.some((edges) => edges.includes(a) && edges.includes(b));

/** Each segment cuts a run of solvent corners off a face. Solute corners across a diagonal stay joined, as thin walls do. */
function loopsOf(solute: number): number[][] {
  const following = new Map<number, number>();
  FACES.forEach((ring, face) => {
    const isSolute = (at: number) => (solute >> ring[at % 4]) & 1;
    for (let start = 0; start < 4; start++) {
      if (!isSolute(start) || isSolute(start + 1)) continue;
      let end = start + 1;
      while (!isSolute(end + 1)) end++;
      following.set(FACE_EDGES[face][end % 4], FACE_EDGES[face][start]);
    }
  });
  const loops: number[][] = [];
  for (const first of following.keys()) {
    const loop: number[] = [];
    for (let edge = first, next = following.get(edge); next !== undefined; edge = next, next = following.get(edge)) {
      loop.push(edge);
      following.delete(edge);
    }
    loops.push(loop);
  }
  return loops;
}

/** No diagonal lies in a face, where the next cube could draw it too. */
function triangulate(loop: readonly number[]): number[] | undefined {
  if (loop.length === 3) return [...loop];
  for (const [at, tip] of loop.entries()) {
    const [before, after] = [loop[(at + loop.length - 1) % loop.length], loop[(at + 1) % loop.length]];
    const rest = shareFace(before, after) ? undefined : triangulate(loop.filter((edge) => edge !== tip));
    if (rest) return [before, tip, after, ...rest];
  }
  return undefined;
}

const cases: number[][] = [];

/** Three edges for each triangle. `solute` has a bit for each corner that lies inside. */
export function cubeTriangles(solute: number): readonly number[] {
  cases[solute] ??= loopsOf(solute).flatMap((loop) => {
    const triangles = triangulate(loop);
    if (!triangles) throw new RangeError(`cube ${solute} has no triangulation`);
    return triangles;
  });
  return cases[solute];
}
