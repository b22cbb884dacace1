// The solvent-excluded surface by its definition, in O(n³).
import { addScaled, cross, dot, length, normalize, pointAt, subtract } from '../../grids/vector.js';

/** Returns the distance from a point to the nearest place where a probe's centre can be. */
export function probeDistance({ positions, radii }, probe: number) {
  const spheres = Array.from(radii, (radius: number, i) => ({ center: pointAt(positions, i), radius: radius + probe }));
  const isFree = (point) => spheres.every(({ center, radius }) => length(subtract(point, center)) > radius - 1e-9);
  const circles = spheres.flatMap((a, i) =>
    spheres.slice(0, i).flatMap((b) => {
      const gap = length(subtract(b.center, a.center));
      const axis = normalize(subtract(b.center, a.center));
      const along = (gap ** 2 + a.radius ** 2 - b.radius ** 2) / (2 * gap);
      const radius = Math.sqrt(a.radius ** 2 - along ** 2);
      return radius > 0 ? { center: addScaled(a.center, axis, along), axis, radius } : [];
    }),
  );
  const inPlane = (circle, point) => {
    const offset = subtract(point, circle.center);
    return addScaled(offset, circle.axis, -dot(offset, circle.axis));
  };
  const vertices = circles
    .flatMap((circle) =>
      spheres.flatMap(({ center, radius }) => {
        const toward = inPlane(circle, center);
        const along =
          (circle.radius ** 2 + length(subtract(center, circle.center)) ** 2 - radius ** 2) / (2 * length(toward));
        const aside = Math.sqrt(circle.radius ** 2 - along ** 2);
        if (!(aside > 0) || length(toward) < 1e-6) return [];
        const foot = addScaled(circle.center, normalize(toward), along);
        return [aside, -aside].map((step) => addScaled(foot, cross(circle.axis, normalize(toward)), step));
      }),
    )
    .filter(isFree);

  return (point) => {
    if (isFree(point)) return 0;
    const projections = [
      ...spheres.map(({ center, radius }) => addScaled(center, normalize(subtract(point, center)), radius)),
      ...circles.map((circle) => addScaled(circle.center, normalize(inPlane(circle, point)), circle.radius)),
    ];
    return Math.min(...[...projections.filter(isFree), ...vertices].map((center) => length(subtract(center, point))));
  };
}
