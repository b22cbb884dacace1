import { NeighborSearch } from '../../../../grids/neighbor-search.js';
import { pointAt } from '../../../../grids/vector.js';
import { sumOf } from '../../../../kernels/tasks.js';
import type { Workspace } from '../../../../kernels/workspace.js';
import { excludedAreas } from '../../../../surfaces/measure.js';
import { buildSphereUnion, exposedAreas, type Spheres } from '../../../../surfaces/sphere-union.js';
import { type BoundAndFree, Lcpo } from '../../../continuum/nonpolar/lcpo.js';
import { lcpoTypes } from '../../../continuum/nonpolar/lcpo-types.js';
import type { Span } from '../../../forcefield/nonbonded/pair-blocks.js';
import { type SharedEnergy, shareTerms } from '../../../forcefield/shares.js';
import { type Assembly, type FrameModel, type Groups, mapRoles } from '../model.js';
import type { AreaSettings } from '../settings.js';
import { bodyEnergy, evaluateWholes, type Whole, type WholeModel, wholesOf } from './parts.js';

interface Surface {
  /** With the probe, Å; 0 for an atom that takes no part. */
  readonly radii: Float64Array;
  areas(positions: Float64Array): BoundAndFree;
}

function lcpoSurface(workspace: Workspace, { body }: Whole, { inLigand }: Assembly): Surface {
  const { structure } = body.topology;
  const types = lcpoTypes(structure);
  if (!inLigand) return new Lcpo(workspace, types);
  // Types change only where a bond joins the partners.
  const bonds = structure.bonds.filter((atom, end) => inLigand[atom] === inLigand[structure.bonds[end ^ 1]]);
  const free = bonds.length === structure.bonds.length ? types : lcpoTypes({ atoms: structure.atoms, bonds });
  return new Lcpo(workspace, types, { sides: inLigand, types: free });
}

function exactSurface(workspace: Workspace, { body, atoms, partners }: Whole, settings: AreaSettings): Surface {
  const { radii } = body.topology.structure;
  const measure = (spheres: Spheres) =>
    workspace.temporary((scratch) => {
      if (!spheres.radii.some((radius) => radius > 0)) return new Float64Array(radii.length);
      const union = buildSphereUnion(scratch, spheres, settings.probeRadius);
      return (settings.surface === 'excluded' ? excludedAreas : exposedAreas)(scratch, union, radii.length);
    });
  const alone = Object.values(partners ?? {}).map((span) => {
    const kept = new Float64Array(radii.length);
    for (const atom of atoms.subarray(...span)) kept[atom] = radii[atom];
    return kept;
  });
  return {
    radii: radii.map((radius) => radius && radius + settings.probeRadius),
    areas(positions) {
      const bound = measure({ positions, radii });
      const [receptor, ligand] = alone.map((kept) => measure({ positions, radii: kept }));
      return { bound, free: partners ? receptor.map((area, atom) => area + ligand[atom]) : bound };
    },
  };
}

/** What an atom loses on binding goes from its own group's entry to those of the other partner, by depth of overlap. */
function chargeToNeighbors(
  shares: Float64Array,
  { count, ofAtom }: Groups,
  { positions, radii }: Spheres,
  sides: Uint8Array,
  changes: Float64Array,
): void {
  const largest = radii.reduce((most, radius) => Math.max(most, radius), 1);
  const searches = [0, 1].map(() => new NeighborSearch(2 * largest, radii.length));
  radii.forEach((radius, atom) => {
    if (radius > 0) searches[sides[atom]].add(atom, pointAt(positions, atom));
  });
  changes.forEach((change, atom) => {
    if (change === 0) return;
    const center = pointAt(positions, atom);
    const others = searches[1 - sides[atom]].within(center, radii[atom] + largest);
    const depths = Array.from(others, (other) => {
      const distance = Math.hypot(...pointAt(positions, other).map((value, axis) => value - center[axis]));
      return Math.max(radii[atom] + radii[other] - distance, 0);
    });
    const total = sumOf(depths);
    if (total === 0) return;
    const line = ofAtom[atom] * count;
    shares[line + ofAtom[atom]] -= change;
    others.forEach((other, index) => {
      shares[line + ofAtom[other]] += (change * depths[index]) / total;
    });
  });
}

function wholeModel(workspace: Workspace, whole: Whole, assembly: Assembly, settings: AreaSettings): WholeModel {
  const { groups } = whole.body;
  const { surfaceTension, offset } = settings;
  const surface =
    settings.surface === 'lcpo' ? lcpoSurface(workspace, whole, assembly) : exactSurface(workspace, whole, settings);

  /** The atoms share the offset equally, so that it does not move with the frame. */
  function energyOf(atoms: Int32Array, areas: Float64Array): SharedEnergy {
    const energies = new Float64Array(atoms.length);
    for (let index = 0; index < atoms.length; index++) {
      energies[index] = surfaceTension * areas[atoms[index]] + offset / atoms.length;
    }
    return shareTerms(energies, atoms, groups);
  }

  return (positions) => {
    const { bound, free } = surface.areas(positions);
    const nonpolar = energyOf(whole.atoms, bound);
    if (nonpolar.shares && groups?.pairs && assembly.inLigand) {
      const changes = bound.map((area, atom) => surfaceTension * (area - free[atom]));
      chargeToNeighbors(nonpolar.shares, groups, { positions, radii: surface.radii }, assembly.inLigand, changes);
    }
    const apart = mapRoles(whole.partners ?? {}, (span: Span) => ({
      nonpolar: energyOf(whole.atoms.subarray(...span), free),
    }));
    return { complex: { nonpolar }, ...apart };
  };
}

/** The term `nonpolar`, as a tension times an area plus an offset. The walls of cavities count. */
export function areaModel(workspace: Workspace, assembly: Assembly, settings: AreaSettings): FrameModel {
  const models = mapRoles(wholesOf(assembly), (whole) => wholeModel(workspace, whole, assembly, settings));
  return { evaluate: async (positions) => ({ energies: mapRoles(evaluateWholes(models, positions), bodyEnergy) }) };
}
