import { subset } from '../../molecule/subset.js';
import type { FixedChargeParameters } from '../nonbonded/parameters.js';
import { ATOMS_IN_ROW, mapTerms, pick, renumberRows } from './term-rows.js';
import type { Topology, TopologyAtoms } from './topology.js';

/** The indices of the kept atoms, and the new index of every atom, which is −1 for the others. */
export function renumbering(keep: Uint8Array): { kept: number[]; newIndices: Int32Array } {
  const kept: number[] = [];
  const newIndices = new Int32Array(keep.length).fill(-1);
  for (let atom = 0; atom < keep.length; atom++) if (keep[atom]) newIndices[atom] = kept.push(atom) - 1;
  return { kept, newIndices };
}

/** The atoms whose entry in `keep` is set, without terms. */
export function subsetAtoms(all: TopologyAtoms, keep: Uint8Array): TopologyAtoms {
  const { format, isCharmm, structure, masses, screens } = all;
  if (keep.length !== masses.length) throw new RangeError(`${keep.length} entries for ${masses.length} atoms`);
  const { kept } = renumbering(keep);
  return {
    format,
    isCharmm,
    structure: { ...subset(structure, keep), charges: pick(structure.charges, kept) },
    masses: pick(masses, kept),
    screens: screens && pick(screens, kept),
  };
}

function subsetNonbonded(all: FixedChargeParameters, kept: number[], newIndices: Int32Array): FixedChargeParameters {
  const classCount = Math.sqrt(all.repulsion.length);
  const oldClasses = pick(all.classOf, kept);
  const used = [...new Set(oldClasses)].sort((a, b) => a - b);
  const entries = used.flatMap((a) => used.map((b) => a * classCount + b));
  return {
    charges: pick(all.charges, kept),
    classOf: Int32Array.from(oldClasses, (old) => used.indexOf(old)),
    repulsion: pick(all.repulsion, entries),
    dispersion: pick(all.dispersion, entries),
    exclusions: renumberRows({ atoms: all.exclusions }, 2, newIndices).atoms,
    pairs14: renumberRows(all.pairs14, 2, newIndices),
  };
}

/** The atoms whose entry in `keep` is set, in their order, with the terms that lie wholly among them. */
export function subsetTopology(topology: Topology, keep: Uint8Array): Topology {
  const { kept, newIndices } = renumbering(keep);
  return {
    ...subsetAtoms(topology, keep),
    bonded: mapTerms(topology.bonded, (table, kind) => renumberRows(table, ATOMS_IN_ROW[kind], newIndices)),
    nonbonded: subsetNonbonded(topology.nonbonded, kept, newIndices),
  };
}
