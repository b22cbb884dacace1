import { InputError } from '../../../core/errors.js';
import type { Structure } from '../../molecule/structure.js';
import type { Outcome } from '../outcome.js';
import type { ParameterTable } from '../parameter-tables.js';
import type { ForceFieldName, RadiusSet } from '../presets.js';
import { radiusOf } from '../radii.js';
import type { Selected } from '../selection.js';
import { completeChains } from './chain-ends.js';
import { ABSENT, atomOf, Draft, type KnownResidue } from './draft.js';
import { finish } from './finish.js';
import { planHydrogens } from './hydrogen-plan.js';
import { attachHydrogens } from './hydrogens.js';
import { findLinks } from './links.js';
import { addHydrogens } from './network.js';
import { checkOverlaps } from './overlaps.js';
import { assignParameters, roundStrandCharges } from './parameters.js';
import { strayAtomsError } from './problems.js';
import { recognize } from './recognize.js';
import { requestedStates } from './requested-states.js';
import { splitCaps } from './split-caps.js';
import { chooseStates, omitsHydroxyls } from './states.js';

export interface Recipe {
  readonly forcefield: ForceFieldName;
  readonly radii: RadiusSet;
  readonly ph: number;
  readonly state: readonly string[];
  readonly chainBreaks: 'neutral' | 'charged';
  readonly flips: boolean;
  readonly estimateCharges: boolean;
  readonly ligands: readonly Structure[];
}

/** Preparation takes about 1.4 kB for each heavy atom, and Node's heap may be as small as 2 GB. */
const MOST_HEAVY_ATOMS = 1_200_000;

function refuseTooLarge({ atoms, source }: Structure): void {
  if (atoms.count <= MOST_HEAVY_ATOMS) return;
  const heavy = atoms.elements.filter((element) => element !== 'H').length;
  if (heavy <= MOST_HEAVY_ATOMS) return;
  const cause = `${heavy} heavy atoms are more than the ${MOST_HEAVY_ATOMS} that can be prepared at once; --select takes a part`;
  throw new InputError(cause, { file: source });
}

/** Atoms of known residues that their form has no place for. A hydrogen that a requested state lacks is removed. */
function surplusAtoms(draft: Draft, residue: KnownResidue, isRequested: boolean): number[] {
  const closing = [residue.end ? '' : 'OXT', residue.start ? '' : 'OP3'].map((name) => atomOf(residue, name));
  const surplus = closing.filter((atom) => atom !== ABSENT);
  for (const atom of draft.members[residue.index]) {
    if (atom >= draft.structure.atoms.count) break;
    if (draft.elements[atom] === '') surplus.push(atom);
    if (draft.elements[atom] !== 'H') continue;
    const [parent] = draft.neighbors[atom];
    if (parent === undefined || draft.hydrogensOn(parent).indexOf(atom) < draft.hydrogenNames[parent].length) continue;
    if (isRequested && draft.elements[parent] !== 'C') {
      draft.note('dropped', residue.index, `${draft.names[atom]}, which the requested state lacks`);
      draft.remove(atom);
    } else surplus.push(atom);
  }
  return surplus;
}

/** Gives a structure its missing atoms, protonation states, bonds, charges and radii. */
export async function buildMolecule(selected: Selected, recipe: Recipe, table: ParameterTable): Promise<Outcome> {
  refuseTooLarge(selected.structure);
  const draft = new Draft(splitCaps(selected));
  const requested = requestedStates(draft.selected, recipe.state);
  const { known, unknown } = recognize(draft);
  checkOverlaps(draft, known);
  const strays = attachHydrogens(draft, known);
  findLinks(draft, { known, unknown });

  const omits = omitsHydroxyls(draft, known);
  const chargeLigands =
    unknown.length + recipe.ligands.length > 0
      ? (await import('../ligands/plan-ligands.js')).planLigands(draft, unknown, { ...recipe, omitsHydroxyls: omits })
      : undefined;

  completeChains(draft, known, recipe.chainBreaks === 'charged');
  chooseStates(draft, known, { ph: recipe.ph, requested, omitsHydroxyls: omits });
  for (const residue of known) planHydrogens(draft, residue);
  const surplus = known.flatMap((residue) => surplusAtoms(draft, residue, requested.has(residue.index)));
  if (strays.length + surplus.length > 0) throw strayAtomsError(draft, [...strays, ...surplus]);
  addHydrogens(draft, known, recipe.flips);

  chargeLigands?.();
  const radii = draft.names.map((_, atom) => radiusOf(recipe.radii, draft, atom));
  const tableRadii = recipe.radii === recipe.forcefield ? radii : undefined;
  for (const residue of known) assignParameters(draft, residue, table, tableRadii);
  roundStrandCharges(draft, known);
  return finish(draft, known, radii);
}
