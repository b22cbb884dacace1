import { InputError } from '../../../core/errors.js';
import { selectAtoms } from '../../molecule/selection.js';
import { STATE_NAMES } from '../residue-names.js';
import type { Selected } from '../selection.js';

/** The states that `MASK=STATE` requests ask for, by residue. Masks count in the input, before anything is dropped. */
export function requestedStates(
  { input, structure, inputAtoms }: Selected,
  requests: readonly string[],
): Map<number, string[]> {
  const states = new Map<number, string[]>();
  for (const request of requests) {
    const [, mask, given] = request.match(/^(.+)=\s*(\w+)\s*$/) ?? [];
    if (!mask) throw new InputError(`state (--state) must be MASK=STATE, such as '::A:;57=HIP', not "${request}"`);
    const flags = selectAtoms(input, mask);
    const residues = new Set(structure.atoms.residues.filter((_, atom) => flags[inputAtoms[atom]]));
    if (residues.size === 0) throw new InputError(`--state ${request} matches no residue`, { file: input.source });
    const state = STATE_NAMES.get(given.toUpperCase()) ?? given.toUpperCase();
    for (const residue of residues) states.set(residue, [...(states.get(residue) ?? []), state]);
  }
  return states;
}
