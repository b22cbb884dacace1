// Turns the slivers of marching cubes into even triangles, after Botsch and Kobbelt 2004. Every vertex stays on the surface.
import type { Feet } from '../projection.js';
import { CornerTable } from './corner-table.js';
import { crossOf, keepTriangles, type Mesh, nextCorner, previousCorner, squaredDistance } from './mesh.js';

export type Projector = (points: Float64Array) => Feet & { readonly settled: Uint8Array };

/** In edge lengths: the edges that each pass may collapse, and the longest that it may leave. */
const SHORT_EDGES = [0.15, 0.35, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1];
const LONGEST_EDGE = 1.75;
/** The least agreement, from −1 to 1, of a new triangle with the normals at its vertices, unless it improves on the old. */
const UPRIGHT = 0.5;
/** A flip must lower the sum of two cosines by this, so that it is not undone. */
const FLIP_GAIN = 1e-3;
const MOST_FLIP_PASSES = 8;

export class Remesher {
  private readonly table: CornerTable;
  private readonly cross = new Float64Array(3);
  private count: number;

  /** It changes the arrays of `mesh`. */
  constructor(
    private readonly mesh: Mesh,
    private readonly edgeLength: number,
  ) {
    this.count = mesh.vertices.length / 3;
    this.table = new CornerTable(mesh.triangles, this.count);
  }

  get result(): Mesh {
    return keepTriangles(this.mesh, (corner) => this.mesh.triangles[corner] >= 0);
  }

  /** Collapses short edges, the shorter ones first, until `target` vertices are left. */
  thin(target: number): void {
    const { vertices, triangles } = this.mesh;
    for (const share of SHORT_EDGES) {
      const limit = (share * this.edgeLength) ** 2;
      // The last pass ends early. A stride that is prime to the count spreads it over the whole surface.
      const stride = triangles.length % 7919 === 0 ? 1 : 7919;
      for (let step = 0, corner = 0; step < triangles.length; step++, corner = (corner + stride) % triangles.length) {
        if (this.count <= target) return;
        if (triangles[corner] < 0) continue;
        if (squaredDistance(vertices, triangles[nextCorner(corner)], triangles[previousCorner(corner)]) >= limit)
          continue;
        if (!this.keepsShape(corner) || !this.table.canCollapse(corner)) continue;
        this.table.collapse(corner);
        this.count--;
      }
      this.flipEdges(1);
    }
  }

  /** Delaunay's rule: an edge gives way to the other diagonal if the angles that face it add up to more than π. */
  flipEdges(passes = MOST_FLIP_PASSES): void {
    const { triangles } = this.mesh;
    const { table } = this;
    for (let pass = 0, flips = 1; pass < passes && flips > 0; pass++) {
      flips = 0;
      for (let corner = 0; corner < triangles.length; corner++) {
        const other = table.opposites[corner];
        if (triangles[corner] < 0 || other < corner) continue;
        const a = triangles[corner];
        const b = triangles[nextCorner(corner)];
        const c = triangles[previousCorner(corner)];
        const d = triangles[other];
        if (!(this.cosineAt(a, b, c) + this.cosineAt(d, b, c) < -FLIP_GAIN) || !table.canFlip(corner)) continue;
        const least = Math.min(UPRIGHT, this.uprightness(a, b, c), this.uprightness(d, c, b));
        if (this.uprightness(a, b, d) < least || this.uprightness(d, c, a) < least) continue;
        table.flip(corner);
        flips++;
      }
    }
  }

  /** Moves each vertex to the point of the surface nearest the middle of its triangles, unless that tips one over. */
  relax(project: Projector): void {
    const { vertices, normals, triangles } = this.mesh;
    const { feet, normals: footNormals, settled } = project(this.middles());
    const { table } = this;
    const swap = (vertex: number) => {
      for (let n = 3 * vertex; n < 3 * vertex + 3; n++) {
        const position = vertices[n];
        const normal = normals[n];
        vertices[n] = feet[n];
        normals[n] = footNormals[n];
        feet[n] = position;
        footNormals[n] = normal;
      }
    };
    const leastAround = (vertex: number) => {
      let least = UPRIGHT;
      for (
        let corner = table.cornerAt[vertex], left = table.valences[vertex];
        left > 0;
        left--, corner = table.swing(corner)
      )
        least = Math.min(
          least,
          this.uprightness(vertex, triangles[nextCorner(corner)], triangles[previousCorner(corner)]),
        );
      return least;
    };
    for (let vertex = 0; vertex < settled.length; vertex++) {
      if (!settled[vertex] || table.cornerAt[vertex] < 0) continue;
      swap(vertex);
      const after = leastAround(vertex);
      if (after >= UPRIGHT) continue;
      swap(vertex);
      if (after >= leastAround(vertex)) swap(vertex);
    }
  }

  /** The centre of area of the triangles around each vertex, in its tangent plane. */
  private middles(): Float64Array {
    const { vertices, normals, triangles } = this.mesh;
    const sums = new Float64Array(vertices.length);
    const areas = new Float64Array(vertices.length / 3);
    for (let first = 0; first < triangles.length; first += 3) {
      const a = triangles[first];
      const b = triangles[first + 1];
      const c = triangles[first + 2];
      if (a < 0) continue;
      const area = crossOf(vertices, a, b, c, this.cross);
      for (let axis = 0; axis < 3; axis++) {
        const moment = (area * (vertices[3 * a + axis] + vertices[3 * b + axis] + vertices[3 * c + axis])) / 3;
        for (let corner = first; corner < first + 3; corner++) sums[3 * triangles[corner] + axis] += moment;
      }
      for (let corner = first; corner < first + 3; corner++) areas[triangles[corner]] += area;
    }
    for (let vertex = 0; vertex < areas.length; vertex++) {
      let outward = 0;
      for (let n = 3 * vertex; n < 3 * vertex + 3; n++) {
        sums[n] = areas[vertex] > 0 ? sums[n] / areas[vertex] : vertices[n];
        outward += (sums[n] - vertices[n]) * normals[n];
      }
      for (let n = 3 * vertex; n < 3 * vertex + 3; n++) sums[n] -= outward * normals[n];
    }
    return sums;
  }

  /** Whether the triangles that a collapse stretches stay upright and short. */
  private keepsShape(corner: number): boolean {
    const { vertices, triangles } = this.mesh;
    const { table } = this;
    const from = triangles[nextCorner(corner)];
    const to = triangles[previousCorner(corner)];
    let before = UPRIGHT;
    let after = UPRIGHT;
    for (let around = nextCorner(corner), left = table.valences[from]; left > 0; left--, around = table.swing(around)) {
      const b = triangles[nextCorner(around)];
      const c = triangles[previousCorner(around)];
      before = Math.min(before, this.uprightness(from, b, c));
      if (b === to || c === to) continue;
      if (squaredDistance(vertices, to, b) > (LONGEST_EDGE * this.edgeLength) ** 2) return false;
      after = Math.min(after, this.uprightness(to, b, c));
    }
    return after >= before;
  }

  private cosineAt(tip: number, b: number, c: number): number {
    const { vertices } = this.mesh;
    const first = squaredDistance(vertices, tip, b);
    const second = squaredDistance(vertices, tip, c);
    return (first + second - squaredDistance(vertices, b, c)) / (2 * Math.sqrt(first * second));
  }

  /** The cosine between a triangle's normal and the sum of those at its vertices; −1 if it has no area. */
  private uprightness(a: number, b: number, c: number): number {
    const { vertices, normals } = this.mesh;
    const size = crossOf(vertices, a, b, c, this.cross);
    let product = 0;
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const sum = normals[3 * a + axis] + normals[3 * b + axis] + normals[3 * c + axis];
      product += sum * this.cross[axis];
      square += sum * sum;
    }
    return size * square > 0 ? product / (size * Math.sqrt(square)) : -1;
  }
}
