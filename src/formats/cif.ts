import { MAX_LINE_LENGTH } from './limits.js';
import { Cursor, quote } from './lines.js';
import { lineAt } from './text.js';

/** Given a table's item names in lower case, returns the function that takes its rows. `.` and `?` arrive as ''. */
export type TableReader = (items: readonly string[]) => (row: readonly string[]) => void;

export interface CifHandlers {
  /** By category, as in `_atom_site`. Other categories are checked for syntax and passed over. */
  readonly tables: ReadonlyMap<string, TableReader>;
  block(): void;
}

/** The items of `_cell`, in the order of a Cell. */
export const CELL_ITEMS = ['length_a', 'length_b', 'length_c', 'angle_alpha', 'angle_beta', 'angle_gamma'];

type TokenKind = 'value' | 'name' | 'loop' | 'block' | 'end';

const [NEWLINE, SPACE, QUOTE, HASH, APOSTROPHE, SEMICOLON, UNDERSCORE] = [10, 32, 34, 35, 39, 59, 95];

const categoryOf = (name: string) => name.split('.', 1)[0];
const itemOf = (name: string) => name.slice(name.indexOf('.') + 1);

/** Streams the tables of a CIF 1.1 file. While a row is handled, `line` is where it begins. */
export class CifParser extends Cursor {
  private offset = 0;
  private tokenLine = 1;
  private kind: TokenKind = 'end';
  private token = '';

  constructor(
    private readonly text: string,
    file: string,
  ) {
    super(file);
  }

  parse({ tables, block }: CifHandlers): void {
    this.advance();
    while (this.kind !== 'end') {
      this.line = this.tokenLine;
      if (this.kind === 'loop') this.parseLoop(tables);
      else if (this.kind === 'name') this.parseItems(tables);
      else if (this.kind === 'block') {
        block();
        this.advance();
      } else throw this.error(`the value ${quote(this.token)} belongs to no item`);
    }
  }

  private at(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  /** The `_category.item value` pairs of one category are a table of one row. */
  private parseItems(tables: CifHandlers['tables']): void {
    const category = categoryOf(this.token);
    const [items, row]: string[][] = [[], []];
    while (this.at('name') && categoryOf(this.token) === category) {
      const name = this.token;
      this.advance();
      if (!this.at('value')) throw this.unfinished(`${quote(name)} has no value`);
      items.push(itemOf(name));
      row.push(this.token);
      this.advance();
    }
    tables.get(category)?.(items)(row);
  }

  private parseLoop(tables: CifHandlers['tables']): void {
    const names: string[] = [];
    for (this.advance(); this.at('name'); this.advance()) names.push(this.token);
    if (names.length === 0) throw this.unfinished('a loop has no item names');
    const category = categoryOf(names[0]);
    const takeRow = tables.get(category)?.(names.map(itemOf));
    const row = names.map(() => '');
    while (this.at('value')) {
      this.line = this.tokenLine;
      for (let column = 0; column < row.length; column++) {
        if (!this.at('value')) throw this.unfinished(`a row of ${category} has ${column} of its ${row.length} values`);
        row[column] = this.token;
        this.advance();
      }
      takeRow?.(row);
    }
  }

  private unfinished(cause: string): Error {
    return this.error(this.at('end') ? `the file is truncated: ${cause}` : cause);
  }

  private advance(): void {
    const { text } = this;
    const start = this.skipBlanks();
    const first = text.charCodeAt(start);
    this.kind = 'value';
    if (start >= text.length) this.kind = 'end';
    else if (first === QUOTE || first === APOSTROPHE) this.takeQuoted(start);
    else if (first === SEMICOLON && (start === 0 || text.charCodeAt(start - 1) === NEWLINE)) this.takeTextField(start);
    else this.takeWord(start);
  }

  private skipBlanks(): number {
    const { text } = this;
    let offset = this.offset;
    for (; offset < text.length; offset++) {
      const code = text.charCodeAt(offset);
      if (code === NEWLINE) this.tokenLine++;
      else if (code === HASH) offset = (text.indexOf('\n', offset) + 1 || text.length + 1) - 2;
      else if (code > SPACE) break;
    }
    return offset;
  }

  private takeWord(start: number): void {
    const { text } = this;
    let end = start + 1;
    while (end < text.length && text.charCodeAt(end) > SPACE) end++;
    if (end - start > MAX_LINE_LENGTH) throw this.errorHere(`a value is longer than ${MAX_LINE_LENGTH} characters`);
    const word = text.slice(start, end);
    this.offset = end;
    this.token = word === '.' || word === '?' ? '' : word;
    if (text.charCodeAt(start) === UNDERSCORE) {
      this.kind = 'name';
      this.token = word.toLowerCase();
    } else if (word.length > 4 && word.charCodeAt(4) === UNDERSCORE) {
      if (/^loop_$/i.test(word)) this.kind = 'loop';
      else if (/^(?:data|save)_/i.test(word)) this.kind = 'block';
    }
  }

  /** A quote closes a value only before a blank, so `'O5''` is O5'. */
  private takeQuoted(start: number): void {
    const { text } = this;
    let end = start + 1;
    while (text[end] !== text[start] || text.charCodeAt(end + 1) > SPACE) {
      if (end >= text.length) throw this.errorHere('the file is truncated: it stops inside a quoted value');
      if (text[end] === '\n') throw this.errorHere('a quoted value is not closed');
      end++;
    }
    this.token = text.slice(start + 1, end);
    this.offset = end + 1;
  }

  private takeTextField(start: number): void {
    const end = this.text.indexOf('\n;', start);
    if (end < 0) throw this.errorHere('the file is truncated: a text field that begins with ; is not closed');
    this.token = this.text.slice(start + 1, end);
    this.tokenLine += lineAt(this.token, this.token.length);
    this.offset = end + 2;
  }

  private errorHere(cause: string): Error {
    this.line = this.tokenLine;
    return this.error(cause);
  }
}
