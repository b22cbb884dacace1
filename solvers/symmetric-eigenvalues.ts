import { CalculationError } from '../core/errors.js';

const MAX_SWEEPS = 60;

/** Householder reflections, from the last row up. Returns the diagonal, and at i the entry between rows i and i + 1. */
function tridiagonalize(rows: readonly Float64Array[]) {
  const size = rows.length;
  const couplings = new Float64Array(size);
  const image = new Float64Array(size);
  for (let last = size - 1; last > 0; last--) {
    const normal = rows[last];
    let squares = 0;
    for (let j = 0; j < last; j++) squares += normal[j] ** 2;
    if (squares < 1e-290) continue;
    const coupling = normal[last - 1] > 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
    const halfNorm = squares - normal[last - 1] * coupling;
    couplings[last - 1] = coupling;
    normal[last - 1] -= coupling;
    // With u the normal and h = u·u/2: p = Au/h, q = p − u (u·p)/2h, and A becomes A − uqᵀ − quᵀ.
    image.fill(0);
    for (let i = 0; i < last; i++) {
      const [row, weight] = [rows[i], normal[i] / halfNorm];
      let sum = 0;
      for (let j = 0; j < i; j++) {
        sum += row[j] * normal[j];
        image[j] += row[j] * weight;
      }
      image[i] += sum / halfNorm + row[i] * weight;
    }
    let overlap = 0;
    for (let j = 0; j < last; j++) overlap += (normal[j] * image[j]) / (2 * halfNorm);
    for (let j = 0; j < last; j++) image[j] -= overlap * normal[j];
    for (let i = 0; i < last; i++) {
      const [row, u, q] = [rows[i], normal[i], image[i]];
      for (let j = 0; j <= i; j++) row[j] -= u * image[j] + q * normal[j];
    }
  }
  return { diagonal: Float64Array.from(rows, (row, i) => row[i]), couplings };
}

/** One implicit QR step with Wilkinson's shift on the rows `first` to `last` of a tridiagonal matrix. */
function sweep(diagonal: Float64Array, couplings: Float64Array, first: number, last: number): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = couplings[last - 1];
  const shift = diagonal[last] - corner ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, corner));
  let lead = diagonal[first] - shift;
  let bulge = couplings[first];
  for (let i = first; i < last; i++) {
    const norm = Math.hypot(lead, bulge);
    const [cos, sin] = norm === 0 ? [1, 0] : [lead / norm, bulge / norm];
    if (i > first) couplings[i - 1] = norm;
    const mixed = sin * (diagonal[i + 1] - diagonal[i]) + 2 * cos * couplings[i];
    diagonal[i] += sin * mixed;
    diagonal[i + 1] -= sin * mixed;
    lead = couplings[i] = cos * mixed - couplings[i];
    if (i + 1 === last) break;
    bulge = sin * couplings[i + 1];
    couplings[i + 1] *= cos;
  }
}

/** In rising order, each to rounding of the largest. Row i holds the columns 0 to i, and is overwritten. */
export function symmetricEigenvalues(rows: readonly Float64Array[]): Float64Array {
  const { diagonal, couplings } = tridiagonalize(rows);
  const norm = diagonal.reduce((largest, value, i) => Math.max(largest, Math.abs(value) + Math.abs(couplings[i])), 0);
  const isCoupled = (i: number) => !(Math.abs(couplings[i]) <= Number.EPSILON * norm);
  for (let last = rows.length - 1; last > 0; last--) {
    for (let sweeps = 0; isCoupled(last - 1); sweeps++) {
      if (sweeps === MAX_SWEEPS) throw new CalculationError('the eigenvalues did not converge');
      let first = last - 1;
      while (first > 0 && isCoupled(first - 1)) first--;
      sweep(diagonal, couplings, first, last);
    }
  }
  return diagonal.sort();
}
