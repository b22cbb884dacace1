// The nonpolar model of Tan, Tan and Luo 2007, which is PBSA's inp=2. Its spheres have the Lennard-Jones radii.
import { InputError } from '../../../../core/errors.js';
import { pointAt, type Vector } from '../../../../grids/vector.js';
import { sumOf } from '../../../../kernels/tasks.js';
import type { Workspace } from '../../../../kernels/workspace.js';
import { surfaceDispersion } from '../../../continuum/nonpolar/surface-dispersion.js';
import { unionCavity } from '../../../continuum/nonpolar/union-cavity.js';
import { volumeShares } from '../../../continuum/nonpolar/volume-shares.js';
import type { Topology } from '../../../forcefield/topology/topology.js';
import { type Assembly, type Body, type BodyEnergy, type FrameModel, mapRoles } from '../model.js';
import type { CavitySettings } from '../settings.js';
import { sharesOfAtoms } from './atom-shares.js';

/** The atoms that have a Lennard-Jones well, with half the distance at its minimum and its depth. */
function sizedAtoms({ structure, nonbonded: { classOf, repulsion, dispersion } }: Topology) {
  const classes = Math.sqrt(repulsion.length);
  const own = (atom: number) => classOf[atom] * (classes + 1);
  const atoms = Array.from(structure.charges.keys()).filter(
    (atom) => repulsion[own(atom)] > 0 && dispersion[own(atom)] > 0,
  );
  if (atoms.length === 0)
    throw new InputError('inp=2 needs Lennard-Jones radii, and no atom has one; set inp=1', { file: structure.source });
  return {
    atoms,
    radii: Float64Array.from(atoms, (atom) => ((2 * repulsion[own(atom)]) / dispersion[own(atom)]) ** (1 / 6) / 2),
    depths: Float64Array.from(atoms, (atom) => dispersion[own(atom)] ** 2 / (4 * repulsion[own(atom)])),
  };
}

function bodyCavity(workspace: Workspace, { topology, groups }: Body, settings: CavitySettings) {
  const { atoms, ...sizes } = sizedAtoms(topology);
  const radii = sizes.radii.map((radius) => radius + settings.probeRadius);
  const cavity = unionCavity(workspace, radii);
  const disperse = surfaceDispersion(workspace, sizes, {
    probeRadius: settings.dispersionProbeRadius,
    density: settings.waterDensity,
  });
  const positions = workspace.array(Float64Array, 3 * atoms.length);
  const sized = groups && { ...groups, ofAtom: Int32Array.from(atoms, (atom) => groups.ofAtom[atom]) };
  return (given: Float64Array, origin: Vector): BodyEnergy => {
    for (let i = 0; i < atoms.length; i++)
      for (let axis = 0; axis < 3; axis++) positions[3 * i + axis] = given[3 * atoms[i] + axis] - origin[axis];
    const [, volume] = cavity.measure(positions);
    const dispersions = disperse(positions);
    const terms = { nonpolar: settings.pressure * volume + settings.offset, dispersion: sumOf(dispersions) };
    if (!sized) return { terms };
    const nonpolar = volumeShares({ positions, radii }).map((share) => share * terms.nonpolar);
    return {
      terms,
      shares: { nonpolar: sharesOfAtoms(sized, nonpolar), dispersion: sharesOfAtoms(sized, dispersions) },
    };
  };
}

/** Gives `nonpolar` and `dispersion`. Neither has a part between two groups. */
export function cavityModel(
  workspace: Workspace,
  { bodies, inLigand }: Assembly,
  settings: CavitySettings,
): FrameModel {
  const cavities = mapRoles(bodies, (body) => bodyCavity(workspace, body, settings));
  return {
    async evaluate(frame, anchor) {
      const shared = inLigand && (anchor?.positions ?? frame.complex);
      const energies = mapRoles(frame, (positions, role) =>
        cavities[role]?.(positions, pointAt(shared ?? positions, 0)),
      );
      return { energies };
    },
  };
}
