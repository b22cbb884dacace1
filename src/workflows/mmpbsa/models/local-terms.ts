// The terms between atoms a few bonds apart.
import type { Workspace } from '../../../../kernels/workspace.js';
import { bondedRows } from '../../../forcefield/bonded/bonded-term.js';
import type { BondedParameters } from '../../../forcefield/bonded/parameters.js';
import { pairs14Term } from '../../../forcefield/nonbonded/pairs-14.js';
import { addEnergies, shareTerms } from '../../../forcefield/shares.js';
import { AMBER_COULOMB, COULOMB } from '../../../molecule/units.js';
import { type Body, type ByRole, mapRoles, type Term } from '../model.js';
import type { Energies } from './parts.js';

type BondedTerm = readonly [term: Term, kinds: readonly (keyof BondedParameters)[]];

const COMMON: readonly BondedTerm[] = [
  ['bond', ['bond']],
  ['angle', ['angle', 'fourierAngle']],
  ['dihedral', ['torsion', 'improperTorsion']],
];
/** Reported where any body has them. */
const OPTIONAL: readonly BondedTerm[] = [
  ['ureyBradley', ['ureyBradley']],
  ['improper', ['harmonicImproper']],
  ['cmap', ['torsionTorsion']],
];

function localModel(workspace: Workspace, { topology, groups }: Body, terms: readonly BondedTerm[]) {
  const { bonded, nonbonded } = topology;
  const placed = workspace.array(Float64Array, 3 * topology.structure.atoms.count);
  const tables = terms.map(([, kinds]) => kinds.flatMap((kind) => bondedRows(workspace, bonded, kind) ?? []));
  const pairs14 = pairs14Term(nonbonded, COULOMB / AMBER_COULOMB);

  return (positions: Float64Array): Energies => {
    placed.set(positions);
    const bondedEnergies = terms.map(([term], index) => {
      const [first = shareTerms([], [], groups), ...others] = tables[index].map((rows) =>
        shareTerms(rows.energies(placed), rows.atoms, groups),
      );
      return [term, addEnergies(first, ...others)];
    });
    const [vdw14, electrostatic14] = pairs14
      .ofEachPair(positions)
      .map((energies) => shareTerms(energies, nonbonded.pairs14.atoms, groups));
    return { ...Object.fromEntries(bondedEnergies), vdw14, electrostatic14 };
  };
}

/** Each body's bonded and 1-4 energies, under the same names in all. */
export function localModels(workspace: Workspace, bodies: ByRole<Body>): ByRole<(positions: Float64Array) => Energies> {
  const isPresent = (kind: keyof BondedParameters) =>
    Object.values(bodies).some((body) => body?.topology.bonded[kind]?.atoms.length);
  const terms = [...COMMON, ...OPTIONAL.filter(([, kinds]) => kinds.some(isPresent))];
  return mapRoles(bodies, (body) => localModel(workspace, body, terms));
}
