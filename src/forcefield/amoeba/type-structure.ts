import { InputError } from '../../../core/errors.js';
import { sumOf } from '../../../kernels/tasks.js';
import { describeAtom, describeResidue, type Molecule } from '../../molecule/structure.js';
import { type Graph, graphOf } from '../graph.js';
import { usualIonCharge } from '../ions.js';
import { shortList } from '../report.js';
import { assignMultipoles } from './assign-multipoles.js';
import { assignSolute } from './assign-solute.js';
import { builtInParameters, RESIDUE_TYPES } from './tables.js';
import { TypedMolecule } from './typed-molecule.js';

/** For each heavy atom's name: its type, and that of its hydrogens. */
export type Form = ReadonlyMap<string, readonly number[]>;

/** A template's name is a state between the marks of its ends: NALA, NCGLY, DA5, UN. */
export function formOf(template: string): Form | undefined {
  const [, ends, state] = /^([Nn]?[Cc]?)([A-Z]{3})$/.exec(template) ?? [];
  const [, base, strandEnds] = /^(D?[ACGTU])(N|[5Pp]?3?)$/.exec(template) ?? [];
  const [name, marks] = base ? [base, strandEnds.replace('N', '53')] : [state, ends ?? ''];
  const entries = [name, ...[...marks].map((mark) => `${name}/${mark}`)].map((key) => RESIDUE_TYPES[key]);
  if (entries.includes(undefined)) return undefined;
  const atoms = entries.flatMap((entry) => entry?.split(' ') ?? []).map((atom) => atom.split(':'));
  return new Map(atoms.map(([atom, ...types]) => [atom, types.map(Number)]));
}

function ionType({ atoms, residues, charges }: Molecule, atom: number): number | undefined {
  const isAlone = residues.firstAtoms[atoms.residues[atom] + 1] - residues.firstAtoms[atoms.residues[atom]] === 1;
  const type = RESIDUE_TYPES[`ion/${atoms.elements[atom].toUpperCase()}`];
  return type && isAlone && charges[atom] === usualIonCharge(atoms.elements[atom]) ? Number(type) : undefined;
}

function typeIn(form: Form, { atoms }: Molecule, graph: Graph, atom: number): number | undefined {
  return atoms.elements[atom] === 'H' ? form.get(atoms.names[graph[atom][0]])?.[1] : form.get(atoms.names[atom])?.[0];
}

function unknownResiduesError(molecule: Molecule, templates: readonly string[], residues: number[]): InputError {
  const describe = (residue: number) => {
    const template = templates[residue];
    const isOther = template && template !== molecule.residues.names[residue];
    const form = /^n/.test(template) ? 'with a neutral N-terminus' : isOther && `as ${template}`;
    const phosphate = /^D?[ACGTU][Pp]3?$/.test(template) && "with a 5' phosphate";
    return [describeResidue(molecule, residue), phosphate || form].filter(Boolean).join(' ');
  };
  const advice =
    '--state sets another protonation state, --drop leaves atoms out, and Tinker input can bring other parameters';
  const cause = `AMOEBA 2018 has no parameters for ${shortList(residues.map(describe))}`;
  const line = molecule.atoms.lines[molecule.residues.firstAtoms[residues[0]]];
  return new InputError(`${cause}; ${advice}`, { file: molecule.source, line });
}

/** The AMOEBA 2018 type of each atom of a prepared molecule. */
export function typeStructure(molecule: Molecule, templates: readonly string[]): Int32Array {
  const graph = graphOf(molecule.atoms.count, molecule.bonds);
  const forms = new Map([...new Set(templates)].map((template) => [template, formOf(template)]));
  const types = molecule.atoms.residues.map((residue, atom) => {
    const form = forms.get(templates[residue]);
    return (form ? typeIn(form, molecule, graph, atom) : ionType(molecule, atom)) ?? 0;
  });
  const unknown = new Set(molecule.atoms.residues.filter((_, atom) => types[atom] === 0));
  if (unknown.size > 0) throw unknownResiduesError(molecule, templates, [...unknown]);
  return types;
}

/** Gives a prepared molecule the charges of AMOEBA's multipoles and, unless it keeps its own, the radii of GK. */
export function withAmoebaCharges(molecule: Molecule, templates: readonly string[], keepsRadii: boolean): Molecule {
  const types = typeStructure(molecule, templates);
  const typed = new TypedMolecule(molecule, types, builtInParameters('2023').records, (atom) =>
    describeAtom(molecule, atom),
  );
  const { charges } = assignMultipoles(typed);
  typed.refuseMissing();
  const excess = sumOf(charges) - sumOf(molecule.charges);
  if (Math.abs(excess) > 0.01) {
    const cause = `AMOEBA's charges miss the molecule's by ${excess.toFixed(2)} e: it has a link or an end that AMOEBA lacks`;
    throw new InputError(cause, { file: molecule.source });
  }
  const radii = keepsRadii ? molecule.radii : assignSolute(typed).fittedRadii;
  return { ...molecule, charges, radii };
}
