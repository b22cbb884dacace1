// From the atoms of a topology to the input of AMOEBA.
import { InputError } from '../../../../core/errors.js';
import { type Pattern, skeletonOf } from '../../../forcefield/amoeba/patterns.js';
import { builtInParameters } from '../../../forcefield/amoeba/tables.js';
import { typeTopology } from '../../../forcefield/amoeba/type-topology.js';
import { TypedMolecule } from '../../../forcefield/amoeba/typed-molecule.js';
import { isMetal } from '../../../forcefield/covalent.js';
import { shortList } from '../../../forcefield/report.js';
import type { KeywordFile } from '../../../formats/tinker/read-keywords.js';
import { readTinker, type TinkerInput } from '../../../formats/tinker/read-tinker.js';
import { elementSymbol } from '../../../molecule/elements.js';
import { describeAtom, describeResidue, type Structure } from '../../../molecule/structure.js';
import { subset } from '../../../molecule/subset.js';
import type { TinkerLigand } from '../settings.js';

const ADVICE = "give the whole molecule's Tinker xyz and key with --amoeba-ligand, or use the method gb or pb";

export interface AmoebaLibrary {
  readonly keywordFiles: readonly KeywordFile[];
  readonly molecules: readonly Pattern[];
}

/** A number that two files both define would give one molecule the parameters of another. */
function refuseSharedNumbers(file: KeywordFile, earlier: readonly KeywordFile[], name: string): void {
  const known = earlier.flatMap(({ records }) => records.atom);
  for (const [column, kind] of ['type', 'class'].entries()) {
    const numbers = new Set(known.map((record) => record[column]));
    const shared = file.records.atom.find((record) => numbers.has(record[column]));
    if (!shared) continue;
    const first = known.reduce((most, [type, atomClass]) => Math.max(most, type, atomClass), 400) + 1;
    const cause = `atom ${kind} ${shared[column]} already belongs to AMOEBA 2018 or to another ligand`;
    throw new InputError(`${cause}; number this ligand's types and classes from ${first}`, { file: name });
  }
}

/** AMOEBA 2018 with the records of the ligands' keys. Their other keywords do not count. */
export function amoebaLibrary(ligands: readonly TinkerLigand[]): AmoebaLibrary {
  const keywordFiles = [builtInParameters('2023')];
  const molecules = ligands.map(({ xyz, key }): Pattern => {
    const { structure, types, keywordFiles: own } = readTinker({ xyz, key });
    const file = { ...own[0], lines: [] };
    refuseSharedNumbers(file, keywordFiles, key.name);
    keywordFiles.push(file);
    const typed = new TypedMolecule(structure, types, file.records, (atom) => `atom ${atom + 1}`);
    const skeleton = skeletonOf([...types.keys()], Array.from(typed.atomicNumbers, elementSymbol), typed.neighbors);
    return { ...skeleton, types: skeleton.atoms.map((atoms) => atoms.map((atom) => types[atom])) };
  });
  return { keywordFiles, molecules };
}

/** Without the constraints between hydrogens, and without bonds to a metal, which AMOEBA holds by its field alone. */
function covalentBonds({ atoms, bonds }: Structure): { bonds: Int32Array; freedMetals: number[] } {
  const kept: number[] = [];
  const freedMetals = new Set<number>();
  for (let at = 0; at < bonds.length; at += 2) {
    const pair = [bonds[at], bonds[at + 1]];
    const metal = pair.find((atom) => isMetal(atoms.elements[atom]));
    if (metal !== undefined) freedMetals.add(atoms.residues[metal]);
    else if (pair.some((atom) => atoms.elements[atom] !== 'H')) kept.push(...pair);
  }
  return { bonds: Int32Array.from(kept), freedMetals: [...freedMetals] };
}

export interface AmoebaInput {
  readonly input: TinkerInput;
  /** The topology's atom for each of the input's. Virtual sites are not among them. */
  readonly atoms: readonly number[];
}

export function amoebaInputOf(whole: Structure, { keywordFiles, molecules }: AmoebaLibrary): AmoebaInput {
  const atoms = [...whole.atoms.elements.keys()].filter((atom) => whole.atoms.elements[atom] !== '');
  const real = subset(
    whole,
    Uint8Array.from(whole.atoms.elements, (element) => Number(element !== '')),
  );
  const { bonds, freedMetals } = covalentBonds(real);
  const types = typeTopology({ ...real, bonds }, molecules, ADVICE);
  const metals = shortList(freedMetals.map((residue) => describeResidue(real, residue)));
  const structure: Structure = {
    ...{ source: real.source, residues: real.residues, bonds },
    atoms: { ...real.atoms, names: atoms.map((_, atom) => describeAtom(real, atom)) },
    // A topology has no coordinates, and atoms at one point are refused. Each frame replaces these.
    positions: real.positions.map((_, index) => index),
    warnings: metals ? [`AMOEBA has no bonds to metals, so it takes these as free ions: ${metals}`] : [],
  };
  return { input: { structure, types, keywordFiles }, atoms };
}
