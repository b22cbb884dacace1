import { angle, DEGREE, dihedral } from '../geometry.js';
import { ringThrough } from '../graph.js';
import type { Draft } from '../preparation/draft.js';
import { isSchiffBase } from '../preparation/hydrogen-plan.js';
import { heaviestMatching, type WeightedEdge } from './matching.js';

/** For each atom that has π bonds, its partner in each. */
export type PiBonds = ReadonlyMap<number, readonly number[]>;

/** Typical lengths of the single and the double bond, Å. */
const BOND_LENGTHS: Readonly<Record<string, readonly [number, number]>> = {
  CC: [1.52, 1.34],
  CN: [1.46, 1.29],
  CO: [1.42, 1.22],
  CS: [1.81, 1.65],
  NN: [1.42, 1.25],
  NO: [1.4, 1.21],
};
const LONGEST_TRIPLE_BOND = 1.27;
const LINEAR_ANGLE = 160 * DEGREE;
const FLAT_RING_TORSION = 12 * DEGREE;
const TWISTED = Math.sin(35 * DEGREE);
const NEVER = -Infinity;

const clip = (value: number, limit: number) => Math.max(-limit, Math.min(limit, value));

/** 0 at the length of a single bond and 1 at that of a double bond. */
function shortness(draft: Draft, first: number, second: number): number {
  const lengths = BOND_LENGTHS[[draft.elements[first], draft.elements[second]].sort().join('')];
  return lengths ? clip((lengths[0] - draft.distance(first, second)) / (lengths[0] - lengths[1]), 1.2) : NEVER;
}

/** The smallest flat ring of five or six atoms that holds `atom`. */
export function flatRingAt({ neighbors, positions }: Draft, atom: number): number[] | undefined {
  const isFlat = (ring: number[]) =>
    ring.length >= 5 &&
    ring.every((_, start) => {
      const [a, b, c, d] = [0, 1, 2, 3].map((step) => positions[ring[(start + step) % ring.length]]);
      return Math.abs(dihedral(a, b, c, d)) < FLAT_RING_TORSION;
    });
  return neighbors[atom].map((other) => ringThrough(neighbors, atom, other, 6) ?? []).find(isFlat);
}

/** The angles between an atom's bonds, in degrees. */
function anglesAt({ neighbors, positions }: Draft, atom: number): number[] {
  return neighbors[atom].flatMap((first, index) =>
    neighbors[atom]
      .slice(0, index)
      .map((second) => angle(positions[first], positions[atom], positions[second]) / DEGREE),
  );
}

/** How strongly an atom's geometry speaks for a double bond on it; about ±3 where it leaves no doubt. */
function evidence(draft: Draft, atom: number): number {
  const element = draft.elements[atom];
  const bonded = draft.neighbors[atom];
  const shortest = Math.max(...bonded.map((other) => shortness(draft, atom, other)));
  const angleSum = anglesAt(draft, atom).reduce((sum, value) => sum + value, 0);
  if (element === 'O' || element === 'S') return bonded.length === 1 ? 4 * (shortest - 0.55) : NEVER;
  if (bonded.length > 3) return NEVER;
  // A third bond makes a doubly bonded nitrogen a cation, and a terminal one is more often an amine than an imine.
  if (element === 'N') return bonded.length === 3 ? (angleSum > 350 ? -2.2 : NEVER) : bonded.length === 2 ? 0 : -0.7;
  if (bonded.length === 3) return angleSum < 338 ? NEVER : clip((angleSum - 347) / 3, 3);
  if (bonded.length === 1) return 6 * (shortest - 0.55);
  const ring = flatRingAt(draft, atom);
  const fromAngle = ring?.length === 5 ? 0 : clip((angleSum - 116) / 6, 1);
  return clip(6 * (shortest - 0.4), 2.5) + fromAngle + (ring ? 1 : 0);
}

function isTwisted({ neighbors, positions }: Draft, first: number, second: number): boolean {
  const torsions = neighbors[first].flatMap((a) =>
    neighbors[second].flatMap((d) =>
      a === second || d === first ? [] : [dihedral(positions[a], positions[first], positions[second], positions[d])],
    ),
  );
  return torsions.length > 0 && torsions.every((torsion) => Math.abs(Math.sin(torsion)) > TWISTED);
}

/** The oxygens that a phosphoryl, sulfonyl, nitro or like group holds by double bonds. */
function oxoPartners(draft: Draft, atom: number): number[] {
  const bonded = draft.neighbors[atom];
  const isBare = (other: number) => ['O', 'S'].includes(draft.elements[other]) && draft.neighbors[other].length === 1;
  const oxygens = bonded.filter(isBare).sort((a, b) => draft.distance(atom, a) - draft.distance(atom, b));
  const pentavalent = bonded.length > 2 ? 1 : 0;
  const [chalcogen, halogen] = [bonded.length - 2, bonded.length - 1];
  const nitro = oxygens.length > 1 ? 1 : 0;
  const counts: Record<string, number> = {
    P: pentavalent,
    As: pentavalent,
    S: chalcogen,
    Se: chalcogen,
    Cl: halogen,
    I: halogen,
    N: nitro,
  };
  return oxygens.slice(0, Math.max(0, counts[draft.elements[atom]] ?? 0));
}

/** The partners of a linear atom: one twice for a triple bond, or each of the two once. */
function linearPartners(draft: Draft, atom: number): number[] {
  const isLinear = (center: number) =>
    draft.neighbors[center].length === 2 && anglesAt(draft, center)[0] * DEGREE > LINEAR_ANGLE;
  if (!['C', 'N'].includes(draft.elements[atom]) || !isLinear(atom)) return [];
  const bonded = draft.neighbors[atom];
  const triple = bonded.find(
    (other) =>
      ['C', 'N'].includes(draft.elements[other]) &&
      draft.distance(atom, other) < LONGEST_TRIPLE_BOND &&
      (isLinear(other) || (draft.neighbors[other].length === 1 && draft.elements[atom] === 'C')),
  );
  return triple === undefined ? bonded.filter((other) => draft.isHeavy(other)) : [triple, triple];
}

/** Finds the double and triple bonds among `atoms` from bond lengths, angles and planarity. */
export function findPiBonds(draft: Draft, atoms: readonly number[]): PiBonds {
  const partners = new Map<number, number[]>();
  const join = (first: number, second: number) => {
    partners.set(first, [...(partners.get(first) ?? []), second]);
    partners.set(second, [...(partners.get(second) ?? []), first]);
  };
  for (const atom of atoms) {
    const schiffBases = draft.linksOf(atom).filter((other) => isSchiffBase(draft, other));
    const known = partners.get(atom) ?? [];
    for (const other of [...schiffBases, ...oxoPartners(draft, atom), ...linearPartners(draft, atom)]) {
      if (!known.includes(other)) join(atom, other);
    }
  }
  const open = atoms.filter((atom) => !partners.has(atom) && ['C', 'N', 'O', 'S'].includes(draft.elements[atom]));
  const scores = new Map(open.map((atom) => [atom, evidence(draft, atom)]));
  const candidates = open.flatMap((atom) =>
    draft.neighbors[atom].flatMap((other): WeightedEdge[] => {
      if (other < atom) return [];
      const fromBond = 1.5 * (shortness(draft, atom, other) - 0.5) - (isTwisted(draft, atom, other) ? 3 : 0);
      const weight = (scores.get(atom) ?? NEVER) + (scores.get(other) ?? NEVER) + fromBond;
      return weight > 0 ? [[atom, other, weight]] : [];
    }),
  );
  for (const [first, second] of heaviestMatching(candidates)) join(first, second);
  return partners;
}
