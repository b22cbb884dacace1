// The syntax of the input files of MMPBSA.py and gmx_MMPBSA: Fortran-like namelists among free text.
import { InputError } from '../../core/errors.js';
import { LineCursor, quote } from './lines.js';
import { decodeText } from './text.js';

export interface Assignment {
  /** As written. */
  readonly name: string;
  /** Without quotes. The items of a list have commas between them. */
  readonly value: string;
  readonly line: number;
}

export interface Namelist {
  /** In lower case. */
  readonly name: string;
  readonly line: number;
  readonly assignments: Assignment[];
}

const OPENING = /^\s*&\s*([a-z]\w*(?: scanning\b)?)/i;
const CLOSING = /^(?:\/|&end)[\s,]*(?:[#!].*)?$/i;
const NAME = /^([a-z]\w*)\s*=\s*/i;
/** Word processors curl quotes. */
const CLOSING_QUOTES: Readonly<Record<string, RegExp>> = { '"': /["”]/, '“': /["”]/, "'": /['’]/, '‘': /['’]/ };
/** A comma, a comment, the next name or the namelist's end. After an operator of a mask, `!` negates. */
const END_OF_BARE_VALUE = /[,#]|(?<=[^\s&|(])\s*!|\s[a-z]\w*\s*=|\s(?:\/|&end)\s*(?:[#!]|$)|$/i;

/** Reads the lines of one namelist. */
class BodyReader {
  private readonly fields: { name: string; items: string[]; line: number; isQuoted: boolean }[] = [];
  private rest = '';

  constructor(private readonly cursor: LineCursor) {}

  get assignments(): Assignment[] {
    return this.fields.map(({ name, items, line }) => ({ name, value: items.join(','), line }));
  }

  /** Tells whether the line closes the namelist. */
  read(line: string): boolean {
    this.rest = line;
    for (;;) {
      this.rest = this.rest.replace(/^[\s,]+/, '');
      if (/^(?:[#!]|$)/.test(this.rest)) return false;
      if (CLOSING.test(this.rest)) return true;
      const name = NAME.exec(this.rest);
      if (name) {
        this.fields.push({ name: name[1], items: [], line: this.cursor.line, isQuoted: false });
        this.rest = this.rest.slice(name[0].length);
        if (CLOSING.test(this.rest)) return true;
      }
      this.readItem();
    }
  }

  private readItem(): void {
    const field = this.fields.at(-1);
    const closingQuote = CLOSING_QUOTES[this.rest[0]];
    if (field === undefined || (field.isQuoted && !closingQuote)) {
      throw this.cursor.error(`expected NAME=VALUE or the closing /, not ${quote(this.rest)}`);
    }
    if (closingQuote) {
      field.items.push(this.readQuoted(closingQuote, field.name));
      field.isQuoted = true;
      return;
    }
    const end = this.rest.search(END_OF_BARE_VALUE);
    if (end > 0) field.items.push(this.rest.slice(0, end).trim());
    this.rest = this.rest.slice(end);
  }

  /** Within quotes, a line end separates items as a comma does. */
  private readQuoted(closingQuote: RegExp, name: string): string {
    const place = { file: this.cursor.file, line: this.cursor.line };
    const pieces: string[] = [];
    let text = this.rest.slice(1);
    while (!closingQuote.test(text)) {
      pieces.push(text.trim().replace(/,$/, ''));
      const next = this.cursor.next()?.trim();
      if (next === undefined || CLOSING.test(next) || NAME.test(next)) {
        throw new InputError(`the quote that opens the value of ${name} is not closed`, place);
      }
      text = next;
    }
    const end = text.search(closingQuote);
    this.rest = text.slice(end + 1);
    return [...pieces, text.slice(0, end).trim()].filter(Boolean).join(',');
  }
}

/** Reads from the rest of the opening line on. */
function readNamelist(name: string, rest: string, cursor: LineCursor, warnings: string[]): Namelist {
  const { line, file } = cursor;
  const body = new BodyReader(cursor);
  for (let text: string | undefined = rest; !body.read(text); ) {
    text = cursor.next();
    if (text === undefined) {
      warnings.push(`${file}, line ${line}: &${name} is not closed by /; check that the file is complete`);
      break;
    }
    if (OPENING.test(text) && !CLOSING.test(text.trim())) {
      throw cursor.error(`&${name} of line ${line} is still open; close it with a line that holds only /`);
    }
  }
  return { name, line, assignments: body.assignments };
}

export function readMmpbsaInput(content: string | Uint8Array, file: string) {
  const cursor = new LineCursor(decodeText(content, file), file);
  const namelists: Namelist[] = [];
  const warnings: string[] = [];
  for (let text = cursor.next(); text !== undefined; text = cursor.next()) {
    const opening = OPENING.exec(text);
    if (opening && !CLOSING.test(text.trim())) {
      const name = opening[1].toLowerCase().replace(' ', '_');
      namelists.push(readNamelist(name, text.slice(opening[0].length), cursor, warnings));
    } else if (namelists.length > 0 && NAME.test(text.trim())) {
      warnings.push(`${file}, line ${cursor.line}: ${quote(text)} stands outside the namelists and has no effect`);
    }
  }
  if (namelists.length === 0) {
    throw new InputError('the file holds no namelist such as &general or &gb, so it is no MM/PBSA input file', {
      file,
    });
  }
  return { namelists, warnings };
}
