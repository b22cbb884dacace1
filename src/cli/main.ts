import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { reportFailure } from './failure.js';

interface CommandEntry {
  readonly summary: string;
  /** Only the command that runs is loaded, which keeps start-up short. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  solvate: {
    summary: 'compute the solvation energy, and a potential map on request',
    load: () => import('./solvate.js'),
  },
  bind: { summary: 'compute the electrostatic binding energy of two partners', load: () => import('./bind.js') },
  forces: {
    summary: 'compute the force and torque on each of several rigid bodies',
    load: () => import('./body-forces.js'),
  },
  energy: {
    summary: 'compute the energy and forces of a force field, in a continuum or a cell',
    load: () => import('./energy.js'),
  },
  minimize: { summary: 'move the atoms to the nearest minimum of the energy', load: () => import('./minimize.js') },
  md: { summary: 'run molecular dynamics, and write the trajectory', load: () => import('./md.js') },
  mmpbsa: { summary: 'compute end-point binding energies over a trajectory', load: () => import('./mmpbsa.js') },
  merge: { summary: 'write the reports of an mmpbsa run from its shards', load: () => import('./merge.js') },
  surface: {
    summary: 'measure the area and volume of the molecular surfaces, and write meshes',
    load: () => import('./surface.js'),
  },
  view: { summary: 'show the potential on the surface, in a browser', load: () => import('./view.js') },
  apbs: { summary: 'run an APBS input file', load: () => import('./apbs.js') },
  prepare: { summary: 'add hydrogens, charges and radii, and write a PQR file', load: () => import('./prepare.js') },
};

async function main(args: readonly string[]): Promise<void> {
  const program = new Command('kirkwood').description(manifest.description).version(manifest.version).exitOverride();
  const requested = args[0] === 'help' ? args[1] : args[0];
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === requested) (await load()).define(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  process.exit(error.code === 'EPIPE' ? process.exitCode : reportFailure(error));
});

main(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = reportFailure(error);
});
