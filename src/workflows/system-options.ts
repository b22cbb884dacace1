import { InputError } from '../../core/errors.js';
import { choiceOption, flagOf, type Options, type OptionTable } from '../../core/options.js';
import { threadOptions } from '../../kernels/workspace.js';
import { bemOptions } from '../continuum/bem/options.js';
import { gridOptions } from '../continuum/pb/options.js';
import { solventOptions } from '../molecule/solvent.js';
import { amberOptions } from './amber-terms.js';
import { amoebaOptions } from './amoeba-options.js';
import { periodicOptions } from './periodic/options.js';
import type { PrepareOptions } from './prepare.js';

const { soluteDielectric, solventDielectric, salt, ionRadius, temperature } = solventOptions;

const POISSON_METHODS = ['fd', 'mib', 'iim', 'bem'] as const;
export type PoissonMethod = (typeof POISSON_METHODS)[number];

export const continuumOptions = {
  method: choiceOption({
    help: "Generalized Kirkwood for AMOEBA, generalized Born for Amber, Poisson-Boltzmann, or pme for a periodic cell (default: the key's, or the force field's)",
    choices: ['vacuum', 'gk', 'gb', ...POISSON_METHODS, 'pme'],
  }),
  ...{ soluteDielectric, solventDielectric, salt, ionRadius, temperature },
};

export const poissonSystemOptions = {
  ...{ spacing: gridOptions.spacing, density: bemOptions.density },
  ...{ probeRadius: solventOptions.probeRadius, tolerance: gridOptions.tolerance },
};

export const isPoisson = (method: string | undefined): method is PoissonMethod =>
  POISSON_METHODS.some((name) => name === method);

export const hasContinuum = (method: string): boolean => method !== 'vacuum' && method !== 'pme';

/** Å. An atom's density falls off over the probe's diameter, which a grid must resolve. */
const SMALLEST_DENSITY_PROBE = 0.5;

export function checkDensityProbe({
  method,
  probeRadius,
}: {
  readonly method?: string;
  readonly probeRadius: number;
}): void {
  if (method === 'iim' && probeRadius < SMALLEST_DENSITY_PROBE)
    throw new InputError(`--method iim needs a --probe-radius of ${SMALLEST_DENSITY_PROBE} Å or more`);
}

/** What decides a molecule's potential energy, beside its preparation. */
export const systemOptions = {
  ...continuumOptions,
  ...poissonSystemOptions,
  ...periodicOptions,
  ...amoebaOptions,
  ...amberOptions,
  ...threadOptions,
};

export type SystemOptions = Options<typeof systemOptions> & PrepareOptions;

/** Refuses the options of `table` that are set to other than their defaults. `reason` follows their names. */
export function refuseOptions(table: OptionTable, given: Readonly<Record<string, unknown>>, reason: string): void {
  const isSet = (name: string) => given[name] !== undefined && String(given[name]) !== String(table[name].default);
  const flags = Object.keys(table)
    .filter(isSet)
    .map((name) => (given[name] === false ? flagOf(name).replace('--', '--no-') : flagOf(name)));
  if (flags.length > 0) throw new InputError(`${flags.join(', ')} cannot be used ${reason}`);
}
