import type { Workspace } from '../../../../kernels/workspace.js';
import { DirectEnergies } from '../../../forcefield/nonbonded/direct-energies.js';
import { PairBlock, PairColumns, type Span } from '../../../forcefield/nonbonded/pair-blocks.js';
import { addEnergies } from '../../../forcefield/shares.js';
import { type Assembly, type FrameModel, mapRoles } from '../model.js';
import { localModels } from './local-terms.js';
import { bodyEnergy, evaluateWholes, type Whole, type WholeModel, wholesOf } from './parts.js';

/** Each pair is visited once: the complex has the pairs of both partners, and those between them. */
function pairModel(workspace: Workspace, whole: Whole): WholeModel {
  const { topology, groups } = whole.body;
  const atoms = new PairColumns(workspace, whole.atoms);
  const direct = new DirectEnergies(atoms, topology.nonbonded);
  const all: Span = [0, atoms.count];
  const within = mapRoles(whole.partners ?? {}, (span: Span) => new PairBlock(atoms, span, span, groups));
  const rest = new PairBlock(atoms, whole.partners?.ligand ?? all, whole.partners?.receptor ?? all, groups);

  return (positions) => {
    atoms.place(positions);
    const apart = mapRoles(within, (block) => direct.of(block));
    const between = direct.of(rest);
    const sum = (term: keyof typeof between) =>
      addEnergies(between[term], ...Object.values(apart).map((energies) => energies[term]));
    return { complex: { vdw: sum('vdw'), electrostatic: sum('electrostatic') }, ...apart };
  };
}

/** All terms of the force field, at a dielectric of 1 and without a cutoff. */
export function gasModel(workspace: Workspace, assembly: Assembly): FrameModel {
  const local = localModels(workspace, assembly.bodies);
  const pairs = mapRoles(wholesOf(assembly), (whole) => pairModel(workspace, whole));
  return {
    async evaluate(positions) {
      const direct = evaluateWholes(pairs, positions);
      return { energies: mapRoles(positions, (own, role) => bodyEnergy({ ...local[role]?.(own), ...direct[role] })) };
    },
  };
}
