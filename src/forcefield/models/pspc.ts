import { InputError } from '../../../core/errors.js';
import { openKeywordFile, type TinkerInput } from '../../formats/tinker/read-tinker.js';
import { describeResidue, type Structure } from '../../molecule/structure.js';
import { components, graphOf } from '../graph.js';

/**
 * Lamoureux and Roux 2003, Table I. The model is rigid: its springs hold the lengths for the constraints, and give the strain of
 * any other geometry. It has no radii for a continuum, so it takes Bondi's.
 */
const PARAMETERS = `
electrostatics drude
rigid-water
vdwtype lennard-jones
radiustype sigma
radiussize diameter
atom 1 1 O "PSPC oxygen" 8 15.999 2
atom 2 2 H "PSPC hydrogen" 1 1.008 1
vdw 1 3.263 0.12949
vdw 2 0 0
bond 1 2 450 1.0
angle 2 1 2 55 109.47
charge 1 -0.669
charge 2 0.3345
drude 1 1.44 2.08241
`;

function groupsOf({ atoms, residues, bonds }: Structure, isTinker: boolean): number[][] {
  if (isTinker) return components(graphOf(atoms.count, bonds), atoms.names.keys());
  const { firstAtoms } = residues;
  return residues.names.map((_, n) =>
    Array.from({ length: firstAtoms[n + 1] - firstAtoms[n] }, (_, at) => firstAtoms[n] + at),
  );
}

/** Gives waters the parameters of the polarizable model PSPC. Tinker input keeps its key. */
export function pspcWater(input: Structure | TinkerInput): TinkerInput {
  const isTinker = 'keywordFiles' in input;
  const structure = isTinker ? input.structure : input;
  const { atoms } = structure;
  const types = Int32Array.from(
    atoms.names,
    (name, atom) => ['O', 'H', 'D'].indexOf(atoms.elements[atom] || name[0].toUpperCase()) + 1,
  );
  const bonds = groupsOf(structure, isTinker).flatMap((group) => {
    const [oxygen, ...others] = group.toSorted((a, b) => types[a] - types[b]);
    if (types[oxygen] === 1 && others.length === 2 && others.every((atom) => types[atom] > 1))
      return others.flatMap((atom) => [oxygen, atom]);
    const name = isTinker
      ? `the molecule of atom ${group[0] + 1}`
      : describeResidue(structure, atoms.residues[group[0]]);
    const cause = `PSPC is a model of water, and ${name} is not one oxygen with two hydrogens`;
    throw new InputError(`${cause}; prepare --keep-water adds hydrogens`, {
      file: structure.source,
      line: atoms.lines[group[0]],
    });
  });
  const keys = isTinker ? input.keywordFiles.filter(({ kind }) => kind === 'key') : [];
  return {
    structure: { ...structure, bonds: Int32Array.from(bonds), bondOrders: undefined },
    types: types.map((type) => Math.min(type, 2)),
    keywordFiles: [openKeywordFile({ name: 'PSPC', content: PARAMETERS }, 'parameters'), ...keys],
  };
}
