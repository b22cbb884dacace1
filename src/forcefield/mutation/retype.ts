import { describeResidue } from '../../molecule/structure.js';
import type { FixedChargeParameters } from '../nonbonded/parameters.js';
import type { Topology } from '../topology/topology.js';
import { mutantCharges } from './charges.js';
import { type Cut, matchingAtoms, sizeOfClass } from './site.js';
import { type Size, STUMPS } from './tables.js';

const HYDROGEN_MASS = 1.008;

/** Adds a last class, which mixes with the others by the Lorentz-Berthelot rules. */
function withClass(nonbonded: FixedChargeParameters, [, radius, depth]: Size): FixedChargeParameters {
  const count = Math.sqrt(nonbonded.repulsion.length);
  const grow = (table: ArrayLike<number>, factor: number, power: number) =>
    Float64Array.from({ length: (count + 1) ** 2 }, (_, entry) => {
      const [a, b] = [Math.floor(entry / (count + 1)), entry % (count + 1)];
      if (a < count && b < count) return table[a * count + b];
      const [otherRadius, otherDepth] = a === b ? [radius, depth] : sizeOfClass(nonbonded, Math.min(a, b));
      return factor * Math.sqrt(depth * otherDepth) * (radius + otherRadius) ** power;
    });
  return { ...nonbonded, repulsion: grow(nonbonded.repulsion, 1, 12), dispersion: grow(nonbonded.dispersion, 2, 6) };
}

/** The mutant with the types, sizes, charges, masses and radii of its new residue. */
export function retype(cut: Cut): Topology {
  const { topology, site, added, sibling, donor, family, to } = cut;
  const { structure } = topology;
  const types = [...(structure.atoms.types ?? [])];
  const classOf = Int32Array.from(topology.nonbonded.classOf);
  const [radii, screens, masses] = [structure.radii?.slice(), topology.screens?.slice(), topology.masses.slice()];
  const copy = (source: number, atoms: readonly number[]) => {
    for (const atom of atoms) {
      types[atom] = types[source];
      for (const column of [classOf, radii, screens]) if (column) column[atom] = column[source];
    }
  };
  let { nonbonded } = topology;
  const resize = (size: Size | undefined, atoms: readonly number[]) => {
    if (!size) return;
    for (const atom of atoms) [types[atom], classOf[atom]] = [size[0], Math.sqrt(nonbonded.repulsion.length)];
    nonbonded = withClass(nonbonded, size);
  };

  copy(sibling, added);
  for (const atom of added) {
    // Where masses are repartitioned, the carbon gives what the hydrogen gains.
    masses[atom] = masses[sibling];
    masses[site.stump] -= masses[sibling] - HYDROGEN_MASS;
  }
  // Amber's α hydrogens are smaller next to a charged nitrogen, so a glycine with another nitrogen is no model.
  if (donor && (to === 'ALA' || family !== 'amber' || matchingAtoms(types, donor, site).has(donor.nitrogen))) {
    copy(donor.stump, [site.stump]);
    copy(donor.hydrogens[0], site.hydrogens);
  } else if (family) {
    resize(STUMPS[family][to].carbon, [site.stump]);
    resize(STUMPS[family][to].hydrogen, site.hydrogens);
  }

  const { charges, areEstimated } = mutantCharges(cut);
  const warning = `the charges of the mutant ${describeResidue(structure, site.residue)} are estimated, as the topology has no such residue to copy`;
  const warnings = areEstimated ? [...structure.warnings, warning] : structure.warnings;
  return {
    ...topology,
    structure: { ...structure, atoms: { ...structure.atoms, types }, charges, radii, warnings },
    masses,
    screens,
    nonbonded: { ...nonbonded, classOf, charges },
  };
}
