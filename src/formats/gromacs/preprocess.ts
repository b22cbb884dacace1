import { InputError, type Place } from '../../../core/errors.js';
import { MAX_INPUT_BYTES } from '../limits.js';
import { LineCursor, quote } from '../lines.js';
import { decodeText } from '../text.js';

/** The file that `from` includes as `path`, or undefined if there is none. */
export type Include = (
  path: string,
  from: string,
) => { readonly name: string; readonly content: Uint8Array | string } | undefined;

export interface Listener {
  /** A line that is not blank, with continuations joined, comments removed and macros replaced. */
  line(text: string, place: Required<Place>): void;
  missingInclude(path: string, place: Required<Place>): void;
}

const MAX_INCLUDE_DEPTH = 40;
const MAX_INCLUDES = 10_000;
const MAX_MACRO_LENGTH = 1000;

/** An open #ifdef or #ifndef. */
interface Branch {
  readonly line: number;
  isTaken: boolean;
}

function nextLogicalLine(cursor: LineCursor): string | undefined {
  let joined: string | undefined;
  for (let raw = cursor.next(); raw !== undefined; raw = cursor.next()) {
    const comment = raw.indexOf(';');
    const text = (comment < 0 ? raw : raw.slice(0, comment)).trim();
    if (!text.endsWith('\\')) return joined === undefined ? text : `${joined}${text}`.trim();
    joined = `${joined ?? ''}${text.slice(0, -1)} `;
  }
  return joined?.trim();
}

/** The part of the C preprocessor that grompp has. */
export class Preprocessor {
  private readonly macros = new Map<string, string>();
  private includeCount = 0;
  private size = 0;

  constructor(
    private readonly include: Include,
    private readonly listener: Listener,
  ) {}

  run(content: Uint8Array | string, file: string, depth = 0): void {
    const cursor = new LineCursor(decodeText(content, file), file);
    this.size += cursor.text.length;
    if (this.size > MAX_INPUT_BYTES) {
      throw new InputError(`the topology and its includes exceed ${MAX_INPUT_BYTES / 2 ** 20} MiB`, { file });
    }
    const branches: Branch[] = [];
    let isActive = true;
    for (let text = nextLogicalLine(cursor); text !== undefined; text = nextLogicalLine(cursor)) {
      if (text.startsWith('#')) {
        const [, command, argument] = /^#\s*(\w*)\s*(.*)$/s.exec(text) ?? [];
        if (this.branch(command, argument, branches, cursor)) isActive = branches.every(({ isTaken }) => isTaken);
        else if (isActive) this.obey(command, argument, cursor, depth);
      } else if (isActive && text) this.listener.line(this.expand(text), { file, line: cursor.line });
    }
    if (branches.length > 0) throw cursor.truncated(`the condition on line ${branches[0].line} has no #endif`);
  }

  private expand(text: string): string {
    return this.macros.size === 0 ? text : text.replace(/\b[A-Za-z_]\w*/g, (word) => this.macros.get(word) || word);
  }

  /** Returns whether the command is a conditional. */
  private branch(command: string, argument: string, branches: Branch[], cursor: LineCursor): boolean {
    if (command === 'ifdef' || command === 'ifndef') {
      if (!argument) throw cursor.error(`#${command} names no macro`);
      const isDefined = this.macros.has(argument.split(/\s/, 1)[0]);
      branches.push({ line: cursor.line, isTaken: isDefined === (command === 'ifdef') });
      return true;
    }
    if (command !== 'else' && command !== 'endif') return false;
    const open = branches.pop();
    if (!open) throw cursor.error(`#${command} has no #ifdef before it`);
    if (command === 'else') branches.push({ line: open.line, isTaken: !open.isTaken });
    return true;
  }

  private obey(command: string, argument: string, cursor: LineCursor, depth: number): void {
    const [name] = argument.split(/\s/, 1);
    if (command === 'include') this.enter(argument, cursor, depth + 1);
    else if (command === 'undef') this.macros.delete(name);
    else if (command === 'define') {
      const value = this.expand(argument.slice(name.length).trim());
      if (value.length > MAX_MACRO_LENGTH) throw cursor.error(`the macro is over ${MAX_MACRO_LENGTH} characters long`);
      this.macros.set(name, value);
    } else if (command === 'error') throw cursor.error(`the topology stops with #error ${quote(argument)}`);
    else throw cursor.error(`${quote(`#${command}`)} is not a command of the GROMACS preprocessor`);
  }

  private enter(argument: string, cursor: LineCursor, depth: number): void {
    const path = /^["<“]([^">”]+)[">”]/.exec(argument)?.[1];
    if (path === undefined) throw cursor.error(`#include needs a file name in quotes, not ${quote(argument)}`);
    if (depth > MAX_INCLUDE_DEPTH) throw cursor.error(`includes nest over ${MAX_INCLUDE_DEPTH} deep: is there a loop?`);
    if (++this.includeCount > MAX_INCLUDES) throw cursor.error(`there are over ${MAX_INCLUDES} includes`);
    const found = this.include(path, cursor.file);
    if (!found) this.listener.missingInclude(path, { file: cursor.file, line: cursor.line });
    // A blank include is valid, and decodeText refuses blank files.
    else if (!isBlank(found.content)) this.run(found.content, found.name, depth);
  }
}

const isBlank = (content: Uint8Array | string) =>
  typeof content === 'string' ? content.trim() === '' : content.every((byte) => byte <= 32);
