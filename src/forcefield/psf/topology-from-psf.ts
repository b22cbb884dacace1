import type { CharmmParameters } from '../../formats/charmm/read-parameters.js';
import { type Psf, readPsf } from '../../formats/charmm/read-psf.js';
import { elementsFromMasses } from '../topology/elements-from-masses.js';
import { renumbering, subsetAtoms } from '../topology/subset-topology.js';
import type { TopologyAtoms, TopologyFile } from '../topology/topology.js';
import { psfBonded } from './bonded.js';
import { psfNonbonded } from './nonbonded.js';
import { ParameterLookup } from './parameter-lookup.js';

/** CHARMM's own form numbers the types. Where files reuse a number, the mass decides; an unknown number stays. */
function typeNames({ structure, masses }: Psf, { numberedTypes }: CharmmParameters): string[] {
  const byNumber = new Map<string, CharmmParameters['numberedTypes']>();
  for (const type of numberedTypes) byNumber.set(type.number, [type, ...(byNumber.get(type.number) ?? [])]);
  return (structure.atoms.types ?? []).map((type, atom) => {
    const candidates = byNumber.get(type) ?? [];
    return (candidates.find(({ mass }) => Math.abs(mass - masses[atom]) < 0.1) ?? candidates[0])?.name ?? type;
  });
}

/** The file's bonds, and one from each lone pair to its host if there is none. */
function bondsOf({ bonds, lonePairs }: Psf): Int32Array {
  const bonded = new Set(lonePairs.length > 0 ? bonds : []);
  return Int32Array.from(bonds.concat(lonePairs.filter((_, at) => !bonded.has(lonePairs[at - (at % 2)]))));
}

/** Reads a CHARMM, X-PLOR or NAMD structure file. Parameters are looked up only for the atoms that are taken. */
export function topologyFromPsf(text: string, file: string, parameters: CharmmParameters): TopologyFile {
  const psf = readPsf(text, file);
  const { masses } = psf;
  const named = { ...psf.structure, bonds: bondsOf(psf) };
  const elements = elementsFromMasses(named, masses);
  const atoms: TopologyAtoms = {
    format: 'psf',
    isCharmm: true,
    structure: {
      ...named,
      atoms: { ...named.atoms, elements, types: typeNames(psf, parameters) },
      charges: named.charges ?? new Float64Array(masses.length),
    },
    masses,
  };
  return {
    ...atoms,
    take(keep) {
      const taken = subsetAtoms(atoms, keep);
      const { newIndices } = renumbering(keep);
      const lookup = new ParameterLookup(parameters, taken.structure);
      const nonbonded = psfNonbonded(psf, newIndices, taken.structure.charges, lookup);
      // A lone pair is placed by its hosts, so its bonds carry no energy.
      const realAtoms = newIndices.slice();
      for (let at = 0; at < psf.lonePairs.length; at += 2) realAtoms[psf.lonePairs[at]] = -1;
      const bonded = psfBonded(psf, realAtoms, lookup);
      return { ...taken, structure: { ...taken.structure, warnings: lookup.warnings }, bonded, nonbonded };
    },
  };
}
