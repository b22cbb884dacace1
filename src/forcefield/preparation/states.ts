import { MODEL_PKA, NEUTRAL_PH } from '../pka.js';
import { ABSENT, atomOf, type Draft, type KnownResidue } from './draft.js';

/** A histidine whose tautomer is left to the hydrogen-bond search. */
export const NEUTRAL_HISTIDINE = 'HIS';

export interface Conditions {
  readonly ph: number;
  /** The states that the user set, by residue. */
  readonly requested: ReadonlyMap<number, readonly string[]>;
  /** Crystallographers leave out the hydrogens that rotate; such a file says nothing by lacking one. */
  readonly omitsHydroxyls: boolean;
}

/** A group that is protonated or not. */
interface Site {
  readonly atom: string;
  readonly acid: string;
  readonly base: string;
  /** Hydrogens on the atom in the acid. */
  readonly hydrogens: number;
  readonly pka: number;
  /** The other oxygen of a carboxyl group. */
  readonly twin?: string;
}

const SIDE_CHAINS: Readonly<Record<string, Site>> = {
  ASP: { atom: 'OD2', twin: 'OD1', acid: 'ASH', base: 'ASP', hydrogens: 1, pka: MODEL_PKA.ASP },
  GLU: { atom: 'OE2', twin: 'OE1', acid: 'GLH', base: 'GLU', hydrogens: 1, pka: MODEL_PKA.GLU },
  CYS: { atom: 'SG', acid: 'CYS', base: 'CYM', hydrogens: 1, pka: MODEL_PKA.CYS },
  TYR: { atom: 'OH', acid: 'TYR', base: 'TYM', hydrogens: 1, pka: MODEL_PKA.TYR },
  LYS: { atom: 'NZ', acid: 'LYS', base: 'LYN', hydrogens: 3, pka: MODEL_PKA.LYS },
  ARG: { atom: 'NE', acid: 'ARG', base: 'ARN', hydrogens: 1, pka: MODEL_PKA.ARG },
};
const AMINO_TERMINUS: Site = { atom: 'N', acid: 'NH3', base: 'NH2', hydrogens: 3, pka: MODEL_PKA.aminoTerminus };
const CARBOXYL_TERMINUS: Site = {
  ...{ atom: 'OXT', twin: 'O', acid: 'COOH', base: 'COO', hydrogens: 1 },
  pka: MODEL_PKA.carboxylTerminus,
};
/** These ions are too weak an acid to take the proton from a thiol or phenol. */
const SPECTATOR_METALS = ['Li', 'Na', 'K', 'Rb', 'Cs', 'Mg', 'Ca', 'Sr', 'Ba'];

const FROM_HYDROGENS = 'hydrogens in the input';
const FROM_BOND = 'covalent bond';

type Decision = readonly [state: string, reason: string];

interface Context extends Conditions {
  readonly draft: Draft;
}

export function omitsHydroxyls(draft: Draft, known: readonly KnownResidue[]): boolean {
  const hasHydrogens = (atom: number) => draft.hydrogensOn(atom).length > 0;
  const alcohols = known.filter(
    (residue) => ['SER', 'THR'].includes(residue.template.name) && hasHydrogens(atomOf(residue, 'N')),
  );
  const bare = alcohols.filter(
    (residue) => !hasHydrogens(atomOf(residue, 'OG')) && !hasHydrogens(atomOf(residue, 'OG1')),
  );
  return 2 * bare.length > alcohols.length;
}

/** Whether the input shows all of a residue's hydrogens, so that a missing one means a missing proton. */
function showsAllHydrogens({ draft, omitsHydroxyls }: Context, { template, atoms }: KnownResidue, site: Site): boolean {
  const isComplete = (atom: number, slot: number) =>
    ['N', site.atom].includes(template.names[slot]) ||
    template.elements[slot] === 'O' ||
    draft.hydrogensOn(atom).length >= template.hydrogens[slot].length ||
    (template.elements[slot] !== 'C' && template.name !== 'ARG');
  return !omitsHydroxyls && atoms.every(isComplete);
}

/** Gives each of two equivalent oxygens the other's name. */
export function swapNames(draft: Draft, residue: KnownResidue, first: number, second: number): void {
  const { atoms } = residue;
  const [firstSlot, secondSlot] = [atoms.indexOf(first), atoms.indexOf(second)];
  [atoms[firstSlot], atoms[secondSlot]] = [second, first];
  [draft.names[first], draft.names[second]] = [draft.names[second], draft.names[first]];
}

/** The templates put an acid's hydrogen on its second oxygen, so that name goes to the one that is occupied. */
function orientAcid(draft: Draft, residue: KnownResidue, { atom, twin }: Site): void {
  const [usual, other] = [atomOf(residue, atom), atomOf(residue, twin ?? '')];
  if (other === ABSENT) return;
  if (draft.neighbors[other].length > draft.neighbors[usual].length) swapNames(draft, residue, usual, other);
}

function linkedState(draft: Draft, site: Site, atom: number): string {
  if (site.acid === 'CYS') return 'CYX';
  if (site.acid !== 'LYS') return site.acid;
  const isCarbonylOxygen = (other: number) => draft.elements[other] === 'O' && draft.neighbors[other].length === 1;
  return draft.neighbors[draft.linksOf(atom)[0]].some(isCarbonylOxygen) ? 'LYN' : 'LYS';
}

function decideSite(context: Context, residue: KnownResidue, site: Site, namedState?: string): Decision {
  const { draft, ph } = context;
  orientAcid(draft, residue, site);
  const atom = atomOf(residue, site.atom);
  const full = site.hydrogens - (site === AMINO_TERMINUS && draft.heavyNeighbors(atom).length > 1 ? 1 : 0);
  const hydrogens = draft.hydrogensOn(atom).length;
  const metal = draft.metals.get(atom) ?? draft.metals.get(atomOf(residue, site.twin ?? ''));
  const isWeakAcid = site.acid === 'CYS' || site.acid === 'TYR';
  if (draft.linksOf(atom).length > 0) return [linkedState(draft, site, atom), FROM_BOND];
  if (hydrogens >= full) return [site.acid, FROM_HYDROGENS];
  if (namedState === 'CYX') return [namedState, 'residue name'];
  // An atom that was added says nothing by lacking a hydrogen.
  const lacksOne = hydrogens === full - 1 && atom < draft.structure.atoms.count;
  if (lacksOne && (hydrogens > 1 ? !context.omitsHydroxyls : showsAllHydrogens(context, residue, site))) {
    return [site.base, FROM_HYDROGENS];
  }
  if (namedState) return [namedState, 'residue name'];
  if (metal !== undefined && site.acid !== 'ARG' && !(isWeakAcid && SPECTATOR_METALS.includes(draft.elements[metal]))) {
    return [site.base, `binds ${draft.describe(metal)}`];
  }
  return [ph < site.pka ? site.acid : site.base, `model pKa ${site.pka}`];
}

function decideHistidine({ draft, ph }: Context, residue: KnownResidue): Decision {
  const nitrogens = [atomOf(residue, 'ND1'), atomOf(residue, 'NE2')];
  const [delta, epsilon] = nitrogens.map((atom) => draft.neighbors[atom].length > 2);
  if (delta || epsilon) {
    const reason = nitrogens.some((atom) => draft.linksOf(atom).length > 0) ? FROM_BOND : FROM_HYDROGENS;
    return [delta && epsilon ? 'HIP' : delta ? 'HID' : 'HIE', reason];
  }
  if (residue.namedState) return [residue.namedState, 'residue name'];
  const metals = nitrogens.map((atom) => draft.metals.get(atom));
  const reach = metals.map((metal, side) => (metal === undefined ? Infinity : draft.distance(metal, nitrogens[side])));
  const side = reach[0] < reach[1] ? 0 : 1;
  const metal = metals[side];
  if (metal !== undefined) return [side === 0 ? 'HIE' : 'HID', `binds ${draft.describe(metal)}`];
  return [ph < MODEL_PKA.HIS ? 'HIP' : NEUTRAL_HISTIDINE, `model pKa ${MODEL_PKA.HIS}`];
}

function requestedAmong(
  { requested }: Context,
  { index }: KnownResidue,
  states: readonly string[],
): Decision | undefined {
  const state = requested.get(index)?.findLast((name) => states.includes(name));
  return state === undefined ? undefined : [state, 'requested'];
}

/** Half of a disulfide, whose partner was cut away, looks just like a thiolate. */
function warnOfThiolate({ draft, ph }: Context, residue: KnownResidue): void {
  if (residue.namedState === 'CYM' || draft.metals.has(atomOf(residue, 'SG')) || ph >= MODEL_PKA.CYS) return;
  const cause = 'has no hydrogen, disulfide or metal on SG, and is charged; --state MASK=CYS makes it neutral';
  draft.warnings.push(`${draft.describeResidue(residue.index)} ${cause}`);
}

function chooseSideChain(context: Context, residue: KnownResidue): void {
  const { template, index, namedState } = residue;
  const states = Object.keys(template.states);
  residue.state = states[0];
  if (states.length === 1) return;
  const site = SIDE_CHAINS[template.name];
  const found = site ? decideSite(context, residue, site, namedState) : decideHistidine(context, residue);
  const [state, reason] = requestedAmong(context, residue, states) ?? found;
  if (found[1] === FROM_BOND && state !== found[0]) {
    const atom = atomOf(residue, site?.atom ?? 'CG');
    throw context.draft.error(
      atom,
      `${context.draft.describe(atom)} is covalently bonded, and cannot be made ${state}`,
    );
  }
  residue.state = state;
  const isAcid = state === (site?.acid ?? 'HIP');
  if (reason === FROM_HYDROGENS && context.ph !== NEUTRAL_PH && isAcid !== context.ph < (site?.pka ?? MODEL_PKA.HIS)) {
    context.draft.warnings.push("the input's hydrogens overrule --ph in some residues; --drop @/H places them anew");
  }
  if (state === 'CYM' && reason === FROM_HYDROGENS) warnOfThiolate(context, residue);
  const isUsual = site && state === states[0] && reason !== 'requested';
  const isReportedElsewhere = state === NEUTRAL_HISTIDINE || (state === 'CYX' && reason === FROM_BOND);
  if (!isUsual && !isReportedElsewhere) context.draft.note('state', index, `${state} (${reason})`);
}

function chooseTerminus(context: Context, residue: KnownResidue, site: Site): string {
  const found = decideSite(context, residue, site);
  const [state, reason] = requestedAmong(context, residue, [site.acid, site.base]) ?? found;
  context.draft.note('terminus', residue.index, `${state} (${reason})`);
  return state;
}

function chooseStrandEnds({ draft, ph }: Context, residue: KnownResidue): void {
  const oxygen = atomOf(residue, 'OP3');
  if (residue.start === 'P') {
    for (const twin of ['OP1', 'OP2']) orientAcid(draft, residue, { ...CARBOXYL_TERMINUS, atom: 'OP3', twin });
    const isProtonated = draft.hydrogensOn(atomOf(residue, 'OP3')).length > 0;
    if (isProtonated || (ph < MODEL_PKA.phosphate && !draft.metals.has(oxygen))) residue.start = 'p';
  }
  const groups: Record<string, string> = {
    5: "5' hydroxyl",
    3: "3' hydroxyl",
    P: "5' phosphate, −2",
    p: "5' phosphate, −1",
  };
  for (const end of residue.start + residue.end) draft.note('terminus', residue.index, groups[end]);
}

function refuseImpossibleRequests(draft: Draft, known: readonly KnownResidue[], { requested }: Conditions): void {
  if (requested.size === 0) return;
  const byIndex = new Map(known.map((residue) => [residue.index, residue]));
  for (const [index, states] of requested) {
    const residue = byIndex.get(index);
    const possible = [
      ...Object.keys(residue?.template.states ?? {}),
      ...(residue?.start === 'N' ? [AMINO_TERMINUS.acid, AMINO_TERMINUS.base] : []),
      ...(residue?.end === 'C' ? [CARBOXYL_TERMINUS.acid, CARBOXYL_TERMINUS.base] : []),
    ];
    const wrong = states.find((state) => !possible.includes(state));
    if (wrong === undefined) continue;
    const choices = possible.length > 1 ? `its states are ${possible.join(', ')}` : 'it has no other state';
    throw draft.error(draft.members[index][0], `${draft.describeResidue(index)} cannot be made ${wrong}: ${choices}`);
  }
}

/** Chooses the protonation state of every side chain and terminus. */
export function chooseStates(draft: Draft, known: readonly KnownResidue[], conditions: Conditions): void {
  refuseImpossibleRequests(draft, known, conditions);
  if (conditions.ph !== NEUTRAL_PH) {
    draft.warnings.push(`pH ${conditions.ph} acts through model pKa values, which ignore each residue's surroundings`);
  }
  const context = { ...conditions, draft };
  for (const residue of known) {
    chooseSideChain(context, residue);
    if (residue.template.kind === 'nucleotide') chooseStrandEnds(context, residue);
    if (residue.start === 'N' && chooseTerminus(context, residue, AMINO_TERMINUS) === 'NH2') residue.start = 'n';
    if (residue.end === 'C' && chooseTerminus(context, residue, CARBOXYL_TERMINUS) === 'COOH') residue.end = 'c';
  }
}
