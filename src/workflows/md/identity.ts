// What ties a checkpoint to its run.
import { InputError } from '../../../core/errors.js';
import { flagOf, type OptionTable } from '../../../core/options.js';
import type { Integrator } from '../../dynamics/integrator.js';
import type { Checkpoint } from '../../formats/checkpoint.js';
import { crc32 } from '../../formats/crc32.js';
import type { System, SystemInput } from '../system.js';
import { mdOptions } from './options.js';

export type Identity = Pick<Checkpoint, 'system' | 'settings'>;

/** A checkpoint to go on from. `file` names it in messages. */
export type Saved = Checkpoint & { readonly file?: string };

/** The settings that leave the trajectory and the log as they are. */
const FREE_SETTINGS = ['time', 'steps', 'threads', 'checkpointInterval', 'dipoleIterations'];

/** A change of one of these changes which other settings there are. */
const DECISIVE_SETTINGS = ['forcefield', 'method'];

/** An energy may differ by this much of itself, or of 1 kcal/mol, which lets a later version sum in another order. */
const ENERGY_TOLERANCE = 1e-5;

export const checksumOfPositions = (positions: Float64Array) =>
  crc32(Array.from(positions, (value) => Math.round(1e6 * value)).join(' '));

function checksumOfAtoms({ molecule: { atoms, residues, bonds } }: System): number {
  const labels = atoms.names.map((name, atom) => `${name} ${residues.names[atoms.residues[atom]]}`);
  const partners = labels.map((): number[] => []);
  for (const [end, atom] of bonds.entries()) partners[atom].push(bonds[end ^ 1]);
  return crc32(labels.map((label, atom) => [label, ...partners[atom].sort((a, b) => a - b)].join(' ')).join('\n'));
}

export function identityOf(input: SystemInput, system: System, settings: object): Identity {
  const { positions } = 'structure' in input ? input.structure : 'molecule' in input ? input.molecule : input;
  const shaping = Object.entries(settings).filter(([name]) => !FREE_SETTINGS.includes(name));
  return {
    system: { atoms: checksumOfAtoms(system), coordinates: checksumOfPositions(positions) },
    settings: Object.fromEntries(shaping.map(([name, value]) => [name, value ?? null])),
  };
}

export const mismatch = ({ file }: Saved, cause: string) =>
  new InputError(`the checkpoint belongs to another run: ${cause}`, { file });

export function checkAtoms(saved: Saved, { system }: Identity): void {
  if (saved.system.atoms !== system.atoms) throw mismatch(saved, 'its atoms or bonds are not those of this input');
}

/** A setting that the checkpoint does not list is newer than it is, and counts as having had its default. */
function changedSettings(saved: Saved, { settings }: Identity): string[] {
  const table: OptionTable = mdOptions;
  const show = (value: unknown) => String(value ?? '') || 'not set';
  const earlier = (name: string) => show(name in saved.settings ? saved.settings[name] : table[name]?.default);
  const changed = Object.keys(settings).filter((name) => earlier(name) !== show(settings[name]));
  const decisive = DECISIVE_SETTINGS.find((name) => changed.includes(name));
  return (decisive ? [decisive] : changed).map((name) =>
    name === 'start'
      ? 'it had another --start'
      : `${flagOf(name)} was ${earlier(name)}, and is now ${show(settings[name])}`,
  );
}

export function checkIdentity(saved: Saved, identity: Identity): void {
  const changes = changedSettings(saved, identity);
  if (changes.length > 0) throw mismatch(saved, changes.join('; '));
  checkAtoms(saved, identity);
  if (saved.system.coordinates !== identity.system.coordinates) {
    throw mismatch(saved, 'it began from an input with other coordinates');
  }
}

/** Repeats the run's first evaluation, which shows a changed parameter wherever it came from. */
export function checkForceField(saved: Saved, integrator: Integrator, masses: Float64Array): void {
  const { arrays, first } = saved;
  if (masses.some((mass, atom) => Math.abs(mass - arrays.masses[atom]) > 1e-3))
    throw mismatch(saved, 'its masses differ');
  integrator.positions.set(arrays.firstPositions);
  if (arrays.firstBox) integrator.cell?.box.set(arrays.firstBox);
  integrator.evaluate();
  const { names, energies, state } = integrator;
  const isSame = (name: string, index: number) =>
    Math.abs(energies[index] - first.energies[name]) <= ENERGY_TOLERANCE * Math.max(1, Math.abs(energies[index]));
  const changed = names.filter((name, index) => !isSame(name, index));
  if (changed.length > 0) throw mismatch(saved, `its force field gave other energies for ${changed.join(', ')}`);
  const missing = Object.keys(state).filter((name) => arrays[name]?.length !== state[name].length);
  if (missing.length > 0) throw mismatch(saved, `it does not hold this run's ${missing.join(', ')}`);
}
