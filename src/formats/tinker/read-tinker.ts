import { decodeText } from '../text.js';
import { type KeywordFile, readKeywordFile } from './read-keywords.js';
import { readTinkerXyz, type TinkerCoordinates } from './read-xyz.js';

/** The text or bytes of a file, bare or with the name that messages use. */
export type FileContent = string | Uint8Array | { readonly name: string; readonly content: string | Uint8Array };

export interface TinkerFiles {
  readonly xyz: FileContent;
  readonly key?: FileContent;
  /** A later file overrides an earlier one, and the key overrides them all. */
  readonly parameters?: FileContent | readonly FileContent[];
}

/** A molecule with its force field and settings, as Tinker's files give them. */
export interface TinkerInput extends TinkerCoordinates {
  /** The parameter files, then the key. */
  readonly keywordFiles: readonly KeywordFile[];
}

const named = (file: FileContent, name: string) =>
  typeof file === 'string' || file instanceof Uint8Array ? { name, content: file } : file;

export function openKeywordFile(file: FileContent, kind: KeywordFile['kind']): KeywordFile {
  const { name, content } = named(file, kind);
  // An empty key is a valid one.
  return readKeywordFile(content.length > 0 ? decodeText(content, name) : '', name, kind);
}

/** Reads Tinker input. The key's `parameters` line is not followed: pass that file too. */
export function readTinker({ xyz, key, parameters = [] }: TinkerFiles): TinkerInput {
  const { name, content } = named(xyz, 'xyz');
  const keywordFiles = [parameters].flat().map((file) => openKeywordFile(file, 'parameters'));
  if (key !== undefined) keywordFiles.push(openKeywordFile(key, 'key'));
  return { ...readTinkerXyz(decodeText(content, name), name), keywordFiles };
}
