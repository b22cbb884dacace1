import type { Workspace } from '../../../../kernels/workspace.js';
import { amberGbParameters } from '../../../continuum/gb/amber-parameters.js';
import { BornEnergies } from '../../../continuum/gb/born-energies.js';
import { CutIntegrals } from '../../../continuum/gb/cut-integrals.js';
import { PairBlock, PairColumns, type Span } from '../../../forcefield/nonbonded/pair-blocks.js';
import { addEnergies } from '../../../forcefield/shares.js';
import { type Assembly, type ByRole, type FrameModel, mapRoles, ROLES, type Role } from '../model.js';
import type { GbModelSettings } from '../settings.js';
import { bodyEnergy, evaluateWholes, type Whole, type WholeModel, wholesOf } from './parts.js';

/** The integrals of the complex are those of the free partners, and what the pairs between them add. */
async function bornModel(workspace: Workspace, whole: Whole, settings: GbModelSettings): Promise<WholeModel> {
  const { partners } = whole;
  const { topology, groups } = whole.body;
  const parameters = await amberGbParameters(topology.structure, topology.screens, settings.gbModel);
  const atoms = new PairColumns(workspace, whole.atoms);
  const descreening = new CutIntegrals(atoms, parameters, settings.radiusCutoff);
  const born = new BornEnergies(atoms, parameters, settings);
  const integrals = workspace.array(Float64Array, atoms.count);
  const energyOf = (span: Span) => {
    const block = new PairBlock(atoms, span, span, groups);
    return () => ({ polar: addEnergies(born.ofPairs(block), born.ofAtoms(span, groups)) });
  };
  const all: Span = [0, atoms.count];
  const [bound, free] = [energyOf(all), mapRoles(partners ?? {}, energyOf)];
  const within = Object.values(partners ?? {}).map((span) => new PairBlock(atoms, span, span));
  const rest = new PairBlock(atoms, partners?.ligand ?? all, partners?.receptor ?? all);

  return (positions) => {
    atoms.place(positions);
    workspace.clear(integrals);
    for (const block of within) descreening.add(block, integrals);
    if (partners) born.setRadii(integrals);
    const apart = mapRoles(free, (energy) => energy());
    descreening.add(rest, integrals);
    born.setRadii(integrals);
    return { complex: bound(), ...apart };
  };
}

async function bornModels(workspace: Workspace, wholes: ByRole<Whole>, settings: GbModelSettings) {
  const models: Partial<Record<Role, WholeModel>> = {};
  for (const role of ROLES) {
    const whole = wholes[role];
    if (whole) models[role] = await bornModel(workspace, whole, settings);
  }
  return models;
}

/** The term `polar` in Amber's generalized Born. Its tables load with the first frame. */
export function gbModel(workspace: Workspace, assembly: Assembly, settings: GbModelSettings): FrameModel {
  let models: Promise<ByRole<WholeModel>> | undefined;
  return {
    async evaluate(positions) {
      models ??= bornModels(workspace, wholesOf(assembly), settings);
      return { energies: mapRoles(evaluateWholes(await models, positions), bodyEnergy) };
    },
  };
}
