import type { Workspace } from '../../../../kernels/workspace.js';
import { tanLuoRadii } from '../../../forcefield/tan-luo-radii.js';
import { type Assembly, type Body, type FrameModel, mapRoles } from '../model.js';
import type { PbModelSettings } from '../settings.js';
import { areaModel } from './area.js';
import { cavityModel } from './cavity.js';
import { polarModel } from './pb-polar.js';

function withTanLuoRadii(assembly: Assembly): { assembly: Assembly; warnings: string[] } {
  const unknown = new Set<string>();
  const convert = (body: Body): Body => {
    const { structure } = body.topology;
    const { radii, unknownTypes } = tanLuoRadii(structure);
    for (const type of unknownTypes) unknown.add(type || '(none)');
    return { ...body, topology: { ...body.topology, structure: { ...structure, radii } } };
  };
  const { complex, ...partners } = assembly.bodies;
  const bodies = { complex: convert(complex), ...mapRoles(partners, convert) };
  const types = [...unknown].join(', ');
  const warning = `radiopt=1 has no radius for the atom types ${types}, so these atoms and their hydrogens keep the run's radii`;
  return { assembly: { ...assembly, bodies }, warnings: types ? [warning] : [] };
}

/** Gives `polar`, which is the reaction field alone, with `polarError`; and `nonpolar` and `dispersion` if they are asked for. */
export function pbModel(workspace: Workspace, given: Assembly, settings: PbModelSettings): FrameModel {
  const { assembly, warnings } = settings.tanLuoRadii ? withTanLuoRadii(given) : { assembly: given, warnings: [] };
  const polar = polarModel(workspace, assembly, settings);
  // As in PBSA, the area is that of the radii of the dielectric boundary.
  const nonpolar =
    settings.nonpolar?.surface === 'volume'
      ? cavityModel(workspace, assembly, settings.nonpolar)
      : settings.nonpolar && areaModel(workspace, assembly, settings.nonpolar);
  return {
    async evaluate(positions, anchor) {
      const first = await polar.evaluate(positions, anchor);
      const second = await nonpolar?.evaluate(positions, anchor);
      return {
        ...first,
        energies: mapRoles(first.energies, ({ terms, shares }, role) => ({
          terms: { ...terms, ...second?.energies[role]?.terms },
          ...(shares && { shares: { ...shares, ...second?.energies[role]?.shares } }),
        })),
        warnings: [...warnings, ...(first.warnings ?? []), ...(second?.warnings ?? [])],
      };
    },
  };
}
