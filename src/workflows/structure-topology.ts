import { InputError } from '../../core/errors.js';
import { atomTypes } from '../forcefield/amber/atom-types.js';
import { amberParameters } from '../forcefield/amber/parameters.js';
import { loadFamilies } from '../forcefield/amber/tables.js';
import { subsetTopology } from '../forcefield/topology/subset-topology.js';
import type { Topology, TopologyFile } from '../forcefield/topology/topology.js';
import { findElement } from '../molecule/elements.js';
import { describeAtom, type Structure } from '../molecule/structure.js';
import { prepare } from './prepare.js';

/**
 * Gives a structure the built-in Amber force field, as the topology of its frames. It must have every atom, in the order in which
 * `prepare` and `md` write them.
 */
export async function topologyOf(structure: Structure): Promise<TopologyFile> {
  const { molecule, templates, inputAtoms } = await prepare(structure, {
    forcefield: 'amber',
    reassign: true,
    keepWater: true,
    flips: false,
  });
  const stray = inputAtoms.findIndex((input, atom) => input !== atom);
  if (stray >= 0 || inputAtoms.length !== structure.atoms.count) {
    const fault =
      stray < 0
        ? 'it has atoms that the force field lacks'
        : `${describeAtom(molecule, stray)} is missing or out of order`;
    throw new InputError(`a structure is a topology only as prepare or md wrote it, and ${fault}`, {
      file: structure.source,
    });
  }
  const types = atomTypes(await loadFamilies(), molecule, templates).map(({ name }) => name);
  const whole: Topology = {
    ...{ format: 'structure', isCharmm: false, ...(await amberParameters(molecule, templates)) },
    structure: {
      ...molecule,
      atoms: { ...molecule.atoms, types },
      radii: undefined,
      cell: undefined,
      positions: molecule.positions.map(() => 0),
    },
    masses: Float64Array.from(molecule.atoms.elements, (element) => findElement(element)?.mass ?? 0),
  };
  return { ...whole, take: (keep) => subsetTopology(whole, keep) };
}
