import { isMetal } from '../covalent.js';
import { withinEdges } from '../graph.js';
import { usualIonCharge } from '../ions.js';
import { MODEL_PKA } from '../pka.js';
import type { Draft, Shape } from '../preparation/draft.js';
import { flatRingAt, type PiBonds } from './bond-orders.js';

/** A molecule whose hydrogens and formal charges are being worked out. */
export interface Perception {
  readonly draft: Draft;
  readonly pi: PiBonds;
  readonly ph: number;
  /** Whether the input has the molecule's hydrogens, which then decide its state. */
  readonly hasHydrogens: boolean;
  /** The formal charges found so far. */
  readonly formal: Map<number, number>;
}

const VALENCES: Readonly<Record<string, number>> = {
  ...{ B: 3, C: 4, N: 3, O: 2, F: 1, Si: 4, P: 3, S: 2, Cl: 1, Ge: 4, As: 3, Se: 2, Br: 1, Te: 2, I: 1 },
};
/** The pKa of each acidic oxygen in turn, by the element that holds them. Others are strong acids. */
const OXOACID_PKAS: Readonly<Record<string, readonly number[]>> = {
  C: [MODEL_PKA.carboxyl, 10.3],
  P: [1, MODEL_PKA.phosphate, 12.4],
  As: [2.2, 7, 11.5],
};

const piCount = ({ pi }: Perception, atom: number) => pi.get(atom)?.length ?? 0;
const isTerminal = (draft: Draft, atom: number) => draft.heavyNeighbors(atom).length === 1;

/** Whether an atom has a double bond to oxygen or sulfur. Atoms of known residues count by their geometry. */
export function isAcyl({ draft, pi }: Perception, atom: number): boolean {
  if (draft.names[atom] === 'C' && draft.neighbors[atom].some((other) => draft.names[other] === 'O')) {
    if (draft.linksOf(atom).length > 0 && draft.neighbors[atom].length <= 3) return true;
  }
  return pi.get(atom)?.some((other) => ['O', 'S'].includes(draft.elements[other])) ?? false;
}

/** For an oxygen or sulfur that would be neutral with `missing` more hydrogens: how many of them it goes without. */
function lostProtons(perception: Perception, atom: number, missing: number): number {
  const { draft, pi, ph, hasHydrogens, formal } = perception;
  const [center] = draft.heavyNeighbors(atom);
  const isSulfur = draft.elements[atom] !== 'O';
  if (center === undefined) return isSulfur && draft.metals.has(atom) ? missing : 0;
  if (isAcyl(perception, center)) {
    const acidic = draft.neighbors[center].filter(
      (other) =>
        draft.elements[other] !== 'N' &&
        draft.elements[other] !== 'C' &&
        isTerminal(draft, other) &&
        draft.isHeavy(other) &&
        !pi.has(other),
    );
    const pka = OXOACID_PKAS[draft.elements[center]]?.[acidic.indexOf(atom)] ?? -Infinity;
    return hasHydrogens || draft.metals.has(atom) || ph >= pka ? 1 : 0;
  }
  const isNitrogenOxide =
    draft.elements[center] === 'N' && draft.neighbors[center].length + piCount(perception, center) > 3;
  if (isNitrogenOxide || formal.get(atom) === -1) return 1;
  if (isSulfur) return hasHydrogens || draft.metals.has(atom) || ph >= MODEL_PKA.thiol ? 1 : 0;
  return pi.has(center) && (hasHydrogens || ph >= MODEL_PKA.TYR) ? 1 : 0;
}

function isBasicAmine(perception: Perception, atom: number): boolean {
  const { draft, pi, formal } = perception;
  const isAlkyl = (other: number) => draft.elements[other] === 'C' && !pi.has(other) && !isAcyl(perception, other);
  // The second amine of a piperazine or ethylenediamine is a weak base.
  const nearCation = withinEdges(draft.neighbors, atom, 3).some((other) => formal.get(other) === 1);
  return !pi.has(atom) && draft.heavyNeighbors(atom).every(isAlkyl) && !nearCation;
}

/** The nitrogens of the amidine or guanidine whose imine `atom` is, unless a ring or an acyl group tames it. */
function amidineNitrogens(perception: Perception, atom: number): number[] {
  const { draft, pi } = perception;
  const [carbon] = pi.get(atom) ?? [];
  if (draft.elements[carbon] !== 'C' || flatRingAt(draft, carbon)) return [];
  const nitrogens = draft.neighbors[carbon].filter((other) => draft.elements[other] === 'N');
  const isTamed = (nitrogen: number) =>
    draft.heavyNeighbors(nitrogen).some((other) => draft.elements[other] !== 'C' || isAcyl(perception, other));
  return nitrogens.length > 1 && !nitrogens.some(isTamed) ? nitrogens : [];
}

/** The protons that a nitrogen has beyond its neutral count, which would need `missing` more hydrogens. */
function gainedProtons(perception: Perception, atom: number, missing: number): number {
  const { draft, ph, hasHydrogens } = perception;
  const ring = missing > 0 ? flatRingAt(draft, atom) : undefined;
  const sulfonyl = draft.neighbors[atom].some((other) => draft.elements[other] === 'S' && isAcyl(perception, other));
  if (hasHydrogens || draft.metals.has(atom)) return missing > 0 && (ring || sulfonyl) ? -1 : 0;
  if (ring)
    return ring.filter((other) => draft.elements[other] === 'N').length === 4 && ph >= MODEL_PKA.carboxyl ? -1 : 0;
  if (isBasicAmine(perception, atom)) return ph < MODEL_PKA.amine ? 1 : 0;
  return amidineNitrogens(perception, atom).length > 0 && ph < MODEL_PKA.amidine ? 1 : 0;
}

/** Records an atom's formal charge, and returns how many hydrogens it lacks. */
export function settleValence(perception: Perception, atom: number): number {
  const { draft, formal } = perception;
  const element = draft.elements[atom];
  const missing = (VALENCES[element] ?? 0) - draft.neighbors[atom].length - piCount(perception, atom);
  let charge = 0;
  if (isMetal(element)) charge = draft.structure.atoms.formalCharges?.[atom] || usualIonCharge(element);
  else if (missing < 0)
    charge = { N: 1, O: 1, B: -1 }[element] ?? (piCount(perception, atom) === 0 && missing === -1 ? 1 : 0);
  else if (element === 'N') charge = gainedProtons(perception, atom, missing);
  else if (missing > 0 && VALENCES[element] === 2) charge = -lostProtons(perception, atom, missing);
  else if (missing > 0 && VALENCES[element] === 1) charge = -1;
  if (charge !== 0) formal.set(atom, charge);
  return missing < 0 || isMetal(element) ? 0 : missing + charge;
}

export function shapeOf(perception: Perception, atom: number): Shape {
  const { draft, pi } = perception;
  const element = draft.elements[atom];
  const bonded = draft.heavyNeighbors(atom);
  const isConjugated = (other: number) =>
    draft.elements[other] !== 'S' && draft.elements[other] !== 'P' && (pi.has(other) || isAcyl(perception, other));
  if (element === 'O')
    return bonded.some((other) => draft.elements[other] === 'C' && isAcyl(perception, other))
      ? 'planar'
      : 'tetrahedral';
  if (element !== 'C' && element !== 'N')
    return element === 'B' && draft.neighbors[atom].length < 4 ? 'planar' : 'tetrahedral';
  if (pi.has(atom)) return piCount(perception, atom) > 1 ? 'linear' : 'planar';
  return element === 'N' && draft.neighbors[atom].length < 4 && bonded.some(isConjugated) ? 'planar' : 'tetrahedral';
}

/** Shares a charge among the atoms that resonance makes equivalent: the oxygens of an oxoanion, an amidinium's nitrogens. */
export function delocalize(perception: Perception, atoms: ReadonlySet<number>): Map<number, number> {
  const { draft, formal } = perception;
  const shares = new Map<number, number>();
  for (const [atom, charge] of formal) {
    const [center] = draft.heavyNeighbors(atom);
    const isBareOxygen = (other: number) => draft.elements[other] === 'O' && draft.neighbors[other].length === 1;
    const oxygens = isBareOxygen(atom) ? draft.neighbors[center].filter(isBareOxygen) : [];
    const equivalents = [...oxygens, ...(draft.elements[atom] === 'N' ? amidineNitrogens(perception, atom) : [])];
    const sharers = equivalents.length > 0 ? equivalents.filter((other) => atoms.has(other)) : [atom];
    for (const sharer of sharers) shares.set(sharer, (shares.get(sharer) ?? 0) + charge / sharers.length);
  }
  return shares;
}
