import { InputError } from '../../core/errors.js';

/** What the items of a list are compared with. */
export type MaskField = 'residue' | 'fileNumber' | 'chain' | 'atom' | 'element' | 'type';

/** A parsed Amber mask. */
export type Mask =
  | { readonly kind: 'all' }
  | { readonly kind: 'list'; readonly field: MaskField; readonly items: readonly string[] }
  | { readonly kind: 'not'; readonly operand: Mask }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Mask[] }
  | { readonly kind: 'within'; readonly operand: Mask; readonly distance: number; readonly wholeResidues: boolean };

const FIELDS: Readonly<Record<string, MaskField>> = {
  ':': 'residue',
  ':;': 'fileNumber',
  '::': 'chain',
  ':/': 'chain',
  '@': 'atom',
  '@/': 'element',
  '@%': 'type',
};

/** Bounds the depth of recursion. */
const MAX_OPERATORS = 500;

const PREFIX = /:[;:/]?|@[/%]?/y;
const ITEM = /[^\s,:;@&|!()<>^]+/y;
const DISTANCE = /([<>])\s*([:@])\s*(\d+\.?\d*|\.\d+)/y;

/** From the loosest binding to the tightest: `|`, `&`, `!`, a distance, lists written side by side. */
class MaskParser {
  private position = 0;

  constructor(private readonly text: string) {}

  parse(): Mask {
    const mask = this.union();
    if (this.take(/$/y)) return mask;
    throw this.expected('&, | or the end');
  }

  private union(): Mask {
    const operands = [this.intersection()];
    while (this.take(/\|/y)) operands.push(this.intersection());
    return { kind: 'or', operands };
  }

  private intersection(): Mask {
    const operands = [this.negation()];
    while (this.take(/&/y)) operands.push(this.negation());
    return { kind: 'and', operands };
  }

  private negation(): Mask {
    return this.take(/!/y) ? { kind: 'not', operand: this.negation() } : this.neighbourhood();
  }

  private neighbourhood(): Mask {
    let mask = this.primary();
    for (let match = this.take(DISTANCE); match; match = this.take(DISTANCE)) {
      mask = { kind: 'within', operand: mask, distance: Number(match[3]), wholeResidues: match[2] === ':' };
      if (match[1] === '>') mask = { kind: 'not', operand: mask };
    }
    if (this.take(/(?=[<>])/y)) throw this.expected('a distance such as <:5 or <@3.5');
    return mask;
  }

  private primary(): Mask {
    if (this.take(/\*/y)) return { kind: 'all' };
    if (this.take(/\(/y)) {
      const mask = this.union();
      if (this.take(/\)/y)) return mask;
      throw this.expected('a closing bracket');
    }
    const operands: Mask[] = [];
    for (let prefix = this.take(PREFIX); prefix; prefix = this.take(PREFIX)) {
      operands.push({ kind: 'list', field: FIELDS[prefix[0]], items: this.items() });
    }
    if (operands.length > 0) return { kind: 'and', operands };
    throw this.expected('residues (:LIG or :1-10), numbers as in the file (:;57), a chain (::A) or atoms (@CA)');
  }

  private items(): string[] {
    const items: string[] = [];
    do {
      const item = this.take(ITEM);
      if (!item) throw this.expected('a name or number');
      items.push(item[0]);
    } while (this.take(/,/y));
    return items;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    while (/\s/.test(this.text.charAt(this.position))) this.position++;
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  private expected(what: string): InputError {
    const place = this.position < this.text.length ? `at character ${this.position + 1}` : 'at its end';
    return new InputError(`selection "${this.text}": expected ${what} ${place}`);
  }
}

export function parseMask(text: string): Mask {
  if (text.replace(/[^(!<>]/g, '').length > MAX_OPERATORS) {
    throw new InputError(`a selection may hold at most ${MAX_OPERATORS} brackets, negations and distances`);
  }
  return new MaskParser(text).parse();
}
