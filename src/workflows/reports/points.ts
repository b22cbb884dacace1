import { pointAt } from '../../../grids/vector.js';
import type { PointValues } from '../../continuum/pb/sampling.js';
import { formatTable } from '../../formats/table.js';

export const pointsJson = ({ positions, potential, field }: PointValues): object[] =>
  Array.from(potential, (value, point) => ({
    position: pointAt(positions, point),
    potential: value,
    field: pointAt(field, point),
  }));

export function describePoints({ positions, potential, field }: PointValues): string {
  const rows = Array.from(potential, (value, point) => {
    const [[x, y, z], [fieldX, fieldY, fieldZ]] = [positions, field].map((vectors) => pointAt(vectors, point));
    return { x, y, z, potential: value, fieldX, fieldY, fieldZ };
  });
  return `\nPotential in kT/e and field in kT/(e·Å)\n${formatTable(rows)}`;
}
