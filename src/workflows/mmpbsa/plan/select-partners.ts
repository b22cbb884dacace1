// Decides which atoms of the complex's topology are the receptor, the ligand and neither.
import { InputError } from '../../../../core/errors.js';
import { readIndex, selectGroup } from '../../../formats/gromacs/read-index.js';
import { selectAtoms } from '../../../molecule/selection.js';
import { describeAtom, type Structure } from '../../../molecule/structure.js';
import { subset } from '../../../molecule/subset.js';
import type { MmpbsaInput } from '../input.js';
import type { Partner } from '../model.js';
import type { MmpbsaSettings } from '../settings.js';
import { checkSelection } from './check-selection.js';
import { locate } from './locate.js';
import { complementOf, countResidues, either, findSolvent, residuesOf, type SolventAtoms, without } from './solvent.js';

/** A selection with more residues of solvent than this has caught the bath, and not some bound molecules. */
const MOST_BOUND_SOLVENT = 200;

export const isMask = (text: string): boolean => /^\s*[:@!(*]/.test(text);

/** Flags over the atoms of the topology. */
export interface Selection {
  readonly keep: Uint8Array;
  /** Absent in a stability run. */
  readonly ligand?: Uint8Array;
  readonly solvent: SolventAtoms;
  readonly warnings: readonly string[];
}

interface Context {
  readonly input: MmpbsaInput;
  readonly settings: MmpbsaSettings;
  /** The selections that came as options. The rest are the input file's. */
  readonly given: Readonly<Partial<Record<Partner, string>>>;
  readonly structure: Structure;
  readonly solvent: SolventAtoms;
  readonly warnings: string[];
}

/** The masks of an input file count residues in the complex without its solvent, as in MMPBSA.py. */
function selectAfterStripping({ structure, solvent }: Context, mask: string): Uint8Array {
  const dry = selectAtoms(subset(structure, complementOf(solvent.stripped)), mask);
  let next = 0;
  return solvent.stripped.map((isStripped) => (isStripped ? 0 : dry[next++]));
}

function evaluate(context: Context, partner: Partner, text: string): Uint8Array {
  const { input, structure, solvent, given } = context;
  if (!isMask(text)) {
    if (input.index) return selectGroup(readIndex(input.index.text, input.index.name), text, structure.atoms.count);
    throw new InputError(`the ${partner} "${text}" is no mask such as :1-240, and a group needs --index`);
  }
  if (/[<>]/.test(text))
    throw new InputError(
      `the ${partner} "${text}" goes by distance, which changes from frame to frame; list its residues`,
    );
  const isSolvated = residuesOf(structure, solvent.water).length > MOST_BOUND_SOLVENT;
  return given[partner] === undefined && isSolvated
    ? selectAfterStripping(context, text)
    : selectAtoms(structure, text);
}

function selectNamed(context: Context, partner: Partner): Uint8Array | undefined {
  const { structure, solvent, warnings } = context;
  const text = context.settings[partner];
  if (text === undefined) return undefined;
  const selected = evaluate(context, partner, text);
  const wet = selected.map((flag, atom) => flag & solvent.stripped[atom]);
  const isBath = residuesOf(structure, wet).length > MOST_BOUND_SOLVENT;
  const flags = isBath ? without(selected, wet) : selected;
  if (!flags.includes(1)) {
    const size = `${structure.residues.count} residues and ${structure.atoms.count} atoms`;
    throw new InputError(`the ${partner} "${text}" selects no ${isBath ? 'solute' : 'atom'} among ${size}`, {
      file: structure.source,
    });
  }
  if (wet.some((flag, atom) => flag & solvent.bulk[atom]))
    warnings.push(
      `the ${partner} "${text}" holds solvent (${countResidues(structure, wet)}), which ` +
        (isBath ? 'is stripped' : 'counts as solute'),
    );
  return flags;
}

function selectByTopology(context: Context, partner: Partner, taken: Uint8Array | undefined): Uint8Array | undefined {
  const structure = context.input[partner]?.topology?.structure;
  if (!structure) return undefined;
  const own = { structure, flags: complementOf(findSolvent(structure, context.settings).stripped) };
  const flags = complementOf(taken ? either(context.solvent.stripped, taken) : context.solvent.stripped);
  const found = locate(own, { structure: context.structure, flags }, partner === 'ligand' ? 'last' : 'first');
  if (found) return found;
  const cause = `its residues are not among those of ${context.structure.source}, so it is not the ${partner}'s topology`;
  throw new InputError(cause, { file: structure.source });
}

function restOf({ structure, solvent }: Context, partner: Partner, other: Uint8Array): Uint8Array {
  const rest = complementOf(either(solvent.stripped, other));
  if (rest.includes(1)) return rest;
  throw new InputError(`no atom is left for the ${partner}`, { file: structure.source });
}

function refuseOverlap(structure: Structure, receptor: Uint8Array, ligand: Uint8Array): void {
  const shared = receptor.findIndex((flag, atom) => flag === 1 && ligand[atom] === 1);
  if (shared < 0) return;
  const cause = `the receptor and the ligand share atoms, the first being ${describeAtom(structure, shared)}`;
  throw new InputError(cause, { file: structure.source });
}

function choose(context: Context): Pick<Selection, 'keep' | 'ligand'> {
  const { settings, solvent, structure } = context;
  const named = selectNamed(context, 'receptor');
  const ligand = selectNamed(context, 'ligand') ?? selectByTopology(context, 'ligand', named);
  const receptor = named ?? selectByTopology(context, 'receptor', ligand);
  if (receptor && ligand) {
    refuseOverlap(structure, receptor, ligand);
    return { keep: either(receptor, ligand), ligand: settings.stability ? undefined : ligand };
  }
  const one = receptor ?? ligand;
  if (one) {
    if (settings.stability) return { keep: receptor ?? either(one, complementOf(solvent.stripped)) };
    const rest = restOf(context, receptor ? 'ligand' : 'receptor', one);
    return { keep: either(one, rest), ligand: ligand ?? rest };
  }
  if (!solvent.stripped.includes(0)) throw new InputError('all of its atoms are solvent', { file: structure.source });
  if (!settings.stability)
    context.warnings.push('no --receptor or --ligand was given, so this is a stability run of the whole solute');
  return { keep: complementOf(solvent.stripped) };
}

export function selectPartners(input: MmpbsaInput, settings: MmpbsaSettings, given: Context['given']): Selection {
  const { structure } = input.topology;
  const solvent = findSolvent(structure, settings);
  const warnings: string[] = [];
  const { keep, ligand } = choose({ input, settings, given, structure, solvent, warnings });
  warnings.push(...checkSelection(input, { keep, ligand, solvent }, settings));
  return { keep, ligand, solvent, warnings };
}
