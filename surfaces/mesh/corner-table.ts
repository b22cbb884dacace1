import { nextCorner, oppositeCorners, previousCorner } from './mesh.js';

/** The connections of a closed manifold mesh, with the two edits that keep it one. A removed triangle has the vertices −1. */
export class CornerTable {
  readonly opposites: Int32Array;
  /** One corner at each vertex; −1 once it is removed. */
  readonly cornerAt: Int32Array;
  readonly valences: Int32Array;

  constructor(
    readonly triangles: Int32Array,
    vertexCount: number,
  ) {
    this.opposites = oppositeCorners(triangles, vertexCount);
    this.cornerAt = new Int32Array(vertexCount).fill(-1);
    this.valences = new Int32Array(vertexCount);
    for (let corner = 0; corner < triangles.length; corner++) {
      this.cornerAt[triangles[corner]] = corner;
      this.valences[triangles[corner]]++;
    }
  }

  /** The next corner around the same vertex. */
  swing(corner: number): number {
    return nextCorner(this.opposites[nextCorner(corner)]);
  }

  areJoined(a: number, b: number): boolean {
    for (let corner = this.cornerAt[a], left = this.valences[a]; left > 0; left--, corner = this.swing(corner))
      if (this.triangles[nextCorner(corner)] === b) return true;
    return false;
  }

  /** Whether the ends of the edge that `corner` faces share no neighbours but the two beside it. */
  canCollapse(corner: number): boolean {
    const { triangles, valences } = this;
    if (valences[triangles[corner]] <= 3 || valences[triangles[this.opposites[corner]]] <= 3) return false;
    const [from, to] = [triangles[nextCorner(corner)], triangles[previousCorner(corner)]];
    let shared = 0;
    for (let around = nextCorner(corner), left = valences[from]; left > 0; left--, around = this.swing(around))
      if (this.areJoined(to, triangles[nextCorner(around)])) shared++;
    return shared === 2;
  }

  /** Merges the vertex after `corner` into the one before it. */
  collapse(corner: number): void {
    const { triangles, opposites, cornerAt, valences } = this;
    const [from, to] = [triangles[nextCorner(corner)], triangles[previousCorner(corner)]];
    for (let around = nextCorner(corner), left = valences[from]; left > 0; left--, around = this.swing(around))
      triangles[around] = to;
    for (const tip of [corner, opposites[corner]]) {
      const [after, before] = [opposites[nextCorner(tip)], opposites[previousCorner(tip)]];
      this.face(after, before);
      cornerAt[triangles[tip]] = nextCorner(after);
      cornerAt[to] = previousCorner(after);
      valences[triangles[tip]]--;
      triangles[tip] = triangles[nextCorner(tip)] = triangles[previousCorner(tip)] = -1;
    }
    valences[to] += valences[from] - 4;
    cornerAt[from] = -1;
  }

  canFlip(corner: number): boolean {
    return !this.areJoined(this.triangles[corner], this.triangles[this.opposites[corner]]);
  }

  /** Replaces the edge that `corner` faces by the other diagonal of its two triangles. */
  flip(corner: number): void {
    const { triangles, opposites, cornerAt, valences } = this;
    const other = opposites[corner];
    const [outer, otherOuter] = [opposites[nextCorner(corner)], opposites[nextCorner(other)]];
    for (const [tip, across] of [
      [corner, other],
      [other, corner],
    ]) {
      valences[triangles[tip]]++;
      valences[triangles[nextCorner(tip)]]--;
      cornerAt[triangles[tip]] = tip;
      cornerAt[triangles[nextCorner(tip)]] = nextCorner(tip);
      triangles[previousCorner(tip)] = triangles[across];
    }
    this.face(corner, otherOuter);
    this.face(other, outer);
    this.face(nextCorner(corner), nextCorner(other));
  }

  private face(a: number, b: number): void {
    this.opposites[a] = b;
    this.opposites[b] = a;
  }
}
