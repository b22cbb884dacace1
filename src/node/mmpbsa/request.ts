import { InputError } from '../../../core/errors.js';
import { flagOf, type OptionTable, refuseUnknownOptions, resolveOptions } from '../../../core/options.js';
import { decodeText } from '../../formats/text.js';
import type { Partner } from '../../workflows/mmpbsa/model.js';
import { type MmpbsaChoices, mmpbsaOptions } from '../../workflows/mmpbsa/options.js';
import { type Plan, planMmpbsa } from '../../workflows/mmpbsa/plan.js';
import { type FileSource, openFileSource } from '../file-source.js';
import { inputName, readInputFile, readStructureFile } from '../files.js';
import { findKey } from '../tinker-files.js';
import { readTopologyFile } from '../topology-files.js';
import { type MmpbsaPaths, pathOptions, type Request, type RunPaths } from './options.js';

const CONTROLS = ['signal', 'onProgress', 'onWarning', 'onNotice'];

/** The entries of `given` that `table` describes, in its order. */
export function pick<Given extends object>(table: OptionTable, given: Given): Given {
  const values = new Map(Object.entries(given));
  const names = Object.keys(table).filter((name) => values.get(name) !== undefined);
  return Object.fromEntries(names.map((name) => [name, values.get(name)])) as Given;
}

/** Checks all that needs no file. `extra` describes the options that say how to run. */
export function checkRequest(given: MmpbsaPaths, options: MmpbsaChoices, extra: OptionTable): Request {
  refuseUnknownOptions(pathOptions, given);
  refuseUnknownOptions({ ...mmpbsaOptions, ...extra }, options, CONTROLS);
  const kinds: OptionTable = pathOptions;
  const listed = Object.entries(pick(pathOptions, given)).map(([name, value]) => [
    name,
    kinds[name].kind === 'list' ? [value].flat() : value,
  ]);
  const paths: RunPaths = Object.fromEntries(listed);
  const resolved = resolveOptions(pathOptions, paths);
  resolveOptions({ ...mmpbsaOptions, ...extra }, options);
  for (const name of ['topology', 'trajectory', 'output'] as const) {
    if (!resolved[name]?.length) throw new InputError(`${name} (${flagOf(name)}) is missing`);
  }
  return { paths, choices: pick(mmpbsaOptions, options) };
}

async function readText(path: string) {
  const name = inputName(path);
  return { name, text: decodeText(await readInputFile(path), name) };
}

async function readAmoebaLigand(path: string) {
  const xyz = await readText(path);
  const keyPath = findKey(path);
  if (!keyPath)
    throw new InputError('its parameters are missing; put them in a .key file of the same name', { file: path });
  const key = await readText(keyPath);
  return { xyz: { name: xyz.name, content: xyz.text }, key: { name: key.name, content: key.text } };
}

const ifGiven = <Value>(path: string | undefined, read: (path: string) => Promise<Value>) =>
  path === undefined ? undefined : read(path);

/** Plans a request, and keeps its trajectories open while `job` runs. */
export async function withPlan<Result>({ paths, choices }: Request, job: (plan: Plan) => Promise<Result>) {
  const opened: FileSource[] = [];
  const readTopology = (path: string) => readTopologyFile(path, { parameters: paths.parameters });

  async function openAll(trajectories: readonly string[] = []) {
    const first = opened.length;
    for (const path of trajectories) opened.push(await openFileSource(path));
    return opened.slice(first);
  }

  async function partner(role: Partner) {
    const topology = await ifGiven(paths[`${role}Topology`], readTopology);
    const trajectories = await openAll(paths[`${role}Trajectory`]);
    return topology || trajectories.length > 0 ? { topology, trajectories } : undefined;
  }

  try {
    const input = {
      input: await ifGiven(paths.input, readText),
      index: await ifGiven(paths.index, readText),
      topology: await readTopology(paths.topology),
      trajectories: await openAll(paths.trajectory),
      receptor: await partner('receptor'),
      ligand: await partner('ligand'),
      reference: await ifGiven(paths.reference, readStructureFile),
      mutantTopology: await ifGiven(paths.mutantTopology, readTopology),
      amoebaLigands: await Promise.all((paths.amoebaLigand ?? []).map(readAmoebaLigand)),
    };
    return await job(await planMmpbsa(input, choices));
  } finally {
    for (const source of opened) source.close();
  }
}
