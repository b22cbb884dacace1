import { type Options, refuseUnknownOptions, resolveOptions, switchOption } from '../../core/options.js';
import { type Control, Monitor } from '../../core/progress.js';
import type { Molecule } from '../molecule/structure.js';
import { createEvaluator, type Evaluator, type Virials } from './evaluator.js';
import { netChargeOf, type Prepared } from './prepare.js';
import { PREPARATION_KEYS } from './solute-input.js';
import type { SystemInput, SystemSettings } from './system.js';
import { type SystemOptions, systemOptions } from './system-options.js';

export const forceOptions = { forces: switchOption('also compute the force on each atom') };

export const derivativeOptions = { ...forceOptions, virial: switchOption('also compute the derivatives by a strain') };

export const energyOptions = { ...systemOptions, ...derivativeOptions };

export type EnergyOptions = SystemOptions & Options<typeof derivativeOptions> & Control;

const UNITS = { energy: 'kcal/mol', force: 'kcal/mol/Å', charge: 'e', salt: 'mol/L', temperature: 'K' } as const;

export interface Energy extends Partial<Virials> {
  readonly atoms: number;
  readonly netCharge: number;
  /** Each term, then `solvation`, the sum of the solvent's terms, and `total`, the sum of all terms. */
  readonly energy: Readonly<Record<string, number>> & { readonly solvation: number; readonly total: number };
  /** Present on request: x, y, z for each atom of `molecule` in turn. */
  readonly forces?: Float64Array;
  readonly molecule: Molecule;
  /** Absent for Tinker input. */
  readonly prepared?: Prepared;
  readonly settings: SystemSettings;
  readonly units: typeof UNITS;
  /** Wall time of each phase. */
  readonly seconds: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

const SOLVENT_TERMS = { amoeba: ['gk', 'cavitation', 'dispersion'], amber: ['gb', 'nonpolar'] };

/** The solvent's terms are 0 in vacuum, so that a force field always gives the same fields, but for `pb`. */
function termsOf({ names, energies, settings }: Evaluator, total: number): Energy['energy'] {
  const terms = Object.fromEntries(names.map((name, index) => [name, energies[index]]));
  const [polar, ...nonpolar] = SOLVENT_TERMS[settings.forcefield === 'amber' ? 'amber' : 'amoeba'];
  let solvation = 0;
  for (const name of ['pb' in terms ? 'pb' : polar, ...nonpolar]) {
    terms[name] ??= 0;
    solvation += terms[name];
  }
  return { ...terms, solvation, total };
}

/** Ends a call with the evaluator's latest energies, whose sum is `total`. */
export function summarize(evaluator: Evaluator, total: number, monitor: Monitor): Energy {
  const { molecule, prepared, settings, warnings } = evaluator;
  monitor.finish();
  return {
    ...{ atoms: molecule.atoms.count, netCharge: netChargeOf(molecule), energy: termsOf(evaluator, total) },
    ...{ molecule, prepared, settings, units: UNITS, seconds: monitor.seconds, warnings },
  };
}

/** The potential energy of a molecule, by term. */
export async function energy(input: SystemInput, options: EnergyOptions = {}): Promise<Energy> {
  refuseUnknownOptions(energyOptions, options, [...PREPARATION_KEYS, 'signal', 'onProgress']);
  const { forces: _, virial: __, signal, onProgress, ...rest } = options;
  const wanted = resolveOptions(derivativeOptions, options);
  const monitor = new Monitor({ signal, onProgress });
  await monitor.step('prepare', 0);
  const evaluator = await createEvaluator(input, rest);
  try {
    await monitor.step('evaluate', 0.3);
    const { positions } = evaluator.molecule;
    const forces = wanted.forces || wanted.virial ? new Float64Array(positions.length) : undefined;
    const summary = summarize(evaluator, evaluator.evaluate(positions, forces), monitor);
    return { ...summary, forces: wanted.forces ? forces : undefined, ...(wanted.virial && evaluator.virials()) };
  } finally {
    evaluator.release();
  }
}
