import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NeighborSearch } from '../../grids/neighbor-search.js';

const coordinate = fc.double({ min: -12, max: 12, noNaN: true });
const point = fc.tuple(coordinate, coordinate, coordinate);

test('finds what a search of all points finds, however far from the origin and however small its table', () => {
  const property = fc.property(
    fc.array(point, { maxLength: 150, size: 'max' }),
    point,
    fc.double({ min: 0, max: 9, noNaN: true }),
    fc.constantFrom(0, -1e4, 3e11),
    (points, center, radius, offset) => {
      const moved = (values) => values.map((value) => value + offset);
      const search = new NeighborSearch(3, 1);
      for (const [id, position] of points.entries()) search.add(id, moved(position));
      const separation = (id) => Math.hypot(...moved(points[id]).map((value, axis) => value - moved(center)[axis]));
      const isClear = (id) => Math.abs(separation(id) - radius) > 1e-3;
      const expected = [...points.keys()].filter((id) => separation(id) <= radius);
      expect([...search.within(moved(center), radius)].filter(isClear)).toEqual(expected.filter(isClear));
    },
  );
  fc.assert(property, { seed: 1 });
});
