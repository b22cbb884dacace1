import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type Command, Option as Flag } from 'commander';
import { InputError } from '../../core/errors.js';
import { numberOption, type Options, resolveOptions, switchOption } from '../../core/options.js';
import { threadOptions } from '../../kernels/workspace.js';
import { boundaryOptions } from '../continuum/boundary.js';
import { gridOptions, ionOptions, nonlinearOptions } from '../continuum/pb/options.js';
import { membraneOptions } from '../molecule/membrane.js';
import { solventOptions } from '../molecule/solvent.js';
import { inputName, readInputFile, writeFileAtomically } from '../node/files.js';
import { openInBrowser, servePage } from '../node/page-server.js';
import { refuseOptions } from '../workflows/system-options.js';
import { composeScene } from '../workflows/view/compose.js';
import { thinned } from '../workflows/view/map-sampling.js';
import { MOST_SHOWN_NODES, packScene, type Scene } from '../workflows/view/scene.js';
import { warn } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { addFlags } from './flags.js';
import { checkSideOutputs } from './outputs.js';
import { addPreparationFlags, preparationFromFlags } from './preparation-flags.js';

const serverOptions = {
  port: numberOption({
    help: 'of the server on 127.0.0.1 (default: any free one)',
    min: 1,
    max: 65_535,
    integer: true,
  }),
  open: switchOption('only print the address, and start no browser', true),
};

const solverOptions = {
  forces: switchOption("also draw the solvent's force on each atom"),
  ...{
    nonlinear: nonlinearOptions.nonlinear,
    spacing: gridOptions.spacing,
    margin: gridOptions.margin,
    ...threadOptions,
  },
};

const mediumOptions = { ...solventOptions, ...ionOptions, ...boundaryOptions };

const sceneOptions = { ...mediumOptions, ...membraneOptions, ...solverOptions };

type Flags = Options<typeof sceneOptions & typeof serverOptions> & { readonly output?: string };

const SCENE_SLOT = '<script type="application/json" id="scene">';

function pageWith(scene: Scene | undefined): string {
  const page = readFileSync(createRequire(import.meta.url).resolve('../viewer/index.html'), 'utf8');
  if (!scene) return page;
  const encode = (bytes: Uint8Array) => Buffer.from(bytes).toString('base64');
  return page.replace(
    SCENE_SLOT,
    () => SCENE_SLOT + packScene({ ...scene, map: thinned(scene.map, MOST_SHOWN_NODES) }, encode),
  );
}

async function sceneOf(paths: readonly string[], flags: Flags): Promise<Scene | undefined> {
  const settings = resolveOptions(sceneOptions, flags);
  if (paths.length === 0) {
    refuseOptions(sceneOptions, settings, 'without a file');
    return undefined;
  }
  await startThreads(settings.threads);
  const { read, prepare } = await preparationFromFlags(flags);
  const files = await Promise.all(
    paths.map(async (path) => ({ name: inputName(path), content: await readInputFile(path) })),
  );
  const scene = await withProgress((control) => composeScene(files, { ...settings, ...prepare, read, ...control }));
  warn(scene);
  process.stdout.write(scene.summary);
  return scene;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { output } = flags;
  const { port = 0, open } = resolveOptions(serverOptions, flags);
  if (output !== undefined) {
    refuseOptions(serverOptions, flags, 'with --output, which starts no server');
    if (!/\.html?$/i.test(output)) throw new InputError('a page is written as .html', { file: output });
    for (const inputs of [[], ...paths.map((path) => [path])]) checkSideOutputs(inputs, { output });
  }
  const page = pageWith(await sceneOf(paths, flags));
  if (output !== undefined) return writeFileAtomically(output, page);
  const { address } = await servePage(page, port);
  process.stdout.write(`View      ${address}  (Ctrl-C ends it)\n`);
  if (open && process.stdout.isTTY) openInBrowser(address);
}

export function define(command: Command): void {
  command.argument(
    '[files...]',
    'a structure to solve, an OpenDX map, or one of each; with none, the page takes dropped files',
  );
  command.addOption(
    new Flag('-o, --output <path>', 'write the page as one .html file that works offline').helpGroup('Output:'),
  );
  addFlags(command, 'Output', serverOptions);
  addFlags(command, 'Solvent', mediumOptions);
  addFlags(command, 'Membrane', membraneOptions);
  addFlags(command, 'Solver', solverOptions);
  addPreparationFlags(command).action(run);
}
