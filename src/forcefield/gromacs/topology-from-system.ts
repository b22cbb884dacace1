import { InputError } from '../../../core/errors.js';
import { hasEnergyTerm, isRestraint, WITHOUT_ENERGY } from '../../formats/gromacs/functions.js';
import type { GromacsAtom, GromacsSystem, Interaction, MoleculeType } from '../../formats/gromacs/system.js';
import { renumbering, subsetAtoms } from '../topology/subset-topology.js';
import type { Topology, TopologyAtoms, TopologyFile } from '../topology/topology.js';
import { systemAtoms } from './system-atoms.js';
import { dispersionOf, repulsionOf, TermCollector } from './term-collector.js';

/** A molecule with kept atoms. `indices` has the new index of each of its atoms, or −1. */
interface KeptMolecule {
  readonly molecule: MoleculeType;
  readonly indices: Int32Array;
}

function keptMolecules({ blocks }: GromacsSystem, keep: Uint8Array): KeptMolecule[] {
  const { newIndices } = renumbering(keep);
  const kept: KeptMolecule[] = [];
  let offset = 0;
  for (const { molecule, count } of blocks) {
    for (let copy = 0; copy < count; copy++, offset += molecule.atoms.length) {
      const indices = newIndices.subarray(offset, offset + molecule.atoms.length);
      if (indices.some((index) => index >= 0)) kept.push({ molecule, indices });
    }
  }
  return kept;
}

function exclusionsOf(kept: readonly KeptMolecule[]): Int32Array {
  const pairs: number[] = [];
  for (const { molecule, indices } of kept) {
    for (const [atom, others] of molecule.exclusions().entries()) {
      if (indices[atom] < 0) continue;
      for (const other of others) if (other > atom && indices[other] >= 0) pairs.push(indices[atom], indices[other]);
    }
  }
  return Int32Array.from(pairs);
}

function vanDerWaalsOf(system: GromacsSystem, kept: readonly KeptMolecule[]) {
  const atoms = kept.flatMap(({ molecule, indices }) => molecule.atoms.filter((_, atom) => indices[atom] >= 0));
  const classes = new Map<string | number, number>();
  const examples: GromacsAtom[] = [];
  const classOf = Int32Array.from(atoms, (atom) => {
    const index = classes.get(atom.vanDerWaalsKey) ?? examples.push(atom) - 1;
    classes.set(atom.vanDerWaalsKey, index);
    return index;
  });
  const table = examples.flatMap((first) => examples.map((second) => system.lennardJones(first, second)));
  return {
    classOf,
    dispersion: Float64Array.from(table, ([c6]) => dispersionOf(c6)),
    repulsion: Float64Array.from(table, ([, c12]) => repulsionOf(c12)),
  };
}

function refusal({ source }: GromacsSystem, molecule: MoleculeType, term: Interaction, cause: string): InputError {
  const atoms = term.atoms.map((atom) => `${molecule.atoms[atom].name} ${atom + 1}`).join(', ');
  const subject = `the ${term.function} on atoms ${atoms} of molecule ${molecule.name}`;
  return new InputError(`${subject} ${cause}`, term.place ?? { file: source });
}

function collectTerms(system: GromacsSystem, kept: readonly KeptMolecule[], charges: Float64Array): TermCollector {
  const collector = new TermCollector(system, charges);
  for (const { molecule, indices } of kept) {
    for (const term of molecule.interactions) {
      const name = term.function;
      const atoms = term.atoms.map((atom) => indices[atom]);
      if (atoms.includes(-1) || WITHOUT_ENERGY.has(name) || isRestraint(name)) continue;
      if (!hasEnergyTerm(name)) {
        throw refusal(system, molecule, term, 'is not supported; the functions of Amber, CHARMM and OPLS are');
      }
      for (const values of term.terms(name)) {
        const fault = collector.add(name, atoms, values);
        if (fault) throw refusal(system, molecule, term, fault);
      }
    }
  }
  return collector;
}

function take(system: GromacsSystem, all: TopologyAtoms, keep: Uint8Array): Topology {
  const atoms = subsetAtoms(all, keep);
  const { charges } = atoms.structure;
  const kept = keptMolecules(system, keep);
  const exclusions = exclusionsOf(kept);
  const vanDerWaals = vanDerWaalsOf(system, kept);
  const { bonded, pairs14 } = collectTerms(system, kept, charges);
  return { ...atoms, bonded, nonbonded: { charges, ...vanDerWaals, exclusions, pairs14 } };
}

export function topologyFromSystem(system: GromacsSystem): TopologyFile {
  const all = systemAtoms(system);
  return { ...all, take: (keep) => take(system, all, keep) };
}
