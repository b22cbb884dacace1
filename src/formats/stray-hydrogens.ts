import { residueFields } from '../molecule/builder.js';
import { describeResidue, type Structure } from '../molecule/structure.js';
import { atomsOf, regroup } from '../molecule/subset.js';

function holdsOnlyHydrogens({ atoms, residues }: Structure, residue: number): boolean {
  let atom = residues.firstAtoms[residue];
  while (atom < residues.firstAtoms[residue + 1] && atoms.elements[atom] === 'H') atom++;
  return atom === residues.firstAtoms[residue + 1];
}

/** Some programs list the hydrogens that they add after all other atoms. This moves them into their residues. */
export function gatherStrayHydrogens(structure: Structure): Structure {
  const isStray = structure.residues.names.map((_, residue) => holdsOnlyHydrogens(structure, residue));
  if (!isStray.includes(true)) return structure;
  const homes = new Map<string, number[]>();
  let moved = 0;
  const plans = isStray.map((stray, index) => {
    const plan = { residue: residueFields(structure, index), atoms: atomsOf(structure, index) };
    const key = `${describeResidue(structure, index)} ${plan.residue.segment}`;
    const home = homes.get(key);
    if (!stray) homes.set(key, plan.atoms);
    if (!stray || !home) return plan;
    for (const atom of plan.atoms) home.push(atom);
    moved += plan.atoms.length;
    return { ...plan, atoms: [] };
  });
  if (moved === 0) return structure;
  const warning = `moved ${moved} hydrogen(s) that the file lists apart into their residues`;
  return { ...regroup(structure, plans), warnings: [...structure.warnings, warning] };
}
