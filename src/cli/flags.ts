import { type Command, Option as Flag } from 'commander';
import { flagOf, type Option, type OptionTable } from '../../core/options.js';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function flagFor(name: string, option: Option<unknown>): Flag {
  const flag = flagOf(name);
  if (option.kind === 'switch') return new Flag(option.default ? flag.replace('--', '--no-') : flag, option.help);

  const standard = typeof option.default === 'number' ? Number(option.default.toPrecision(6)) : option.default;
  const shownDefault = option.kind === 'list' || standard === undefined ? '' : ` (default: ${standard})`;
  const result = new Flag(`${flag} <${option.placeholder ?? option.unit ?? 'number'}>`, option.help + shownDefault);
  // Text that is not a number passes through, so that the option's own check words the error.
  if (option.kind === 'number') result.argParser((text) => (DECIMAL.test(text) ? Number(text) : text));
  if (option.kind === 'list') result.argParser((text, earlier: string[] = []) => [...earlier, text]);
  return result;
}

/** Gives `command` one flag for each option of `table`, listed in `--help` under `heading`. */
export function addFlags(command: Command, heading: string, table: OptionTable): Command {
  for (const [name, option] of Object.entries(table)) command.addOption(flagFor(name, option).helpGroup(`${heading}:`));
  return command;
}
