import type { BondedParameters } from '../bonded/parameters.js';
import {
  assignAngles,
  assignBonds,
  assignOutOfPlaneBends,
  assignStretchBends,
  assignUreyBradleys,
} from './assign-bends.js';
import { assignTorsionPairs } from './assign-torsion-pairs.js';
import { assignCoupling, assignPiTorsions, assignTorsions } from './assign-torsions.js';
import { angleRows, bondRows, extendRow } from './rows.js';
import type { Rules } from './rules.js';
import type { TypedMolecule } from './typed-molecule.js';

/** Every bonded term; one that the key turns off has no rows. Missing parameters are noted in `molecule`. */
export function assignBonded(molecule: TypedMolecule, rules: Rules): BondedParameters {
  const bonds = bondRows(molecule.neighbors);
  const angles = angleRows(molecule.neighbors);
  const torsions = bonds.flatMap((bond) => extendRow(molecule.neighbors, bond));
  const terms = [
    ['bond', assignBonds, bonds],
    ['angle', assignAngles, angles],
    ['stretchBend', assignStretchBends, angles],
    ['ureyBradley', assignUreyBradleys, angles],
    ['outOfPlaneBend', assignOutOfPlaneBends, angles],
    ['torsion', assignTorsions, torsions],
    ['piTorsion', assignPiTorsions, bonds],
    ['stretchTorsion', assignCoupling('stretchTorsion'), torsions],
    ['angleTorsion', assignCoupling('angleTorsion'), torsions],
    ['torsionTorsion', assignTorsionPairs, angles],
  ] as const;
  const parts = terms.map(([name, assign, rows]) => assign(molecule, rules, rules.active.has(name) ? rows : []));
  return Object.assign({}, ...parts);
}
