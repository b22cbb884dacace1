import { signed } from '../forcefield/report.js';
import type { RunPaths } from '../node/run-files.js';
import type { Dynamics } from '../workflows/md.js';

function describeScheme({ settings }: Dynamics): string {
  const { integrator, temperature, friction, timeStep, innerSteps, constraints, hydrogenMass, seed } = settings;
  return [
    integrator === 'verlet' ? 'velocity Verlet' : `Langevin at ${temperature} K, friction ${friction}/ps`,
    `step ${timeStep} ps${innerSteps > 1 ? ` with ${innerSteps} inner steps` : ''}`,
    ...(constraints === 'hydrogen' ? ['bonds to hydrogen fixed'] : []),
    ...(hydrogenMass ? [`hydrogens of ${hydrogenMass} Da`] : []),
    ...(settings.pressure !== undefined ? [`${settings.pressure} atm`] : []),
    ...(settings.drude ? [`${settings.drude} Drude oscillators`] : []),
    `seed ${seed}`,
  ].join(', ');
}

export function describeDynamics(result: Dynamics, paths: RunPaths): string {
  const { atoms, netCharge, steps, time, frames, mean, energy, resumedAt, nanosecondsPerDay, settings } = result;
  const resumed = resumedAt === undefined ? '' : `, resumed at step ${resumedAt}`;
  const lines = {
    Solute: `${atoms} atom${atoms > 1 ? 's' : ''}, net charge ${signed(netCharge)} e; ${settings.forcefield} in ${settings.method}`,
    Scheme: describeScheme(result),
    Run: `${time} ps in ${steps} steps${resumed}; ${nanosecondsPerDay.toFixed(2)} ns/day`,
    Mean: `${mean.temperature.toFixed(1)} K, potential energy ${mean.potential.toFixed(2)} kcal/mol`,
    ...(mean.iterations !== undefined && { Dipoles: `${mean.iterations.toFixed(1)} iterations a step` }),
    ...(settings.integrator === 'verlet' && { Energy: `changed by ${energy.change.toFixed(4)} kcal/mol` }),
    Trajectory: `${paths.trajectory}, ${frames} frame${frames > 1 ? 's' : ''}, with the atoms of ${paths.topology}`,
    Log: paths.log,
    'Last step': `${paths.final} and ${paths.checkpoint}`,
  };
  return Object.entries(lines)
    .map(([label, text]) => `${label.padEnd(12)}${text}\n`)
    .join('');
}

export function dynamicsJson(result: Dynamics, files: RunPaths): object {
  const { molecule: _, velocities: __, checkpoint: ___, prepared, ...rest } = result;
  return { ...rest, files, report: prepared?.report };
}
