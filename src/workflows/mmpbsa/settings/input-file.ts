import { InputError } from '../../../../core/errors.js';
import { Cursor } from '../../../formats/lines.js';
import { type Assignment, type Namelist, readMmpbsaInput } from '../../../formats/mmpbsa-input.js';
import { ABBREVIATED, REFUSED_NAMELISTS, VARIABLES, type Variable } from './variables.js';

type Tables = typeof VARIABLES;
type ListName = keyof Tables;
type Values<Table> = { readonly [Name in keyof Table]?: Table[Name] extends Variable<infer Value> ? Value : never };

/** The values of one namelist, and the means to object to one at its line. */
export interface Section<List extends ListName> {
  readonly values: Values<Tables[List]>;
  /** `remark` follows "name=value". */
  warn(name: keyof Tables[List] & string, remark: string): void;
  refuse(name: keyof Tables[List] & string, wayOut: string): InputError;
}

const LISTS = Object.keys(VARIABLES) as ListName[];
const SHORTEST_LIST = 3;
const SHORTEST_VARIABLE = 4;

const fullListName = (name: string) =>
  [...LISTS, ...Object.keys(REFUSED_NAMELISTS)].find(
    (full) => full === name || (name.length >= SHORTEST_LIST && full.startsWith(name)),
  );

/** An input file whose names are checked. Without a file, every namelist is absent. */
export class InputFile {
  private readonly lists = new Map<string, { line: number; assignments: Map<string, Assignment> }>();
  readonly name: string | undefined;

  constructor(
    input: { readonly name: string; readonly text: string } | undefined,
    private readonly warnings: string[],
  ) {
    this.name = input?.name;
    if (input === undefined) return;
    const read = readMmpbsaInput(input.text, input.name);
    warnings.push(...read.warnings);
    this.refuseNamelists(read.namelists);
    for (const namelist of read.namelists) this.add(namelist);
  }

  has(list: ListName): boolean {
    return this.lists.has(list);
  }

  /** Checks the values only now, so that a namelist which the options turn off stops nothing. */
  section<List extends ListName>(list: List): Section<List> {
    const assignments = this.lists.get(list)?.assignments ?? new Map<string, Assignment>();
    const table: Readonly<Record<string, Variable<unknown>>> = VARIABLES[list];
    const entries = [...assignments].map(([full, { name, value, line }]) => {
      const cursor = Object.assign(new Cursor(this.name ?? ''), { line });
      return [full, table[full](value, cursor, name)];
    });
    const about = (full: string, remark: string) => {
      const { name = full, value, line } = assignments.get(full) ?? {};
      return this.error(`${name}${value === undefined ? '' : `=${value}`} ${remark}`, line);
    };
    return {
      values: Object.fromEntries(entries),
      warn: (name, remark) => this.warnings.push(about(name, remark).message),
      refuse: (name, wayOut) => about(name, `is not supported: ${wayOut}`),
    };
  }

  private error(cause: string, line: number | undefined): InputError {
    return new InputError(cause, { file: this.name, line });
  }

  /** Names them all at once, as a template holds several. */
  private refuseNamelists(namelists: readonly Namelist[]): void {
    const refused = namelists
      .map(({ name, line }) => ({ name: fullListName(name) ?? '', line }))
      .filter(({ name }) => name in REFUSED_NAMELISTS);
    const causes = refused.map(
      ({ name, line }, index) =>
        `${index > 0 ? `line ${line}: ` : ''}&${name} is not supported; remove it, and ${REFUSED_NAMELISTS[name]}`,
    );
    if (refused.length > 0) throw this.error(causes.join('; '), refused[0].line);
  }

  private add({ name, line, assignments }: Namelist): void {
    const list = LISTS.find((known) => known === fullListName(name));
    if (list === undefined) throw this.error(`unknown namelist &${name}; there are &${LISTS.join(', &')}`, line);
    const earlier = this.lists.get(list);
    if (earlier) throw this.error(`&${name} is repeated; join it with the one in line ${earlier.line}`, line);
    const byName = new Map<string, Assignment>();
    for (const assignment of assignments) {
      const full = this.fullVariableName(list, assignment);
      const replaced = byName.get(full);
      if (replaced && replaced.value !== assignment.value) {
        const remark = `${assignment.name}=${assignment.value} replaces the ${replaced.value} of line ${replaced.line}`;
        this.warnings.push(this.error(remark, assignment.line).message);
      }
      byName.set(full, assignment);
    }
    this.lists.set(list, { line, assignments: byName });
  }

  private fullVariableName(list: ListName, { name, line }: Assignment): string {
    const written = name.toLowerCase();
    const isIn = (other: ListName, variable: string) => Object.hasOwn(VARIABLES[other], variable);
    if (isIn(list, written)) return written;
    const fitting = ABBREVIATED.filter(
      (full) => written.length >= SHORTEST_VARIABLE && full.startsWith(written) && isIn(list, full),
    );
    if (fitting.length === 1) return fitting[0];
    if (fitting.length > 1) throw this.error(`${name} may stand for ${fitting.join(' or ')}; write it out`, line);
    const home = LISTS.find((other) => isIn(other, written));
    const similar = Object.keys(VARIABLES[list]).filter((full) => full.startsWith(written.slice(0, 3)));
    const guess = similar.length > 0 ? `; did you mean ${similar.join(' or ')}?` : '';
    throw this.error(`unknown variable ${name} in &${list}${home ? `; it belongs in &${home}` : guess}`, line);
  }
}
