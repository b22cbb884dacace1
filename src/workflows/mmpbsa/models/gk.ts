import { InputError } from '../../../../core/errors.js';
import { sumOf } from '../../../../kernels/tasks.js';
import type { Workspace } from '../../../../kernels/workspace.js';
import { signed } from '../../../forcefield/report.js';
import { type Assembly, type BodyEnergy, type FrameModel, ROLES, type Role, type Term } from '../model.js';
import type { GkModelSettings } from '../settings.js';

/** The row in which each of AMOEBA's terms is reported. */
const TERM_OF: Readonly<Record<string, Term>> = {
  ...{ bond: 'bond', angle: 'angle', stretchBend: 'angle', ureyBradley: 'ureyBradley', outOfPlaneBend: 'improper' },
  ...{ torsion: 'dihedral', piTorsion: 'dihedral', stretchTorsion: 'dihedral', angleTorsion: 'dihedral' },
  ...{ torsionTorsion: 'cmap', vdw: 'vdw', multipole: 'electrostatic', polarization: 'polarization' },
  ...{ gk: 'polar', cavitation: 'nonpolar', dispersion: 'dispersion' },
} as const;

/** e. Rounding in a topology stays far below this. */
const CHARGE_TOLERANCE = 0.1;

/** AMOEBA in Generalized Kirkwood solvent, with all of its terms. The dipoles of each frame start from nothing. */
export async function gkModel(
  workspace: Workspace,
  { bodies }: Assembly,
  { ligands = [], ...solvent }: GkModelSettings,
): Promise<FrameModel> {
  if (bodies.complex.groups) {
    const cause = "AMOEBA's energies cannot be decomposed: polarization and cavitation are no sums over residues";
    throw new InputError(`${cause}; decompose with GB or PB in a run of its own`);
  }
  const [{ amoebaInputOf, amoebaLibrary }, { buildSystem }, { evaluatorOf }] = await Promise.all([
    import('./gk-input.js'),
    import('../../system.js'),
    import('../../evaluator.js'),
  ]);
  const library = amoebaLibrary(ligands);
  const warnings = new Set<string>();
  const energyOf: Partial<Record<Role, (positions: Float64Array) => BodyEnergy>> = {};
  for (const role of ROLES) {
    const structure = bodies[role]?.topology.structure;
    if (!structure) continue;
    const { input, atoms } = amoebaInputOf(structure, library);
    const system = await buildSystem(workspace, input, { ...solvent, method: 'gk' }, { vacuumReference: true });
    const evaluator = evaluatorOf(workspace, system);
    for (const warning of system.warnings) warnings.add(warning);
    const [own, given] = [system.molecule.charges, structure.charges].map((charges) => sumOf(charges));
    if (Math.abs(own - given) > CHARGE_TOLERANCE) {
      const [amoeba, topology] = [own, given].map((charge) => signed(Number(charge.toFixed(2))));
      warnings.add(`the ${role} has a net charge of ${amoeba} in AMOEBA, and of ${topology} in its topology`);
    }
    const gathered = new Float64Array(3 * atoms.length);
    energyOf[role] = (positions) => {
      for (let n = 0; n < gathered.length; n++) gathered[n] = positions[3 * atoms[Math.floor(n / 3)] + (n % 3)];
      evaluator.evaluate(gathered);
      // Every body has every row, so that their difference has too.
      const terms = Object.fromEntries(Object.values(TERM_OF).map((term) => [term, 0]));
      for (const [index, name] of evaluator.names.entries()) terms[TERM_OF[name]] += evaluator.energies[index];
      return { terms };
    };
  }
  return {
    async evaluate(positions) {
      const energies: Partial<Record<Role, BodyEnergy>> = {};
      for (const role of ROLES) {
        const coordinates = positions[role];
        if (coordinates) energies[role] = energyOf[role]?.(coordinates);
      }
      return { energies, warnings: [...warnings] };
    },
  };
}
