import { InputError } from '../../core/errors.js';
import type { Solute } from './solute.js';
import { describeAtom, type Molecule } from './structure.js';

/** Largest magnitude of a coordinate or radius (Å) or a charge (e). */
export const MAX_MAGNITUDE = 1e6;

const isMolecule = (solute: Solute): solute is Molecule => 'atoms' in solute && 'residues' in solute;

/** Names an atom for a message: by its residue where there is one, and else by its index. */
export const nameAtom = (solute: Solute, atom: number): string =>
  isMolecule(solute) ? describeAtom(solute, atom) : `the atom at index ${atom}`;

/** Names the first few of `atoms`. */
export function nameAtoms(solute: Solute, atoms: readonly number[]): string {
  const names = atoms.slice(0, 5).map((atom) => nameAtom(solute, atom));
  return names.join(', ') + (atoms.length > names.length ? ` and ${atoms.length - names.length} more` : '');
}

/** An error about the solute, placed at an atom's line where that is known. */
export function soluteError(solute: Solute, cause: string, atom?: number): InputError {
  if (!isMolecule(solute)) return new InputError(cause);
  return new InputError(cause, {
    file: solute.source,
    line: atom === undefined ? undefined : solute.atoms.lines[atom],
  });
}

/** Throws unless the columns agree in length, hold usable numbers, and make a body. */
export function checkSolute(solute: Solute): void {
  const { positions, charges, radii } = solute;
  if (positions.length !== 3 * charges.length || radii.length !== charges.length) {
    const lengths = `${positions.length} coordinates, ${charges.length} charges and ${radii.length} radii`;
    throw soluteError(solute, `each atom needs three coordinates, a charge and a radius, but there are ${lengths}`);
  }
  for (const [quantity, values, width, least] of [
    ['coordinate', positions, 3, -MAX_MAGNITUDE],
    ['charge', charges, 1, -MAX_MAGNITUDE],
    ['radius', radii, 1, 0],
  ] as const) {
    const bad = values.findIndex((value) => !(value >= least && value <= MAX_MAGNITUDE));
    if (bad < 0) continue;
    const atom = Math.floor(bad / width);
    const range = `from ${least} to ${MAX_MAGNITUDE}`;
    throw soluteError(
      solute,
      `${nameAtom(solute, atom)} has the ${quantity} ${values[bad]}, which must be ${range}`,
      atom,
    );
  }
  if (!radii.some((radius) => radius > 0))
    throw soluteError(solute, 'no atom has a radius above 0, so there is no solute');
}

/** Names charges that lie exactly on an earlier one, as when a file lists a molecule twice. */
export function doubledAtomWarnings(solute: Solute): string[] {
  const { positions, charges } = solute;
  const seen = new Map<number, number>();
  const doubled: number[] = [];
  for (let atom = 0; atom < charges.length; atom++) {
    if (charges[atom] === 0) continue;
    const key = positions[3 * atom] + Math.PI * positions[3 * atom + 1] + Math.E * positions[3 * atom + 2];
    const earlier = seen.get(key);
    if (earlier === undefined) seen.set(key, atom);
    else if ([0, 1, 2].every((axis) => positions[3 * atom + axis] === positions[3 * earlier + axis]))
      doubled.push(atom);
  }
  return doubled.length > 0
    ? [`${nameAtoms(solute, doubled)}: in the same place as an earlier atom; both charges count`]
    : [];
}
