// Partners that are cut from the complex share its coordinates, so a model works on all three at once.
import type { Span } from '../../../forcefield/nonbonded/pair-blocks.js';
import type { SharedEnergy } from '../../../forcefield/shares.js';
import {
  type Assembly,
  type Body,
  type BodyEnergy,
  type ByRole,
  type ByTerm,
  mapRoles,
  type Partner,
  type Term,
} from '../model.js';

export type Energies = ByTerm<SharedEnergy>;

/** A body, which may fall into two partners. */
export interface Whole {
  readonly body: Body;
  /** The receptor's atoms first, and then the ligand's. */
  readonly atoms: Int32Array;
  /** Where those of each partner lie in `atoms`. */
  readonly partners?: Readonly<Record<Partner, Span>>;
}

/** Gives the energies of a whole as `complex`, and those of its partners if it has any. */
export type WholeModel = (positions: Float64Array) => ByRole<Energies>;

function wholeOf(body: Body, inLigand?: Uint8Array): Whole {
  const atoms = Int32Array.from(body.topology.structure.radii.keys());
  if (!inLigand) return { body, atoms };
  const receptor = atoms.filter((atom) => !inLigand[atom]);
  atoms.set([...receptor, ...atoms.filter((atom) => inLigand[atom])]);
  return { body, atoms, partners: { receptor: [0, receptor.length], ligand: [receptor.length, atoms.length] } };
}

/** The complex with its partners, or else each body alone. */
export function wholesOf({ bodies, inLigand }: Assembly): ByRole<Whole> {
  return inLigand ? { complex: wholeOf(bodies.complex, inLigand) } : mapRoles(bodies, (body) => wholeOf(body));
}

/** The energies of each role that has positions. */
export function evaluateWholes(models: ByRole<WholeModel>, positions: ByRole<Float64Array>): ByRole<Energies> {
  const results = mapRoles(positions, (own, role) => models[role]?.(own));
  return mapRoles(positions, (_, role) => {
    const energies = results[role]?.complex ?? results.complex?.[role];
    if (!energies) throw new TypeError(`the assembly has no ${role}, or its complex has no positions`);
    return energies;
  });
}

export function bodyEnergy(energies: Energies): BodyEnergy {
  const terms: Partial<Record<Term, number>> = {};
  const shares: Partial<Record<Term, Float64Array>> = {};
  for (const [term, energy] of Object.entries(energies) as [Term, SharedEnergy][]) {
    terms[term] = energy.total;
    if (energy.shares) shares[term] = energy.shares;
  }
  return Object.keys(shares).length > 0 ? { terms, shares } : { terms };
}
