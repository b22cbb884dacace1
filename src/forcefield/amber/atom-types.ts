import { soluteError } from '../../molecule/check-solute.js';
import { describeResidue, type Molecule } from '../../molecule/structure.js';
import type { Families, Family } from './tables.js';

export interface AtomType {
  readonly family: Family;
  readonly name: string;
  /** The family's name and the type's, which tell it from every other. */
  readonly key: string;
  /** The atom's place in Amber's own listing of its residue. */
  readonly rank: number;
}

type Form = ReadonlyMap<string, AtomType>;

const typeIn = (family: Family, name: string, rank: number) => ({ family, name, key: `${family.name}-${name}`, rank });

/** `NALA` gives ALA and N, `DA5` gives DA and 5; a lone nucleotide, `DAN`, has both ends. */
function splitTemplate(template: string): [state: string, ends: string] {
  const nucleotide = template.match(/^(D?[ACGTU])(N|[5Pp]?3?)$/);
  if (nucleotide) return [nucleotide[1], nucleotide[2].replace('N', '53')];
  return [template.slice(-3), template.slice(0, -3)];
}

function formOf(families: Families, template: string): Form {
  const [state, ends] = splitTemplate(template);
  const family = Object.values(families).find(({ forms }) => forms[state]);
  const form = new Map<string, AtomType>();
  if (!family) return form;
  for (const key of [state, ...[...ends].map((end) => `${state}/${end}`)]) {
    const words = family.forms[key]?.split(' ') ?? [];
    for (let at = 1; at < words.length; at += 2) {
      form.set(words[at - 1], typeIn(family, words[at], form.get(words[at - 1])?.rank ?? form.size));
    }
  }
  return form;
}

/** Ions are typed by element and charge, as in `Na+` and `Zn2+`. */
function ionType({ solvent }: Families, { atoms, charges }: Molecule, atom: number): AtomType | undefined {
  const size = Math.abs(charges[atom]);
  const name = `${atoms.elements[atom]}${size === 1 ? '' : size}${charges[atom] < 0 ? '-' : '+'}`;
  return solvent.sizes[name] && typeIn(solvent, name, 0);
}

function refuse(molecule: Molecule, untyped: readonly number[]): never {
  const residues = [...new Set(untyped.map((atom) => molecule.atoms.residues[atom]))];
  const shown = residues.slice(0, 5).map((residue) => describeResidue(molecule, residue));
  const more = residues.length > shown.length ? ` and ${residues.length - shown.length} more` : '';
  const cause = `Amber has no bonded or Lennard-Jones parameters for ${shown.join(', ')}${more}`;
  throw soluteError(molecule, `${cause}; --drop leaves residues out`, untyped[0]);
}

/** The type of each atom of a prepared molecule, by its residue's template. */
export function atomTypes(families: Families, molecule: Molecule, templates: readonly string[]): AtomType[] {
  const { atoms, residues } = molecule;
  const forms = new Map([...new Set(templates)].map((template) => [template, formOf(families, template)]));
  const types: AtomType[] = [];
  const untyped: number[] = [];
  for (let atom = 0; atom < atoms.count; atom++) {
    const residue = atoms.residues[atom];
    const isAlone = residues.firstAtoms[residue + 1] - residues.firstAtoms[residue] === 1;
    const type = isAlone ? ionType(families, molecule, atom) : forms.get(templates[residue])?.get(atoms.names[atom]);
    if (type) types.push(type);
    else untyped.push(atom);
  }
  return untyped.length > 0 ? refuse(molecule, untyped) : types;
}
