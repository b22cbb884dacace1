import { distance, type InternalCoordinates, internalCoordinates } from '../geometry.js';
import { ringThrough } from '../graph.js';
import type { Model, Template } from '../templates.js';
import { ABSENT } from './draft.js';

/** Places one atom of a model from three that are already there. */
export interface Step extends InternalCoordinates {
  readonly target: number;
  /** The last one is bonded to the target. */
  readonly frame: readonly [number, number, number];
  readonly turns: 'none' | 'staggered' | 'freely' | 'closing';
  /** The target's other bonds to atoms that are there, with their lengths: those that close a ring or a gap. */
  readonly closures: readonly (readonly [atom: number, length: number])[];
}

/** Oxygens of the backbone, whose place follows from the next residue and not from the model. */
export const BACKBONE_OXYGENS = ['O', 'OXT', 'OP1', 'OP2', 'OP3'];

const LARGEST_RING = 8;

function stepFor(model: Model, placed: readonly boolean[], target: number): Step | undefined {
  const { neighbors, positions, planar } = model;
  const anchors = (atom: number, except: number) =>
    neighbors[atom].filter((other) => other !== except && placed[other] && positions[other]);
  const parents = anchors(target, target).sort((a, b) => anchors(b, target).length - anchors(a, target).length);
  for (const parent of parents) {
    const [second, sibling] = anchors(parent, target);
    const first = sibling ?? (second === undefined ? undefined : anchors(second, parent)[0]);
    if (first === undefined) continue;
    const [a, b, c, d] = [first, second, parent, target].map((atom) => positions[atom]);
    if (!(a && b && c && d)) continue;
    const flatEnds = Number(planar[parent]) + Number(planar[second]);
    const closures = parents.flatMap((other) => {
      const position = positions[other];
      return other !== parent && position ? [[other, distance(position, d)] as const] : [];
    });
    const inRing = ringThrough(neighbors, second, parent, LARGEST_RING);
    const loose = closures.length > 0 ? 'closing' : inRing ? 'none' : flatEnds === 1 ? 'freely' : 'staggered';
    const turns = sibling !== undefined || flatEnds === 2 ? 'none' : loose;
    return { target, frame: [first, second, parent], turns, closures, ...internalCoordinates(a, b, c, d) };
  }
  return undefined;
}

/** An order in which the `missing` atoms can be placed, rigid steps first; undefined if there is none. */
export function planSteps(model: Model, atoms: readonly number[], missing: readonly number[]): Step[] | undefined {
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
