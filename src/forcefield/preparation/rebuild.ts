import { ringThrough, withinEdges } from '../graph.js';
import type { Model, Template } from '../templates.js';
import { DEGREE, distance, frameAt, type InternalCoordinates, internalCoordinates, type Vector } from '../vector.js';
import { ABSENT, type Draft } from './draft.js';

/** Places one atom of a model from three that are already there. */
interface Step extends InternalCoordinates {
  readonly target: number;
  /** The last one is bonded to the target. */
  readonly frame: readonly [number, number, number];
  readonly turns: 'none' | 'staggered' | 'freely';
}

/** Oxygens of the backbone, whose place follows from the next residue and not from the model. */
export const BACKBONE_OXYGENS = ['O', 'OXT', 'OP1', 'OP2', 'OP3'];

const LARGEST_RING = 8;
/** Conformations kept while a side chain grows. */
const BEAM_WIDTH = 60;
/** Closer than this, Å, two heavy atoms clash; a possible hydrogen bond may be shorter. */
const CONTACT = { usual: 3.5, polar: 2.7 };

/** Torsions in degrees, each with its strain in the units of the clash score (Å²). */
const TORSIONS = {
  staggered: [180, -60, 60].flatMap((center, rank) =>
    [0, -25, 25].map((offset) => [center + offset, 0.02 * rank + (offset === 0 ? 0 : 0.15)]),
  ),
  freely: [90, -90, 60, -60, 120, -120, 180, 0, 150, -150, 30, -30].map((torsion, rank) => [torsion, 0.01 * rank]),
};

function stepFor(model: Model, placed: readonly boolean[], target: number): Step | undefined {
  const { neighbors, positions, planar } = model;
  const anchors = (atom: number, except: number) =>
    neighbors[atom].filter((other) => other !== except && placed[other] && positions[other]);
  for (const parent of anchors(target, target)) {
    const [second, sibling] = anchors(parent, target);
    const first = sibling ?? (second === undefined ? undefined : anchors(second, parent)[0]);
    if (first === undefined) continue;
    const [a, b, c, d] = [first, second, parent, target].map((atom) => positions[atom]);
    if (!(a && b && c && d)) continue;
    const flatEnds = Number(planar[parent]) + Number(planar[second]);
    const rigid = sibling !== undefined || flatEnds === 2 || ringThrough(neighbors, second, parent, LARGEST_RING);
    const turns = rigid ? 'none' : flatEnds === 1 ? 'freely' : 'staggered';
    return { target, frame: [first, second, parent], turns, ...internalCoordinates(a, b, c, d) };
  }
  return undefined;
}

/** An order in which the `missing` atoms can be placed, rigid steps first; undefined if there is none. */
function planSteps(model: Model, atoms: readonly number[], missing: readonly number[]): Step[] | undefined {
  const placed = atoms.map((atom) => atom !== ABSENT);
  const steps: Step[] = [];
  while (steps.length < missing.length) {
    const possible = missing.flatMap((target) => (placed[target] ? [] : (stepFor(model, placed, target) ?? [])));
    const step = possible.find(({ turns }) => turns === 'none') ?? possible[0];
    if (!step) return undefined;
    steps.push(step);
    placed[step.target] = true;
  }
  return steps;
}

/** The absent atoms that the template's geometry must supply. A nucleotide may lack its phosphate. */
export function missingAtoms({ names, kind }: Template, atoms: readonly number[]): number[] {
  const missing: number[] = [];
  const hasPhosphate = kind === 'nucleotide' && names.some((name, slot) => /^O?P/.test(name) && atoms[slot] !== ABSENT);
  for (let slot = 0; slot < atoms.length; slot++) {
    if (atoms[slot] !== ABSENT || (kind !== 'water' && BACKBONE_OXYGENS.includes(names[slot]))) continue;
    if (names[slot] !== 'P' || hasPhosphate) missing.push(slot);
  }
  return missing;
}

export function canRebuild(template: Template, atoms: readonly number[]): boolean {
  const missing = missingAtoms(template, atoms);
  if (missing.length === 0) return true;
  const isSugar = (name: string, slot: number) => name.endsWith("'") && atoms[slot] !== ABSENT;
  if (template.kind === 'nucleotide' && !template.names.some(isSugar)) return false;
  return planSteps(template, atoms, missing) !== undefined;
}

interface Conformation {
  readonly positions: readonly Vector[];
  readonly score: number;
}

const isPolar = (element: string) => element !== 'C' && element !== 'S';

function overlap(separation: number, first: string, second: string): number {
  return Math.max(0, (isPolar(first) && isPolar(second) ? CONTACT.polar : CONTACT.usual) - separation) ** 2;
}

/** Scores the target of a step at a position, against the rest of the molecule and the atoms grown before it. */
function clashScorer(draft: Draft, model: Model, atoms: readonly number[], { target, frame }: Step) {
  const element = model.elements[target];
  const bonded = withinEdges(model.neighbors, target, 3);
  const anchors = [frame[2], frame[1]].flatMap((slot, depth) =>
    atoms[slot] === ABSENT ? [] : withinEdges(draft.neighbors, atoms[slot], 2 - depth),
  );
  const skipped = new Set([...bonded.map((slot) => atoms[slot]), ...anchors]);
  return (position: Vector, grown: readonly Vector[]) => {
    let score = 0;
    for (const other of draft.near(position, CONTACT.usual)) {
      if (!draft.isHeavy(other) || skipped.has(other)) continue;
      score += overlap(distance(position, draft.positions[other]), element, draft.elements[other]);
    }
    grown.forEach((other, slot) => {
      if (!other || atoms[slot] !== ABSENT || bonded.includes(slot)) return;
      score += overlap(distance(position, other), element, model.elements[slot]);
    });
    return score;
  };
}

/** Adds the `missing` atoms of a model with the least strain and overlap, and records them in `atoms`. */
export function rebuild(draft: Draft, model: Model, atoms: number[], missing: readonly number[]): boolean {
  const steps = planSteps(model, atoms, missing);
  if (!steps) return false;
  let beam: Conformation[] = [{ positions: atoms.map((atom) => draft.positions[atom]), score: 0 }];
  for (const step of steps) {
    const clashScore = clashScorer(draft, model, atoms, step);
    const torsions = step.turns === 'none' ? [[step.torsion / DEGREE, 0]] : TORSIONS[step.turns];
    const grow = ({ positions, score }: Conformation) => {
      const place = frameAt(positions[step.frame[0]], positions[step.frame[1]], positions[step.frame[2]]);
      return torsions.map(([torsion, strain]) => {
        const position = place({ length: step.length, angle: step.angle, torsion: torsion * DEGREE });
        return {
          positions: positions.with(step.target, position),
          // Rounding keeps ties, and so the choice, the same in every orientation.
          score: Math.round(1e6 * (score + strain + clashScore(position, positions))) / 1e6,
        };
      });
    };
    beam = beam.flatMap(grow).sort((a, b) => a.score - b.score);
    beam = beam.slice(0, BEAM_WIDTH);
  }
  for (const { target, frame } of steps) {
    atoms[target] = draft.add(atoms[frame[2]], model.names[target], model.elements[target], beam[0].positions[target]);
    for (const other of model.neighbors[target]) if (atoms[other] !== ABSENT) draft.bond(atoms[target], atoms[other]);
  }
  return true;
}
