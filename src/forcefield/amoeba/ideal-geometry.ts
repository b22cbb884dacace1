import { DEGREE } from '../geometry.js';
import type { Row } from './rows.js';
import type { TypedMolecule } from './typed-molecule.js';

export interface Spring {
  /** In the record's unit. */
  readonly stiffness: number;
  /** Å or radians. */
  readonly ideal: number;
}

export type Angle = Spring &
  ({ readonly form: 'plain' | 'inPlane' } | { readonly form: 'fourier'; readonly periodicity: number });

const MISSING = { stiffness: 0, ideal: 0, form: 'plain' } as const;

export function bondOf(molecule: TypedMolecule, atoms: Row): Spring {
  const values = molecule.findRow('bond', molecule.classesOf(atoms))?.values;
  if (!values) molecule.noteMissingRow('bond', atoms);
  return values ? { stiffness: values[0], ideal: values[1] } : MISSING;
}

/** A record may give one ideal angle for each count of further hydrogens on the vertex; 0 means none. */
function springOf(molecule: TypedMolecule, kind: 'angle' | 'anglep', atoms: Row): Spring | undefined {
  const [stiffness, ...ideals] = molecule.findRow(kind, molecule.classesOf(atoms))?.values ?? [];
  const isOtherHydrogen = (atom: number) => molecule.atomicNumbers[atom] === 1 && !atoms.includes(atom);
  const hydrogens = ideals[1] || ideals[2] ? molecule.neighbors[atoms[1]].filter(isOtherHydrogen).length : 0;
  return ideals[hydrogens] ? { stiffness, ideal: ideals[hydrogens] * DEGREE } : undefined;
}

export function angleOf(molecule: TypedMolecule, atoms: Row): Angle {
  const plain = springOf(molecule, 'angle', atoms);
  if (plain) return { ...plain, form: 'plain' };
  const inPlane = molecule.neighbors[atoms[1]].length === 3 && springOf(molecule, 'anglep', atoms);
  if (inPlane) return { ...inPlane, form: 'inPlane' };
  const fourier = molecule.findRow('anglef', molecule.classesOf(atoms))?.values;
  if (fourier) return { stiffness: fourier[0], ideal: fourier[1] * DEGREE, periodicity: fourier[2], form: 'fourier' };
  molecule.noteMissingRow('angle', atoms);
  return MISSING;
}
