// A plain twin of the surface dispersion term: every atom against every exposed dot.

/** Lennard-Jones σ and 4ερ of an atom with TIP3P's oxygen. */
export const withWater = (radius, depth, density) => ({
  sigma: (radius + 1.7683) / 2 ** (1 / 6),
  strength: 4 * Math.sqrt(depth * 0.152) * 0.03333 * density,
});

/** ∫ u r² dr from `distance` outwards, where u is the Lennard-Jones energy beyond σ and 0 within it. */
export function attractionBeyond(distance, { sigma, strength }) {
  const ratio = sigma / Math.max(distance, sigma);
  return strength * sigma ** 3 * (ratio ** 9 / 9 - ratio ** 3 / 3);
}

/** Each atom's energy in kcal/mol, with `dots` dots on each sphere. */
export function dispersionByDots({ positions, radii, depths }, { probeRadius, density }, dots) {
  const atoms = Array.from(radii, (radius, atom) => ({
    ...{ x: positions[3 * atom], y: positions[3 * atom + 1], z: positions[3 * atom + 2] },
    ...{ reach: radius + probeRadius, water: withWater(radius, depths[atom], density) },
  }));
  const energies = atoms.map(() => 0);
  const distance = (a, x, y, z) => Math.sqrt((a.x - x) ** 2 + (a.y - y) ** 2 + (a.z - z) ** 2);
  for (const own of atoms) {
    const others = atoms.filter((a) => a !== own && distance(a, own.x, own.y, own.z) < a.reach + own.reach);
    const area = (4 * Math.PI * own.reach ** 2) / dots;
    for (let dot = 0; dot < dots; dot++) {
      const nz = 1 - (2 * dot + 1) / dots;
      const angle = dot * Math.PI * (3 - Math.sqrt(5));
      const [nx, ny] = [Math.sqrt(1 - nz * nz) * Math.cos(angle), Math.sqrt(1 - nz * nz) * Math.sin(angle)];
      const [x, y, z] = [own.x + own.reach * nx, own.y + own.reach * ny, own.z + own.reach * nz];
      if (others.some((other) => distance(other, x, y, z) < other.reach)) continue;
      atoms.forEach((atom, index) => {
        const r = distance(atom, x, y, z);
        const outward = (x - atom.x) * nx + (y - atom.y) * ny + (z - atom.z) * nz;
        energies[index] += ((area * outward) / r ** 3) * attractionBeyond(r, atom.water);
      });
    }
  }
  return energies;
}
