import { NeighborSearch } from '../../../grids/neighbor-search.js';
import type { Vector } from '../../../grids/vector.js';
import { DEGREE, distance, frameAt } from '../geometry.js';
import { withinEdges } from '../graph.js';
import type { Model } from '../templates.js';
import { ABSENT, type Draft } from './draft.js';
import type { Step } from './rebuild-plan.js';

/** Atoms to add to one residue or ligand. */
export interface Repair {
  readonly model: Model;
  /** The atom for each of the model's, or ABSENT. The rebuilt atoms are entered here. */
  readonly atoms: number[];
  readonly steps: readonly Step[];
}

interface Obstacle {
  readonly position: Vector;
  readonly element: string;
}

/** Closer than this, Å, two heavy atoms overlap; a possible hydrogen bond may be shorter. */
const CONTACT = { usual: 3.5, polar: 2.7 };
/** A sum of squared overlaps, Å², up to which a side chain is left as it is, and beyond which the user is warned. */
const OVERLAP = { settled: 0.2, severe: 1.7 };
/** The weight of a closing bond's squared error against an overlap's. */
const CLOSURE_STIFFNESS = 20;
const MOST_TRIALS = 4000;
const MOST_ROUNDS = 4;
/** Side chains whose first atoms lie farther apart than this, Å, cannot meet. */
const MEETING_RANGE = 16;

/** Torsions in degrees, each with its strain in the units of the overlap. */
const TORSIONS = {
  staggered: [180, -60, 60].flatMap((center, rank) =>
    [0, -15, 15, -30, 30].map((offset) => [center + offset, 0.02 * rank + (offset / 50) ** 2]),
  ),
  closing: Array.from({ length: 72 }, (_, step) => [5 * step, 0]),
  freely: [90, -90, 60, -60, 120, -120, 180, 0, 150, -150, 30, -30].map((torsion, rank) => [torsion, 0.01 * rank]),
};

const isPolar = (element: string) => element !== 'C' && element !== 'S';

function overlap(position: Vector, element: string, obstacles: readonly Obstacle[]): number {
  let sum = 0;
  for (const obstacle of obstacles) {
    const contact = isPolar(element) && isPolar(obstacle.element) ? CONTACT.polar : CONTACT.usual;
    sum += Math.max(0, contact - distance(position, obstacle.position)) ** 2;
  }
  return sum;
}

/** Scores the target of a step against the molecule and the atoms grown before it, apart from those within three bonds. */
function scorerFor(draft: Draft, { model, atoms, steps }: Repair, depth: number) {
  const { target, frame, closures } = steps[depth];
  const bonded = withinEdges(model.neighbors, target, 3);
  const anchors = [frame[2], frame[1]].flatMap((slot, rank) =>
    atoms[slot] === ABSENT ? [] : withinEdges(draft.neighbors, atoms[slot], 2 - rank),
  );
  const skipped = new Set([...bonded.map((slot) => atoms[slot]), ...anchors]);
  const grown = steps.slice(0, depth).flatMap((step) => (bonded.includes(step.target) ? [] : [step.target]));
  return (position: Vector, positions: readonly Vector[]) => {
    const obstacles = grown.map((slot) => ({ position: positions[slot], element: model.elements[slot] }));
    for (const atom of draft.near(position, CONTACT.usual)) {
      if (draft.isHeavy(atom) && !skipped.has(atom))
        obstacles.push({ position: draft.positions[atom], element: draft.elements[atom] });
    }
    const stretch = closures.reduce(
      (sum, [slot, length]) => sum + (distance(position, positions[slot]) - length) ** 2,
      0,
    );
    return overlap(position, model.elements[target], obstacles) + CLOSURE_STIFFNESS * stretch;
  };
}

/** The conformation with the least strain and overlap, by branch and bound; one entry for each step. */
function bestConformation(draft: Draft, repair: Repair, others: readonly Obstacle[]) {
  const { model, atoms, steps } = repair;
  const scorers = steps.map((_, depth) => scorerFor(draft, repair, depth));
  const positions = atoms.map((atom) => draft.positions[atom]);
  let best = { score: Infinity, atoms: [] as Obstacle[] };
  let trials = 0;
  const grow = (depth: number, score: number): void => {
    if (depth === steps.length) {
      best = {
        score,
        atoms: steps.map(({ target }) => ({ position: positions[target], element: model.elements[target] })),
      };
      return;
    }
    const step = steps[depth];
    const place = frameAt(positions[step.frame[0]], positions[step.frame[1]], positions[step.frame[2]]);
    const torsions = step.turns === 'none' ? [[step.torsion / DEGREE, 0]] : TORSIONS[step.turns];
    const options = torsions.flatMap(([torsion, strain]) => {
      if (score + strain >= best.score) return [];
      trials++;
      const position = place({ length: step.length, angle: step.angle, torsion: torsion * DEGREE });
      const added =
        strain + scorers[depth](position, positions) + overlap(position, model.elements[step.target], others);
      // Rounding keeps ties, and so the choice, the same in every orientation.
      return [{ position, score: Math.round(1e6 * (score + added)) / 1e6 }];
    });
    for (const option of options.sort((a, b) => a.score - b.score)) {
      if (option.score >= best.score || (trials > MOST_TRIALS && best.atoms.length > 0)) return;
      positions[step.target] = option.position;
      grow(depth + 1, option.score);
    }
  };
  grow(0, 0);
  return best;
}

/** Conformations for all repairs: each alone at first, then again among the others wherever they meet. */
function settle(draft: Draft, repairs: readonly Repair[]) {
  const conformations = repairs.map((repair) => bestConformation(draft, repair, []));
  const roots = repairs.map(({ atoms, steps }) => draft.positions[atoms[steps[0].frame[2]]]);
  const search = new NeighborSearch(MEETING_RANGE, repairs.length);
  for (const [index, root] of roots.entries()) search.add(index, root);
  for (let round = 0, moved = true; round < MOST_ROUNDS && moved; round++) {
    moved = false;
    for (const [index, repair] of repairs.entries()) {
      const others = [...search.within(roots[index], MEETING_RANGE)].flatMap((other) =>
        other === index ? [] : conformations[other].atoms,
      );
      const meeting = conformations[index].atoms.reduce(
        (sum, { position, element }) => sum + overlap(position, element, others),
        0,
      );
      if (meeting < OVERLAP.settled) continue;
      conformations[index] = bestConformation(draft, repair, others);
      moved = true;
    }
  }
  return conformations;
}

/** Adds missing heavy atoms with the least strain and overlap. */
export function rebuild(draft: Draft, all: readonly Repair[]): void {
  const repairs = all.filter(({ steps }) => steps.length > 0);
  settle(draft, repairs).forEach((conformation, index) => {
    const { model, atoms, steps } = repairs[index];
    steps.forEach(({ target, frame }, depth) => {
      const position = conformation.atoms[depth]?.position ?? [Number.NaN, 0, 0];
      atoms[target] = draft.add(atoms[frame[2]], model.names[target], model.elements[target], position);
      for (const other of model.neighbors[target]) if (atoms[other] !== ABSENT) draft.bond(atoms[target], atoms[other]);
    });
    const names = steps.map(({ target }) => model.names[target]);
    const residue = draft.residues[atoms[steps[0].target]];
    draft.note('rebuilt', residue, `added ${names.join(', ')}`);
    if (conformation.score > OVERLAP.severe * Math.sqrt(steps.length))
      draft.note('crowded', residue, 'the rebuilt atoms have too little room');
  });
}
