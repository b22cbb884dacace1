import { Workspace } from '../../kernels/workspace.js';
import { bondedTerm } from '../../src/forcefield/bonded/bonded-term.js';
import { graphOf } from '../../src/forcefield/graph.js';
import { directTerm } from '../../src/forcefield/nonbonded/charge-pairs.js';
import { pairs14Term } from '../../src/forcefield/nonbonded/pairs-14.js';
import type { Topology, TopologyFile } from '../../src/forcefield/topology/topology.js';
import { evaluateTerms } from './energy-terms.js';

/** The first `count` atoms, or all. */
export const takeFirst = (file: TopologyFile, count = file.masses.length): Topology =>
  file.take(new Uint8Array(file.masses.length).fill(1, 0, count));

/** Every gas-phase term by its name. */
export const gasEnergies = ({ bonded, nonbonded }: Topology, positions: ArrayLike<number>) =>
  Workspace.use(undefined, async (workspace) => {
    const direct = directTerm(workspace, nonbonded, { soluteDielectric: 1, precision: 'double' });
    const terms = [bondedTerm(workspace, bonded), direct, pairs14Term(nonbonded, 1)];
    return evaluateTerms(workspace, terms, positions).energies;
  });

export const rowsOf = (values: ArrayLike<number>, width: number): number[][] => {
  const all = Array.from(values);
  return Array.from({ length: all.length / width }, (_, row) => all.slice(row * width, (row + 1) * width));
};

export interface PsfContent {
  /** Segment, residue number, residue name, name, type, charge and mass. */
  readonly atoms: readonly string[];
  /** Counted from 0. */
  readonly bonds: readonly number[][];
  readonly impropers?: readonly number[][];
  readonly crossTerms?: readonly number[][];
}

/** A psf with every angle and dihedral that its bonds imply. */
export function psfText({ atoms, bonds, impropers = [], crossTerms = [] }: PsfContent): string {
  const graph = graphOf(atoms.length, bonds.flat());
  const angles = graph.flatMap((ends, b) => ends.flatMap((a) => ends.filter((c) => a < c).map((c) => [a, b, c])));
  const dihedrals = bonds.flatMap(([b, c]) =>
    graph[b].filter((a) => a !== c).flatMap((a) => graph[c].filter((d) => d !== b && d !== a).map((d) => [a, b, c, d])),
  );
  const section = (name: string, lines: readonly string[]) => [`${lines.length} !${name}`, ...lines, ''].join('\n');
  const list = (name: string, rows: readonly number[][]) =>
    section(
      name,
      rows.map((row) => row.map((atom) => String(atom + 1).padStart(10)).join('')),
    );
  return [
    'PSF EXT XPLOR\n',
    section('NTITLE', ['* test']),
    section(
      'NATOM',
      atoms.map((atom, index) => `${index + 1} ${atom} 0`),
    ),
    ...[list('NBOND: bonds', bonds), list('NTHETA: angles', angles), list('NPHI: dihedrals', dihedrals)],
    ...[list('NIMPHI: impropers', impropers), list('NDON: donors', []), list('NACC: acceptors', [])],
    `0 !NNB\n\n${atoms.map(() => 0).join('\n')}\n\n1 0 !NGRP\n0 0 0\n`,
    list(
      'NCRTERM: cross-terms',
      crossTerms.map((row) => [...row.slice(0, 4), ...row.slice(1)]),
    ),
  ].join('\n');
}

export function psfOf({ structure: { atoms, residues, charges, bonds }, masses, bonded }: Topology): string {
  return psfText({
    atoms: atoms.names.map((name, atom) => {
      const residue = atoms.residues[atom];
      const place = [residues.chains[residue], residues.numbers[residue], residues.names[residue]];
      return [...place, name, atoms.types?.[atom], charges[atom].toFixed(6), masses[atom]].join(' ');
    }),
    bonds: rowsOf(bonds, 2),
    impropers: rowsOf(bonded.harmonicImproper?.atoms ?? [], 4),
    crossTerms: rowsOf(bonded.torsionTorsion?.atoms ?? [], 5),
  });
}

/** The topology with its residues of one name renamed, so that a mutation finds none to copy. */
export function withoutDonors(topology: Topology, name: string): Topology {
  const { structure } = topology;
  const names = structure.residues.names.map((own) => (own === name ? 'UNK' : own));
  return { ...topology, structure: { ...structure, residues: { ...structure.residues, names } } };
}
