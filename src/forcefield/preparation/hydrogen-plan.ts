import { ABSENT, type Draft, type KnownResidue, type Shape } from './draft.js';

/** The hydrogens that an end of a chain puts on an atom, in place of the template's. */
const END_HYDROGENS: Readonly<Record<string, readonly [atom: string, hydrogens: readonly string[]]>> = {
  N: ['N', ['H1', 'H2', 'H3']],
  n: ['N', ['H1', 'H2']],
  c: ['OXT', ['HXT']],
  5: ["O5'", ["HO5'"]],
  3: ["O3'", ["HO3'"]],
  p: ['OP3', ['HOP3']],
};
const ACID_HYDROGENS = ['HD2', 'HE2', 'HXT'];
/** A bond from lysine's amine that is shorter than this, Å, is double: a Schiff base. */
const SCHIFF_BASE_BOND = 1.39;

/** Whether `atom` is the amine of a lysine that holds another residue by a double bond. */
export function isSchiffBase(draft: Draft, atom: number): boolean {
  const [partner] = draft.linksOf(atom);
  if (draft.names[atom] !== 'NZ' || draft.elements[partner] !== 'C') return false;
  const isCarbonyl = draft.neighbors[partner].some(
    (other) => draft.elements[other] === 'O' && draft.neighbors[other].length === 1,
  );
  return !isCarbonyl && draft.distance(atom, partner) < SCHIFF_BASE_BOND;
}

/** A bond to another residue takes the place of a hydrogen, except in the backbone and in a disulfide. */
function planLinked(draft: Draft, residue: KnownResidue, atom: number): void {
  const name = draft.names[atom];
  if (name === 'N') return;
  const isDouble = isSchiffBase(draft, atom);
  if (isDouble || (name === 'NZ' && residue.state === 'LYN')) draft.shapes[atom] = 'planar';
  const lost = isDouble ? 2 : 1;
  draft.hydrogenNames[atom] = draft.hydrogenNames[atom].slice(0, Math.max(0, draft.hydrogenNames[atom].length - lost));
}

/** Sets the shape and the hydrogens of each heavy atom of a residue, from its state and its place in the chain. */
export function planHydrogens(draft: Draft, residue: KnownResidue): void {
  const { template, atoms, state } = residue;
  const lacking = template.states[state] ?? [];
  for (let slot = 0; slot < atoms.length; slot++) {
    const atom = atoms[slot];
    if (atom === ABSENT) continue;
    const all = template.hydrogens[slot];
    draft.hydrogenNames[atom] = lacking.length === 0 ? all : all.filter((name) => !lacking.includes(name));
    draft.shapes[atom] = template.planar[slot] ? 'planar' : shapeOf(template.elements[slot], all);
  }
  for (const end of residue.start + residue.end) {
    if (!END_HYDROGENS[end]) continue;
    const [name, hydrogens] = END_HYDROGENS[end];
    const atom = atoms[template.names.indexOf(name)];
    // Proline's ring takes the place of the first.
    draft.hydrogenNames[atom] = hydrogens.slice(name === 'N' && draft.hydrogenNames[atom].length === 0 ? 1 : 0);
    draft.shapes[atom] = shapeOf(name[0], hydrogens);
  }
  for (let slot = 0; slot < atoms.length; slot++) {
    const atom = atoms[slot];
    if (atom === ABSENT || draft.neighbors[atom].length === template.neighbors[slot].length) continue;
    if (draft.linksOf(atom).length > 0) planLinked(draft, residue, atom);
  }
}

function shapeOf(element: string, hydrogens: readonly string[]): Shape {
  return element === 'O' && ACID_HYDROGENS.includes(hydrogens[0]) ? 'planar' : 'tetrahedral';
}
