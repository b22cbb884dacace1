import { PrmtopSections } from '../../formats/amber/prmtop-sections.js';
import { subsetTopology } from '../topology/subset-topology.js';
import type { TopologyFile } from '../topology/topology.js';
import { readAtoms, readCounts } from './atoms.js';
import { BondedReader } from './bonded.js';
import { pairTermCheck, readNonbonded } from './nonbonded.js';

/** Sections that change the energy unless all their values are zero. */
const UNSUPPORTED: Readonly<Record<string, string>> = {
  AMOEBA_FORCEFIELD: 'the AMOEBA force field',
  IPOL: 'a polarizable force field',
  POLARIZABILITY: 'a polarizable force field',
  POL_GAUSS_FORCEFIELD: 'a polarizable force field',
  LES_TYPE: 'locally enhanced sampling',
  LENNARD_JONES_DCOEF: '12-6-4 terms between single atoms',
};

function refuseUnsupported(sections: PrmtopSections): void {
  for (const [name, what] of Object.entries(UNSUPPORTED)) {
    // LEaP lists polarizabilities whenever it knows them; IPOL says whether they are used.
    if (!sections.has(name) || (name === 'POLARIZABILITY' && sections.has('IPOL'))) continue;
    if (!sections.numbers(name).some(Boolean)) continue;
    throw sections.error(name, `calls for ${what}, which is not supported in a prmtop`);
  }
}

/** Reads an Amber topology, also one that chamber or ParmEd made from CHARMM files. */
export function topologyFromPrmtop(text: string, file: string): TopologyFile {
  const sections = new PrmtopSections(text, file);
  refuseUnsupported(sections);
  const counts = readCounts(sections);
  const reader = new BondedReader(sections, counts);
  const bonded = reader.read();
  const atoms = readAtoms(sections, counts, Int32Array.from(bonded.bond.atoms));
  const nonbonded = readNonbonded(sections, counts, atoms.structure.charges, reader.pairs14);
  const checkPairTerms = pairTermCheck(sections, counts, atoms.structure, nonbonded.classOf);
  return {
    ...atoms,
    take(keep) {
      checkPairTerms(keep);
      return subsetTopology({ ...atoms, bonded, nonbonded }, keep);
    },
  };
}
