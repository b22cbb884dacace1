import { InputError } from '../../../core/errors.js';
import { describeResidue, type Structure } from '../../molecule/structure.js';
import { atomsOf } from '../../molecule/subset.js';
import { components, graphOf } from '../graph.js';
import { usualIonCharge } from '../ions.js';
import { formulaOf, isomorphism } from '../isomorphism.js';
import { ACETYL, AMIDE } from '../preparation/split-caps.js';
import { shortList } from '../report.js';
import { type Pattern, residuePatterns, skeletonOf } from './patterns.js';
import { RESIDUE_TYPES } from './tables.js';

/** A residue, and apart from it the caps that CHARMM keeps inside. */
function groupsOf(structure: Structure, residue: number): number[][] {
  const { names } = structure.atoms;
  const all = atomsOf(structure, residue);
  const cap = (sign: string, members: RegExp) =>
    all.some((atom) => names[atom] === sign) ? all.filter((atom) => members.test(names[atom])) : [];
  // The hydrogens follow their atoms, since those of an amide cap and of an ammonium end have the same names.
  const caps = [cap('CAY', ACETYL), cap('NT', AMIDE)];
  return [...caps, all.filter((atom) => !caps.flat().includes(atom))].filter((group) => group.length > 0);
}

/** An ion of another charge is not AMOEBA's, but one whose charge is scaled down by up to a quarter is. */
function ionType({ atoms, charges }: Structure, atom: number): number {
  const ratio = (charges?.[atom] ?? 0) / usualIonCharge(atoms.elements[atom]);
  return ratio > 0.7 && ratio < 1.05 ? Number(RESIDUE_TYPES[`ion/${atoms.elements[atom].toUpperCase()}`] ?? 0) : 0;
}

/**
 * The AMOEBA type of each atom of a simulation, from its elements and bonds alone. A molecule that is one of `molecules`
 * takes its types, and any other those of AMOEBA 2018, residue by residue. `advice` ends the message about what is left.
 */
export function typeTopology(structure: Structure, molecules: readonly Pattern[], advice: string): Int32Array {
  const { atoms, residues } = structure;
  const graph = graphOf(atoms.count, structure.bonds);
  const types = new Int32Array(atoms.count);
  const assign = (groups: readonly number[][], patterns: readonly Pattern[]) => {
    const formulas = patterns.map(formulaOf);
    for (const members of groups.filter(([atom]) => types[atom] === 0)) {
      const skeleton = skeletonOf(members, atoms.elements, graph);
      const formula = formulaOf(skeleton);
      for (const pattern of patterns.filter((_, index) => formulas[index] === formula)) {
        const images = isomorphism(skeleton, pattern);
        images?.forEach((image, node) => {
          for (const [place, atom] of skeleton.atoms[node].entries()) types[atom] = pattern.types[image][place];
        });
        if (images) break;
      }
    }
  };
  assign(components(graph, types.keys()), molecules);
  assign(
    residues.names.flatMap((_, residue) => groupsOf(structure, residue)),
    residuePatterns(),
  );
  for (const atom of types.keys()) if (graph[atom].length === 0) types[atom] ||= ionType(structure, atom);

  const unknown = [...new Set(atoms.residues.filter((_, atom) => types[atom] === 0))];
  if (unknown.length === 0) return types;
  const names = shortList(unknown.map((residue) => describeResidue(structure, residue)));
  throw new InputError(`AMOEBA 2018 has no parameters for ${names}; ${advice}`, { file: structure.source });
}
