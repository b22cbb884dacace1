// The public API as lines of text, from the built package. test/public-api.txt holds those that were released.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { commandNames, helpOf } from './command-reference.js';

export const SNAPSHOT = 'test/public-api.txt';

const TYPES = 'dist/types/src';

const withoutComments = (text: string) => text.replace(/\/\*[\s\S]*?\*\//g, '');

/** A function's signature; or a type's name, its heading and each of its fields. */
function declarationOf(name: string, source: string): string[] {
  const start = new RegExp(
    `^export (?:declare )?(?:function|class|interface|type|const) ${name}\\b.*(?:\\n[ }].*)*`,
    'm',
  );
  const [heading, ...rest] = (start.exec(source)?.[0] ?? name).replace(/^export (?:declare )?/, '').split('\n');
  const path: string[] = [name];
  const fields = rest.flatMap((line) => {
    const [, indent, field] = /^( +)(?:readonly )?([\w?]+.*)/.exec(line) ?? [];
    if (!field) return [];
    path.length = indent.length / 4;
    path.push(field.replace(/\W.*/, ''));
    return [[...path.slice(0, -1), field].join('.')];
  });
  return [heading, ...fields].map((line) => line.replace(/ ?[;{]$/, ''));
}

function exportsOf(entry: string): string[] {
  const statements = readFileSync(`${TYPES}/${entry}.d.ts`, 'utf8').matchAll(
    /export (?:type )?\{([^}]*)\} from '(.*)\.js'/g,
  );
  return [...statements].flatMap(([, names, path]) => {
    const source = withoutComments(readFileSync(posix.join(TYPES, `${path}.d.ts`), 'utf8')).replace(/\n\s*\n/g, '\n');
    const listed = names.split(',').map((name) => name.replace(/\btype\b/, '').trim());
    return listed.filter(Boolean).flatMap((name) => declarationOf(name, source).map((line) => `${entry}: ${line}`));
  });
}

/** Where each call takes its options. */
const OPTION_PLACES = {
  solvate: 1,
  prepare: 1,
  measureSurface: 1,
  surfaceMesh: 1,
  bind: 2,
  bodyForces: 1,
  energy: 1,
  createEvaluator: 1,
  minimize: 1,
  md: 1,
  mmpbsa: 1,
};

/** A call lists its options when it refuses an unknown one. */
async function optionsOf(): Promise<string[]> {
  const library: Record<string, (...args: object[]) => Promise<unknown>> = await import(
    pathToFileURL('dist/index.js').href
  );
  const lists = Object.entries(OPTION_PLACES).map(async ([name, place]) => {
    const refusal = await library[name](...Array.from({ length: place }, () => ({})), { '?': 0 }).catch(String);
    const [, listed] = String(refusal).split('the options are ');
    if (!listed) throw new Error(`${name} did not list its options: ${refusal}`);
    return listed.split(', ').map((option) => `option: ${name} ${option}`);
  });
  return (await Promise.all(lists)).flat();
}

/** Each flag, each of its choices, and its default if that is a plain value. */
function flagsOf(command: string): string[] {
  return helpOf(command)
    .split(/\n(?= {2}-)/)
    .slice(1)
    .flatMap((entry) => {
      const [, flag, value = ''] = /(--[\w-]+)(?: <(\S+)>)?/.exec(entry) ?? [];
      const standard = /\(default:\s+([\w.-]+)\)/.exec(entry)?.[1];
      const choices = /^[\w-]+(?:\|[\w-]+)+$/.test(value) ? value.split('|') : [];
      return ['', ...choices.map((choice) => ` ${choice}`), ...(standard ? [` (default: ${standard})`] : [])].map(
        (rest) => `command: ${command} ${flag}${rest}`,
      );
    });
}

export async function publicApi(): Promise<string[]> {
  return [
    ...new Set([
      ...exportsOf('index'),
      ...exportsOf('index-node'),
      ...(await optionsOf()),
      ...commandNames().flatMap(flagsOf),
    ]),
  ].sort();
}

export const releasedApi = (): string[] => readFileSync(SNAPSHOT, 'utf8').split('\n').filter(Boolean);
