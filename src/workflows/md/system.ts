// From any input to what an integrator needs.

import { InputError } from '../../../core/errors.js';
import { resolveOptions } from '../../../core/options.js';
import type { Control } from '../../../core/progress.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { Vessel } from '../../dynamics/barostat.js';
import { hydrogenDistances, repartitionMasses } from '../../dynamics/hydrogens.js';
import type { Mechanics } from '../../dynamics/integrator.js';
import { restraintOptions, restraintTerms } from '../../dynamics/restraints.js';
import { isBonded } from '../../forcefield/bonded/bonded-term.js';
import { Bodies } from '../../molecule/crystal/virial.js';
import { minimize } from '../minimize.js';
import { PREPARATION_KEYS } from '../solute-input.js';
import { buildSystem, type System, type SystemInput, usesAmoeba } from '../system.js';
import { systemOptions } from '../system-options.js';
import type { Plan, RunOptions } from './options.js';

export function buildMovingSystem(
  workspace: Workspace,
  input: SystemInput,
  options: RunOptions,
  { predictor, predictorLength, timeStep, drude, drudeMass, drudeTemperature }: Plan['settings'],
): Promise<System> {
  const precision = options.precision ?? (usesAmoeba(input, options) ? undefined : 'single');
  const induction = {
    vacuumReference: false,
    prediction: { predictor, predictorLength, timeStep },
    drude,
    drudeMass,
    drudeTemperature,
  };
  return buildSystem(workspace, input, { ...options, precision }, induction);
}

function massesOf({ molecule, masses, nameAtom }: System, { hydrogenMass, constraints }: Plan['settings']) {
  const massless = masses.findIndex((mass) => !(mass > 0));
  if (massless >= 0) {
    const place = { file: molecule.source, line: molecule.atoms.lines[massless] };
    throw new InputError(`${nameAtom(massless)} has no mass, so it cannot take part in dynamics`, place);
  }
  if (hydrogenMass === undefined) return masses;
  return repartitionMasses(molecule, masses, { hydrogenMass, rigidWater: constraints === 'hydrogen' });
}

export function mechanicsOf(system: System, settings: Plan['settings']): Mechanics {
  const { molecule, terms, cell, nameAtom } = system;
  if (!cell && settings.pressure !== undefined)
    throw new InputError('--pressure needs a periodic cell; see --method pme');
  const special = system.masses.findIndex((_, atom) => (cell?.multiplicityOf(atom) ?? 1) > 1);
  if (special >= 0) {
    const cause = `the molecule of ${nameAtom(special)} lies on a special position, which heat would take it from`;
    throw new InputError(`${cause}; drop it, or give the whole cell with --space-group P1`, { file: molecule.source });
  }
  const masses = massesOf(system, settings);
  const bondedTerms = terms.filter(isBonded);
  const constrained = settings.constraints === 'hydrogen' ? bondedTerms : [];
  return {
    masses,
    innerTerms: [...bondedTerms, ...restraintTerms(molecule, settings)],
    outerTerms: terms.filter((term) => !isBonded(term)),
    distances: constrained.flatMap(({ bonded }) => hydrogenDistances(molecule, bonded)),
    isIsolated: settings.restrain === undefined && (cell?.operators.length ?? 1) === 1,
    vessel: cell && new Vessel(cell, new Bodies(masses, molecule.bonds), masses),
  };
}

/** The positions after a short minimization. It builds terms of its own, as those of the run count every evaluation. */
export async function relax(
  input: SystemInput,
  { prepared }: System,
  options: RunOptions,
  search: Control & { readonly steps: number },
): Promise<Float64Array> {
  const given = Object.entries(resolveOptions({ ...systemOptions, ...restraintOptions }, options));
  const kept = Object.fromEntries(given.filter(([name]) => !PREPARATION_KEYS.includes(name)));
  return (await minimize(prepared ?? input, { ...kept, ...search })).molecule.positions;
}
