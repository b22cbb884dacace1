import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { COLUMN, PairLoop } from '../../forcefield/nonbonded/pair-loop.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';

/** The van der Waals size of each atom. */
export interface VanDerWaalsAtoms {
  /** Å. */
  readonly radii: Float64Array;
  /** kcal/mol. */
  readonly depths: Float64Array;
}

/** AMOEBA's water: radius (Å), depth (kcal/mol) and count of each kind of site. */
const WATER_SITES = [
  { radius: 1.7025, depth: 0.11, count: 1 },
  { radius: 1.3275, depth: 0.0135, count: 2 },
];
/** Molecules in an Å³. */
const WATER_DENSITY = 0.033428;
/** Å. The solvent starts this far beyond half of the distance at the minimum. */
const OFFSET = 1.056;
/** The part of its radius within which an atom displaces solvent. */
const OVERLAP_SCALE = 0.75;

/** The well between an atom and each site, by the cubic-mean and HHG rules. `depth` is per Å³ of solvent. */
function wellsOf(radius: number, depth: number) {
  return WATER_SITES.map((site) => {
    const minimum = (2 * (radius ** 3 + site.radius ** 3)) / (radius ** 2 + site.radius ** 2);
    const mixed = (4 * depth * site.depth) / (Math.sqrt(depth) + Math.sqrt(site.depth)) ** 2;
    return { minimum, depth: WATER_DENSITY * site.count * mixed, start: minimum / 2 + OFFSET };
  });
}

type Well = ReturnType<typeof wellsOf>[number];

/** The integral of one well over all space beyond its start. */
function loneEnergy({ minimum, depth, start }: Well): number {
  const edge = Math.max(start, minimum);
  const seventh = (minimum / edge) ** 7;
  return 4 * Math.PI * depth * (edge ** 3 * (seventh ** 2 / 11 - seventh / 2) - (edge ** 3 - start ** 3) / 3);
}

/** The attraction between solute and solvent, after Weeks, Chandler and Andersen. */
export function dispersionTerm(workspace: Workspace, { radii, depths }: VanDerWaalsAtoms): EnergyTerm {
  const loop = new PairLoop(workspace, radii.length, 'double');
  const wells = Array.from(radii, (radius, atom) => wellsOf(radius, depths[atom]));
  const summed = (partOf: (well: Well) => number) => wells.map((pair) => sumOf(pair.map(partOf)));
  const spheres = radii.map((radius) => OVERLAP_SCALE * radius);
  const sites = wells.flatMap(([a, b]) => [a.minimum, b.minimum, a.depth, b.depth, a.start, b.start]);
  const edges = wells.map(([a, b]) => Math.max(a.minimum, a.start, b.minimum, b.start));
  const [largestEdge, largestSphere] = [edges, [...spheres]].map((values) => values.reduce((a, b) => Math.max(a, b)));
  const atoms = workspace.record('DispersionAtoms', {
    radii: loop.column(spheres),
    squares: loop.column(spheres.map((radius) => radius ** 2)),
    volumes: loop.column(spheres.map((radius) => (4 * Math.PI * radius ** 3) / 3)),
    repulsions: loop.column(summed(({ depth, minimum }) => depth * minimum ** 14)),
    attractions: loop.column(summed(({ depth, minimum }) => 2 * depth * minimum ** 7)),
    reaches: loop.column(edges.map((edge, atom) => Math.max(edge + largestSphere, largestEdge + spheres[atom]))),
    sites: workspace.array(Float64Array, sites),
  });
  const apart = sumOf(summed(loneEnergy));
  const scratch = workspace.scratch(3 * loop.column(spheres).byteLength);
  const unwanted = workspace.array(Float64Array, 3 * radii.length);
  const energies = new Float64Array(1);
  return {
    names: ['dispersion'],
    evaluate(positions, gradient) {
      loop.place(positions);
      workspace.run('dispersionPairs', loop.tasks, loop.record, atoms, scratch);
      loop.collect(COLUMN.gradient, gradient ?? unwanted);
      energies[0] = apart + loop.energy(0);
      return energies;
    },
  };
}
