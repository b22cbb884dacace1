import { angle, distance, frameAt, internalCoordinates } from '../geometry.js';
import { reachable } from '../graph.js';
import { ABSENT, type Draft } from '../preparation/draft.js';
import { rebuild } from '../preparation/rebuild.js';
import { planSteps } from '../preparation/rebuild-plan.js';
import { signed } from '../report.js';
import { hydrogenNamer } from './hydrogen-names.js';
import type { SuppliedLigand } from './supplied.js';

/** A total this close to a whole number, e, is that number but for the file's rounding. */
const ROUNDING = 0.05;
const CAPACITY = { linear: 2, planar: 3, tetrahedral: 4 };

/** One copy of a supplied ligand in the structure. */
interface Copy {
  readonly draft: Draft;
  readonly ligand: SuppliedLigand;
  /** The atom for each of the ligand's, or ABSENT. */
  readonly atoms: number[];
  /** The ligand's charges, with those of atoms that a covalent link displaced moved to the linked atom. */
  readonly charges: number[];
}

const hydrogenSlots = ({ neighbors, elements }: SuppliedLigand, slot: number) =>
  neighbors[slot].filter((other) => elements[other] === 'H');

/** The ligand's bonds replace those found by distance. */
function adoptBonds({ draft, ligand, atoms }: Copy): void {
  const inside = new Set(atoms);
  for (const slot of ligand.heavy) {
    const atom = atoms[slot];
    if (atom === ABSENT) continue;
    draft.neighbors[atom] = [
      ...ligand.neighbors[slot].map((other) => atoms[other]).filter((other) => other !== ABSENT),
      ...draft.neighbors[atom].filter((other) => !inside.has(other)),
    ];
  }
}

const outsideBonds = ({ draft, atoms }: Copy, slot: number) =>
  draft.heavyNeighbors(atoms[slot]).filter((other) => !atoms.includes(other)).length;

/** The absent atoms that hang on a linked atom: the leaving group of the reaction that made the link. */
function leavingGroups(copy: Copy): Set<number> {
  const { ligand, atoms, charges } = copy;
  const left = new Set<number>();
  for (const slot of ligand.heavy) {
    if (atoms[slot] === ABSENT || outsideBonds(copy, slot) === 0) continue;
    const hydrogens = hydrogenSlots(ligand, slot);
    const group = reachable(ligand.neighbors, slot, (other) => atoms[other] === ABSENT && !hydrogens.includes(other));
    for (const other of group) {
      if (other === slot || left.has(other)) continue;
      left.add(other);
      charges[slot] += charges[other];
    }
  }
  return left;
}

function planLigandHydrogens(copy: Copy, slot: number, nameFor: ReturnType<typeof hydrogenNamer>): void {
  const { draft, ligand, atoms } = copy;
  const atom = atoms[slot];
  const existing = draft.hydrogensOn(atom).map((hydrogen) => draft.names[hydrogen]);
  const isChalcogen = ['O', 'S', 'Se'].includes(ligand.elements[slot]);
  const capacity = isChalcogen ? Math.max(2, ligand.neighbors[slot].length) : CAPACITY[ligand.shapes[slot]];
  const isAmine = ligand.elements[slot] === 'N' && outsideBonds(copy, slot) > 0 && ligand.neighbors[slot].length === 3;
  const room = Math.max(0, (isAmine ? 3 : capacity) - draft.heavyNeighbors(atom).length - existing.length);
  const all = hydrogenSlots(ligand, slot).map((other) => ligand.names[other]);
  const fresh = all.filter((name) => !existing.includes(name)).slice(0, Math.min(room, all.length - existing.length));
  const isAcid = isChalcogen && ligand.neighbors[slot].some((carbon) => isCarboxyl(ligand, carbon));
  draft.shapes[atom] = isAcid ? 'planar' : ligand.shapes[slot];
  draft.hydrogenNames[atom] = [...existing, ...fresh.map((name) => nameFor(atom, name))];
}

function isCarboxyl({ elements, neighbors, planar }: SuppliedLigand, carbon: number): boolean {
  return planar[carbon] && neighbors[carbon].filter((other) => elements[other] === 'O').length > 1;
}

function assignCharges({ draft, ligand, atoms, charges }: Copy): void {
  const total = ligand.charges.reduce((sum, charge) => sum + charge, 0);
  const members: number[] = [];
  const assign = (atom: number, slot: number) => {
    draft.charges[atom] += charges[slot];
    members.push(atom);
  };
  atoms.forEach((atom, slot) => {
    if (atom === ABSENT) return;
    assign(atom, slot);
    const hydrogens = draft.hydrogensOn(atom);
    const slots = hydrogenSlots(ligand, slot);
    for (const hydrogen of hydrogens) {
      const named = slots.findIndex((other) => ligand.names[other] === draft.names[hydrogen]);
      assign(hydrogen, slots.splice(Math.max(named, 0), 1)[0]);
    }
    for (const displaced of slots) draft.charges[atom] += charges[displaced];
  });
  const remainder = Math.round(total) - total;
  if (Math.abs(remainder) < ROUNDING) for (const atom of members) draft.charges[atom] += remainder / members.length;
  else draft.warnings.push(`the charges of ${ligand.source} add up to ${total.toFixed(3)}, not a whole number`);
  const netCharge = Math.abs(remainder) < ROUNDING ? Math.round(total) : Number(total.toFixed(3));
  draft.note('ligand', draft.residues[members[0]], `charges from ${ligand.source}, net ${signed(netCharge)}`);
}

/**
 * Completes a copy of a supplied ligand and plans its hydrogens. Returns the step that sets the charges once they are
 * placed, or undefined if too little of the copy is there.
 */
export function adoptLigand(draft: Draft, ligand: SuppliedLigand, atoms: number[]): (() => void) | undefined {
  const copy = { draft, ligand, atoms, charges: [...ligand.charges] };
  adoptBonds(copy);
  const left = leavingGroups(copy);
  const missing = ligand.heavy.filter((slot) => atoms[slot] === ABSENT && !left.has(slot));
  const steps = planSteps(ligand, atoms, missing);
  if (!steps) return undefined;
  rebuild(draft, [{ model: ligand, atoms, steps }]);
  const nameFor = hydrogenNamer(draft);
  for (const slot of ligand.heavy) if (atoms[slot] !== ABSENT) planLigandHydrogens(copy, slot, nameFor);
  return () => {
    // The ligand file defines the virtual sites, so any in the structure give way to its own.
    for (const residue of new Set(atoms.filter((atom) => atom !== ABSENT).map((atom) => draft.residues[atom]))) {
      for (const atom of draft.members[residue]) if (draft.elements[atom] === '') draft.remove(atom);
    }
    const sites = [...ligand.elements.keys()].filter((slot) => ligand.elements[slot] === '' && !left.has(slot));
    for (const slot of sites) placeSite(copy, slot);
    assignCharges(copy);
  };
}

/** A virtual site keeps its place in the frame of the heavy atoms nearest to it. */
function placeSite({ draft, ligand, atoms, charges }: Copy, site: number): void {
  const at = (slot: number) => ligand.positions[slot] ?? [0, 0, 0];
  const nearest = ligand.heavy
    .filter((slot) => atoms[slot] !== ABSENT)
    .sort((a, b) => distance(at(a), at(site)) - distance(at(b), at(site)));
  const [parent, second] = nearest;
  const first = nearest.slice(2).find((slot) => Math.sin(angle(at(slot), at(second), at(parent))) > 0.2);
  if (first === undefined) {
    charges[parent] += charges[site];
    draft.note(
      'approximated',
      draft.residues[atoms[parent]],
      `the charge of ${ligand.names[site]} is put on ${ligand.names[parent]}`,
    );
    return;
  }
  const place = frameAt(draft.positions[atoms[first]], draft.positions[atoms[second]], draft.positions[atoms[parent]]);
  atoms[site] = draft.add(
    atoms[parent],
    ligand.names[site],
    '',
    place(internalCoordinates(at(first), at(second), at(parent), at(site))),
  );
  draft.unbond(atoms[parent], atoms[site]);
}
