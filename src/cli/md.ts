import { type Command, Option as Flag } from 'commander';
import { CalculationError, InputError } from '../../core/errors.js';
import { type Options, resolveOptions, switchOption, textOption } from '../../core/options.js';
import { restraintOptions } from '../dynamics/restraints.js';
import { claimFiles, defaultPaths, RunFiles, type RunPaths, readCheckpointFile } from '../node/run-files.js';
import { drudeOptions } from '../polarization/charge-models/drude-options.js';
import { predictorOptions } from '../polarization/options.js';
import {
  intervalOptions,
  lengthOptions,
  mdOptions,
  movingAmberOptions,
  pressureOptions,
  schemeOptions,
} from '../workflows/md/options.js';
import { BlowUpError } from '../workflows/md/run.js';
import { type Dynamics, type MdRequest, runDynamics } from '../workflows/md.js';
import type { SystemInput } from '../workflows/system.js';
import { reportOptions, warn } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { addFlags } from './flags.js';
import { Interruption, interruptibly } from './interruption.js';
import { Recorder } from './md-recorder.js';
import { describeDynamics, dynamicsJson } from './md-report.js';
import { checkSideOutputs } from './outputs.js';
import { preparationFromFlags } from './preparation-flags.js';
import { addSystemFlags, readSystemFile, type tinkerOptions } from './system-flags.js';

const fileOptions = {
  log: textOption('energies and temperature as CSV (default: NAME.csv for the trajectory NAME.dcd)', 'FILE.csv'),
  topology: textOption('the atoms of the frames, at step 0 (default: NAME.topology.pdb)', 'FILE'),
  final: textOption('the last coordinates as .pdb, .cif, .pqr or Tinker .xyz (default: NAME.final.pdb)', 'FILE'),
  checkpoint: textOption('the state from which the run can go on (default: NAME.chk)', 'FILE.chk'),
  overwrite: switchOption('replace the files of an earlier run'),
  json: reportOptions.json,
};

const continuationOptions = {
  resume: switchOption('go on from the checkpoint, or begin if there is none yet'),
  start: textOption("begin a new run with the positions and velocities of another run's checkpoint", 'FILE.chk'),
};

type Flags = Options<typeof mdOptions & typeof tinkerOptions & typeof fileOptions & typeof continuationOptions> & {
  readonly output: string;
};

function pathsOf(input: string, flags: Flags): RunPaths {
  const { output, start, key, parameters } = flags;
  const usual = defaultPaths(output);
  const { log = usual.log, topology = usual.topology, final = usual.final, checkpoint = usual.checkpoint } = flags;
  for (const read of [input, start, key, parameters]) {
    if (read !== undefined) checkSideOutputs([read], { output, log, topology, final, checkpoint });
  }
  return { trajectory: output, log, topology, final, checkpoint };
}

function modeOf({ resume, overwrite }: Flags) {
  if (resume && overwrite) throw new InputError('choose one of --resume and --overwrite');
  return resume ? 'resume' : overwrite ? 'overwrite' : 'new';
}

async function record(recorder: Recorder, input: SystemInput, request: MdRequest) {
  try {
    const result = await interruptibly((signal, catchSignals) =>
      withProgress(({ onProgress }) =>
        runDynamics(input, {
          ...{ ...request, ...recorder.listeners(catchSignals), signal },
          onProgress: ({ phase, fraction, nanosecondsPerDay: speed }) =>
            onProgress?.({ fraction, phase: speed ? `${speed.toFixed(2)} ns/day` : phase }),
        }),
      ),
    );
    await recorder.writeFinal(result.molecule);
    return result;
  } catch (error) {
    if (error instanceof InputError) throw new InputError(error.message + recorder.resumeAdvice);
    if (!(error instanceof BlowUpError)) throw error;
    const advice = 'try a shorter --time-step, or more --minimize-steps';
    throw new CalculationError(`${error.message}. ${await recorder.keepLastGoodState()}; ${advice}`);
  } finally {
    recorder.files.close();
  }
}

function report(result: Dynamics, paths: RunPaths, { json }: Flags): void {
  process.stdout.write(json ? `${JSON.stringify(dynamicsJson(result, paths))}\n` : describeDynamics(result, paths));
}

async function run(path: string, flags: Flags): Promise<void> {
  const settings = resolveOptions(mdOptions, flags);
  const paths = pathsOf(path, flags);
  const resume = claimFiles(paths, modeOf(flags));
  const start = flags.start === undefined ? undefined : readCheckpointFile(flags.start);
  await startThreads(settings.threads);
  const { prepare } = await preparationFromFlags(flags);
  const input = await readSystemFile(path, flags);
  const recorder = new Recorder(new RunFiles(paths, resume), paths, input);
  try {
    const result = await record(recorder, input, { ...settings, ...prepare, resume, start });
    warn({ warnings: result.warnings.slice(recorder.warningCount) });
    report(result, paths, flags);
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    process.stderr.write(`${error.message}${recorder.resumeAdvice}\n`);
    process.exitCode = error.status;
  }
}

export function define(command: Command): void {
  command.argument('<file>', 'a Tinker xyz, PDB or mmCIF file, gzipped or not; - is standard input');
  const output = new Flag('-o, --output <path>', 'the trajectory, as .dcd or .pdb');
  command.addOption(output.makeOptionMandatory().helpGroup('Output:'));
  addFlags(command, 'Output', { ...intervalOptions, ...fileOptions });
  addFlags(command, 'Run', { ...lengthOptions, ...schemeOptions, ...pressureOptions, ...continuationOptions });
  addFlags(command, 'Restraints', restraintOptions);
  addSystemFlags(command, movingAmberOptions);
  addFlags(command, 'AMOEBA', predictorOptions);
  addFlags(command, 'Drude oscillators', drudeOptions).action(run);
}
