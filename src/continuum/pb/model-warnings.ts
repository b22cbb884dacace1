// Settings that are valid, but seldom mean what the user wants.
import { boundingBox } from '../../../grids/box.js';
import { sumOf } from '../../../kernels/tasks.js';
import { slabOf } from '../../molecule/membrane.js';
import type { Solute } from '../../molecule/solute.js';
import { inverseDebyeLength } from '../../molecule/solvent.js';
import { BOLTZMANN, COULOMB } from '../../molecule/units.js';
import { volumeOf } from './background.js';
import type { Domain } from './choose-grid.js';
import { endingsOf, isNonlinear, type PoissonSettings } from './options.js';

export function missesMembrane({ positions, radii }: Solute, settings: PoissonSettings): boolean {
  const slab = slabOf(settings);
  if (!slab) return false;
  const { low, high } = boundingBox(positions, radii);
  return low[2] >= slab.top || high[2] <= slab.bottom;
}

function missedMembrane(solute: Solute, settings: PoissonSettings): string[] {
  const slab = slabOf(settings);
  if (!slab || !missesMembrane(solute, settings)) return [];
  const { low, high } = boundingBox(solute.positions, solute.radii);
  const span = (from: number, to: number) => `z = ${from.toFixed(1)} to ${to.toFixed(1)} Å`;
  return [
    `the solute (${span(low[2], high[2])}) lies outside the membrane (${span(slab.bottom, slab.top)}), which --membrane-center moves`,
  ];
}

/** Linear ions cancel the charge Q of a periodic cell at the mean potential 4πQ/(εκ²V). This is it in kT/e, or 0. */
export function meanCellPotential({ charges }: Solute, { grid, axes }: Domain, settings: PoissonSettings): number {
  const screening = settings.solventDielectric * inverseDebyeLength(settings) ** 2;
  if (screening === 0 || settings.nonlinear || endingsOf(settings).some((ending) => ending !== 'periodic')) return 0;
  const potential = (4 * Math.PI * Math.abs(sumOf(charges))) / (screening * volumeOf(axes) * grid.spacing ** 3);
  return (potential * COULOMB) / (BOLTZMANN * settings.temperature);
}

function tooFewIons(solute: Solute, domain: Domain, settings: PoissonSettings): string[] {
  const thermal = meanCellPotential(solute, domain, settings);
  if (thermal <= 1) return [];
  return [
    `the cell holds too few ions for the linear equation, whose mean potential exceeds ${Math.floor(thermal)} kT/e; use --nonlinear or a larger --cell`,
  ];
}

function idleFlags(settings: PoissonSettings): string[] {
  const isBoxed = settings.cell !== undefined && !endingsOf(settings).includes('free');
  return [
    settings.nonlinear && !isNonlinear(settings) && '--nonlinear had no effect without --salt or --ions',
    isBoxed && settings.margin !== undefined && '--margin had no effect, since --cell sets every side',
  ].filter((warning) => warning !== false);
}

export const modelWarnings = (solute: Solute, domain: Domain, settings: PoissonSettings): string[] => [
  ...missedMembrane(solute, settings),
  ...tooFewIons(solute, domain, settings),
  ...idleFlags(settings),
];
