import { residueFields } from '../../molecule/builder.js';
import type { Structure } from '../../molecule/structure.js';
import { atomsOf, type ResiduePlan, regroup } from '../../molecule/subset.js';
import type { Selected } from '../selection.js';
import { identify } from '../templates.js';

export const ACETYL = /^(CAY|CY|OY|HY\d)$/;
export const AMIDE = /^(NT|CAT|HNT|HT\d)$/;

function plansFor(structure: Structure, index: number): ResiduePlan[] {
  const { names } = structure.atoms;
  const residue = residueFields(structure, index);
  const all = atomsOf(structure, index);
  if (identify(residue.name)?.template.kind !== 'amino') return [{ residue, atoms: all }];
  const has = (name: string) => all.some((atom) => names[atom] === name);
  const acetyl = has('CAY') ? all.filter((atom) => ACETYL.test(names[atom])) : [];
  const amide = has('NT') ? all.filter((atom) => AMIDE.test(names[atom])) : [];
  return [
    { residue: { ...residue, name: 'ACE', chainEnd: false }, atoms: acetyl },
    {
      residue: { ...residue, chainEnd: false },
      atoms: all.filter((atom) => !acetyl.includes(atom) && !amide.includes(atom)),
    },
    { residue: { ...residue, name: has('CAT') ? 'NME' : 'NHE' }, atoms: amide },
  ];
}

/** CHARMM keeps the atoms of a cap in the residue that it closes. They become a residue of their own. */
export function splitCaps(selected: Selected): Selected {
  const { structure, inputAtoms } = selected;
  if (!structure.atoms.names.includes('CAY') && !structure.atoms.names.includes('NT')) return selected;
  const plans = structure.residues.names.flatMap((_, index) => plansFor(structure, index));
  const order = plans.flatMap(({ atoms }) => atoms.map((atom) => inputAtoms[atom]));
  return { ...selected, structure: regroup(structure, plans), inputAtoms: new Int32Array(order) };
}
