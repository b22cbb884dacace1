import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../core/errors.js';
import { decodeText } from '../formats/text.js';
import { type KeywordFile, parameterPaths } from '../formats/tinker/read-keywords.js';
import { openKeywordFile, type TinkerInput } from '../formats/tinker/read-tinker.js';
import { readTinkerXyz } from '../formats/tinker/read-xyz.js';
import { inputName, readInputFile } from './files.js';

export interface TinkerPaths {
  /** By default NAME.key beside NAME.xyz, or else tinker.key there. */
  readonly key?: string;
  /** In place of the file that the key names. */
  readonly parameters?: string;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const stemOf = (path: string) => join(dirname(path), basename(path).replace(/(?:\.[^.]*?)?(?:\.gz)?$/i, ''));

/** NAME.key beside NAME.xyz, or else tinker.key there. */
export const findKey = (path: string) => [`${stemOf(path)}.key`, join(dirname(path), 'tinker.key')].find(isFile);

const open = async (path: string, kind: KeywordFile['kind']) =>
  openKeywordFile({ name: inputName(path), content: await readInputFile(path) }, kind);

/** Tinker looks from the working folder and adds `.prm`. The key's folder is tried next. */
function findParameters(line: ReturnType<typeof parameterPaths>[number]): string {
  const path = line.path.replace(/^~(?=\/)/, homedir());
  const places = [path, path.replaceAll('\\', '/')].flatMap((name) => [name, resolve(dirname(line.file), name)]);
  const found = places.flatMap((place) => [`${place}.prm`, place]).find(isFile);
  if (found) return found;
  const cause = `cannot find the parameter file "${line.path}" from the working folder or the key's`;
  throw new InputError(`${cause}; --parameters names another`, line);
}

/** Adds the key and parameter files that belong to the text of the coordinate file at `path`. */
export async function completeTinkerInput(text: string, path: string, given: TinkerPaths): Promise<TinkerInput> {
  const coordinates = readTinkerXyz(text, inputName(path));
  const keyPath = given.key ?? findKey(path);
  const keys = keyPath === undefined ? [] : [await open(keyPath, 'key')];
  const named = given.parameters === undefined ? keys.flatMap(parameterPaths).map(findParameters) : [given.parameters];
  const paths = named.length > 0 ? named : [`${stemOf(path)}.prm`].filter(isFile);
  const parameters = await Promise.all(paths.map((file) => open(file, 'parameters')));
  return { ...coordinates, keywordFiles: [...parameters, ...keys] };
}

/** Reads a Tinker coordinate file with its key and parameters, which are found as Tinker finds them. */
export async function readTinkerFiles(path: string, paths: TinkerPaths = {}): Promise<TinkerInput> {
  return completeTinkerInput(decodeText(await readInputFile(path), inputName(path)), path, paths);
}
