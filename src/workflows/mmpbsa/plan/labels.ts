// How reports name the residues of the complex.
import { InputError } from '../../../../core/errors.js';
import type { Structure } from '../../../molecule/structure.js';
import type { ResidueLabel } from '../result.js';
import type { MmpbsaSettings } from '../settings.js';
import { complementOf, findSolvent, residuesOf } from './solvent.js';

/** Gives the residues the chains and numbers of `reference`, in order. Solvent may be missing from either. */
export function relabel<Complex extends Structure>(
  complex: Complex,
  reference: Structure,
  settings: MmpbsaSettings,
): Complex {
  const [own, given] = [complex, reference].map((structure) =>
    residuesOf(structure, complementOf(findSolvent(structure, { program: settings.program }).bulk)),
  );
  if (own.length !== given.length) {
    const cause = `it has ${given.length} residues beside solvent and the complex has ${own.length}, so it cannot label them`;
    throw new InputError(cause, { file: reference.source });
  }
  const [chains, insertionCodes] = [[...complex.residues.chains], [...complex.residues.insertionCodes]];
  const numbers = complex.residues.numbers.slice();
  own.forEach((residue, place) => {
    chains[residue] = reference.residues.chains[given[place]];
    numbers[residue] = reference.residues.numbers[given[place]];
    insertionCodes[residue] = reference.residues.insertionCodes[given[place]];
  });
  return { ...complex, residues: { ...complex.residues, chains, numbers, insertionCodes } };
}

/** A residue that the partners share goes by its first atom. */
export function labelResidues(complex: Structure, inLigand: Uint8Array | undefined): ResidueLabel[] {
  const { names, chains, numbers, insertionCodes, firstAtoms } = complex.residues;
  const seen = [0, 0];
  return names.map((name, residue) => {
    const label = { position: residue + 1, name, chain: chains[residue], number: numbers[residue] };
    if (!inLigand) return { ...label, insertionCode: insertionCodes[residue] };
    const flags = inLigand.subarray(firstAtoms[residue], firstAtoms[residue + 1]);
    for (const flag of new Set(flags)) seen[flag]++;
    const partner = { role: flags[0] ? 'ligand' : 'receptor', position: seen[flags[0]] } as const;
    return { ...label, insertionCode: insertionCodes[residue], partner };
  });
}
