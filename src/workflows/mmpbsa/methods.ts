// Joins the models into methods: mechanics with generalized Born, with Poisson-Boltzmann, or AMOEBA with its own solvent.
import type { Workspace } from '../../../kernels/workspace.js';
import type { Solute } from '../../molecule/solute.js';
import type { ModelSettings } from './job.js';
import { type Assembly, type BodyEnergy, type ByRole, type ByTerm, type ModelFrame, mapRoles } from './model.js';
import { areaModel } from './models/area.js';
import { gasModel } from './models/gas.js';
import { gbModel } from './models/gb.js';
import { gkModel } from './models/gk.js';
import { pbModel } from './models/pb.js';
import type { ByMethod } from './result.js';

export type Methods = (positions: ByRole<Float64Array>, anchor?: Solute) => Promise<ByMethod<ModelFrame>>;

/** Divides the Coulomb terms by the solute's dielectric. */
function screened({ terms, shares }: BodyEnergy, dielectric: number): BodyEnergy {
  const divide = <Value>(values: ByTerm<Value>, over: (value: Value) => Value): ByTerm<Value> => {
    const { electrostatic, electrostatic14 } = values;
    return {
      ...values,
      ...(electrostatic !== undefined && { electrostatic: over(electrostatic) }),
      ...(electrostatic14 !== undefined && { electrostatic14: over(electrostatic14) }),
    };
  };
  return {
    terms: divide(terms, (energy) => energy / dielectric),
    shares: shares && divide(shares, (energies) => energies.map((energy) => energy / dielectric)),
  };
}

function solvated(gas: ModelFrame, dielectric: number, solvation: readonly ModelFrame[]): ModelFrame {
  return {
    energies: mapRoles(gas.energies, (energy, role) =>
      solvation.reduce(
        ({ terms, shares }: BodyEnergy, { energies }) => ({
          terms: { ...terms, ...energies[role]?.terms },
          shares: shares && { ...shares, ...energies[role]?.shares },
        }),
        screened(energy, dielectric),
      ),
    ),
    polarError: solvation[0].polarError,
    warnings: [gas, ...solvation].flatMap(({ warnings }) => warnings ?? []),
  };
}

export async function openMethods(workspace: Workspace, assembly: Assembly, settings: ModelSettings): Promise<Methods> {
  const { gb, pb, gk } = settings;
  const continua = [
    ...(gb
      ? [
          {
            method: 'gb',
            settings: gb,
            models: [gbModel(workspace, assembly, gb), areaModel(workspace, assembly, gb.nonpolar)],
          },
        ]
      : []),
    ...(pb ? [{ method: 'pb', settings: pb, models: [pbModel(workspace, assembly, pb)] }] : []),
  ];
  const gas = continua.length > 0 ? gasModel(workspace, assembly) : undefined;
  const amoeba = gk && (await gkModel(workspace, assembly, gk));
  return async (positions, anchor) => {
    const frames: Record<string, ModelFrame> = {};
    const inVacuum = await gas?.evaluate(positions, anchor);
    for (const { method, settings, models } of continua) {
      const solvation: ModelFrame[] = [];
      for (const model of models) solvation.push(await model.evaluate(positions, anchor));
      if (inVacuum) frames[method] = solvated(inVacuum, settings.soluteDielectric, solvation);
    }
    if (amoeba) frames.gk = await amoeba.evaluate(positions, anchor);
    return frames;
  };
}
