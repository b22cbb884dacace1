import { InputError } from './errors.js';

/** One setting: its type, default, range and help. Library checks, command flags and the reference all read this. */
export interface Option<Value> {
  readonly kind: 'number' | 'switch' | 'choice' | 'text' | 'list';
  readonly help: string;
  /** What a valid value is, worded to follow "must be". */
  readonly expects: string;
  readonly default: Value;
  readonly unit?: string;
  /** Stands for the value in `--help`. */
  readonly placeholder?: string;
  accepts(value: unknown): boolean;
}

export type OptionTable = Readonly<Record<string, Option<unknown>>>;

/** The values of a table once defaults are filled in. */
export type Settings<Table extends OptionTable> = { readonly [Name in keyof Table]: Table[Name]['default'] };

/** The values of a table as a caller gives them. */
export type Options<Table extends OptionTable> = Partial<Settings<Table>>;

interface NumberSpec {
  readonly help: string;
  readonly min: number;
  readonly max: number;
  readonly unit?: string;
  readonly integer?: boolean;
}

const isText = (value: unknown) => typeof value === 'string';

export function numberOption(spec: NumberSpec & { default: number }): Option<number>;
export function numberOption(spec: NumberSpec): Option<number | undefined>;
export function numberOption(spec: NumberSpec & { default?: number }): Option<number | undefined> {
  const { help, min, max, unit, integer } = spec;
  return {
    kind: 'number',
    help,
    unit,
    default: spec.default,
    expects: `a ${integer ? 'whole ' : ''}number from ${min} to ${max}${unit ? ` ${unit}` : ''}`,
    accepts: (value) =>
      typeof value === 'number' &&
      value >= min &&
      value <= max &&
      (integer ? Number.isInteger(value) : Number.isFinite(value)),
  };
}

/** A setting that is on or off. One that defaults to on gets a `--no-` flag. */
export function switchOption(help: string, initial = false): Option<boolean> {
  const accepts = (value: unknown) => typeof value === 'boolean';
  return { kind: 'switch', help, default: initial, expects: 'true or false', accepts };
}

interface ChoiceSpec<Choice> {
  readonly help: string;
  readonly choices: readonly Choice[];
}

export function choiceOption<const Choice extends string>(
  spec: ChoiceSpec<Choice> & { default: NoInfer<Choice> },
): Option<Choice>;
export function choiceOption<const Choice extends string>(spec: ChoiceSpec<Choice>): Option<Choice | undefined>;
export function choiceOption(spec: ChoiceSpec<string> & { default?: string }): Option<string | undefined> {
  return {
    kind: 'choice',
    help: spec.help,
    default: spec.default,
    placeholder: spec.choices.join('|'),
    expects: `one of ${spec.choices.join(', ')}`,
    accepts: (value) => isText(value) && spec.choices.includes(value),
  };
}

export function textOption(help: string, placeholder: string): Option<string | undefined> {
  return { kind: 'text', help, placeholder, default: undefined, expects: 'text', accepts: isText };
}

/** A list of texts; its flag may be repeated. */
export function listOption(help: string, placeholder: string): Option<readonly string[]> {
  const accepts = (value: unknown) => Array.isArray(value) && value.every(isText);
  return { kind: 'list', help, placeholder, default: [], expects: 'a list of texts', accepts };
}

/** `solventDielectric` gives `--solvent-dielectric`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Checks the values that `table` describes and fills in its defaults. Other keys are ignored. */
export function resolveOptions<Table extends OptionTable>(table: Table, given: Options<Table>): Settings<Table> {
  const values: Readonly<Record<string, unknown>> = given;
  const entries = Object.entries(table).map(([name, option]) => {
    const value = values[name];
    if (value === undefined) return [name, option.default];
    if (option.accepts(value)) return [name, value];
    const shown = typeof value === 'string' ? `"${value}"` : String(value);
    throw new InputError(`${name} (${flagOf(name)}) must be ${option.expects}, not ${shown}`);
  });
  return Object.fromEntries(entries);
}

/** Stops a misspelt option from being ignored. `extra` names accepted keys that are not settings. */
export function refuseUnknownOptions(table: OptionTable, given: object, extra: readonly string[] = []): void {
  const known = [...Object.keys(table), ...extra];
  const unknown = Object.keys(given).filter((name) => !known.includes(name));
  if (unknown.length > 0) {
    throw new InputError(`unknown option ${unknown.join(', ')}; the options are ${known.join(', ')}`);
  }
}
