import { expect, test } from 'vitest';
import { gramMatrix } from '../../solvers/gram-matrix.js';
import { symmetricEigenvalues } from '../../solvers/symmetric-eigenvalues.js';
import { dot, largestGap, randomVector } from '../support/dense.js';

const triangle = (size: number, entry) =>
  Array.from({ length: size }, (_, i) => Float64Array.from({ length: i + 1 }, (_, j) => entry(i, j)));

test.each([1, 2, 3, 60])('the matrix min(i, j) of size %i has the eigenvalues of a random walk', (size) => {
  const exact = Float64Array.from(
    { length: size },
    (_, k) => 0.25 / Math.sin(((k + 0.5) * Math.PI) / (2 * size + 1)) ** 2,
  );
  expect(largestGap(symmetricEigenvalues(triangle(size, (_, j) => j + 1)), exact.sort())).toBeLessThan(1e-11);
});

test('eigenvalues may be repeated, negative or zero', () => {
  expect(largestGap(symmetricEigenvalues(triangle(5, (i, j) => Number(i !== j))), [-1, -1, -1, -1, 4])).toBeLessThan(
    1e-14,
  );
  expect([...symmetricEigenvalues(triangle(3, () => 0))]).toEqual([0, 0, 0]);
});

test('a Gram matrix holds the dot products, for an odd count of long vectors too', () => {
  const vectors = [1, 2, 3, 4, 5].map((seed) => Float32Array.from(randomVector(2500, seed)));
  const plain = triangle(5, (i, j) => dot(vectors[i], vectors[j]));
  expect(gramMatrix(vectors).map((row) => [...row])).toEqual(
    plain.map((row) => [...row].map((x) => expect.closeTo(x, 9))),
  );
});
