type Point = ArrayLike<number>;

const NONE = -1;

/** A cell list of points that can grow. Cells are hashed, so memory follows the count of points and not their spread. */
export class NeighborSearch {
  private readonly heads: Int32Array;
  private readonly next: number[] = [];
  private readonly ids: number[] = [];
  private readonly coordinates: number[] = [];

  /** Queries are fastest for radii near `cellSize`. `expectedCount` sizes the table; more points still fit. */
  constructor(
    private readonly cellSize: number,
    expectedCount: number,
  ) {
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(expectedCount + 16))).fill(NONE);
  }

  add(id: number, point: Point): void {
    const { cellSize } = this;
    const bucket = this.bucket(
      Math.floor(point[0] / cellSize),
      Math.floor(point[1] / cellSize),
      Math.floor(point[2] / cellSize),
    );
    this.next.push(this.heads[bucket]);
    this.heads[bucket] = this.ids.length;
    this.ids.push(id);
    this.coordinates.push(point[0], point[1], point[2]);
  }

  /** The ids of the points within `radius` of `center`, in ascending order. */
  within(center: Point, radius: number): Int32Array {
    const { heads, next, ids, coordinates } = this;
    const x = center[0];
    const y = center[1];
    const z = center[2];
    const found: number[] = [];
    const buckets = this.bucketsAround(x, y, z, radius);
    for (let index = 0; index < buckets.length; index++) {
      for (let entry = heads[buckets[index]]; entry !== NONE; entry = next[entry]) {
        const dx = coordinates[3 * entry] - x;
        if (dx > radius || dx < -radius) continue;
        const dy = coordinates[3 * entry + 1] - y;
        const dz = coordinates[3 * entry + 2] - z;
        if (dx * dx + dy * dy + dz * dz <= radius * radius) found.push(ids[entry]);
      }
    }
    return new Int32Array(found).sort();
  }

  /** Each bucket once, though two cells may share it. */
  private bucketsAround(x: number, y: number, z: number, radius: number): number[] {
    const { cellSize } = this;
    const i0 = Math.floor((x - radius) / cellSize);
    const j0 = Math.floor((y - radius) / cellSize);
    const k0 = Math.floor((z - radius) / cellSize);
    const iSpan = Math.floor((x + radius) / cellSize) - i0;
    const jSpan = Math.floor((y + radius) / cellSize) - j0;
    const kSpan = Math.floor((z + radius) / cellSize) - k0;
    const buckets: number[] = [];
    for (let i = 0; i <= iSpan; i++) {
      for (let j = 0; j <= jSpan; j++) {
        for (let k = 0; k <= kSpan; k++) {
          const bucket = this.bucket(i0 + i, j0 + j, k0 + k);
          if (!buckets.includes(bucket)) buckets.push(bucket);
        }
      }
    }
    return buckets;
  }

  private bucket(i: number, j: number, k: number): number {
    const mixed = Math.imul(i, 73856093) + Math.imul(j, 19349663) + Math.imul(k, 83492791);
    return (mixed ^ (mixed >>> 15)) & (this.heads.length - 1);
  }
}
