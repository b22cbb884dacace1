// Settles which residues a scan mutates.
import { InputError } from '../../../../core/errors.js';
import { differingResidue, kindOfResidue, whyNotMutable } from '../../../forcefield/topology/mutate.js';
import type { Topology, TopologyFile } from '../../../forcefield/topology/topology.js';
import { describeResidue } from '../../../molecule/structure.js';
import type { MmpbsaInput } from '../input.js';
import { type Mutation, withSoluteDielectric } from '../job.js';
import type { MmpbsaSettings, ScanSettings } from '../settings.js';
import { anonymous } from './bodies.js';
import type { Selection } from './select-partners.js';
import { complementOf, findSolvent, residuesOf } from './solvent.js';

/** Mutants times atoms, since the models of all mutants stay in memory. */
const MOST_MUTANT_ATOMS = 2_000_000;

interface Context {
  readonly input: MmpbsaInput;
  readonly mutantFile?: TopologyFile;
  readonly selection: Selection;
  /** Of the complex, with the chains and numbers that the user knows. */
  readonly topology: Topology;
  list(residues: string): number[];
}

/** The mutant's file may hold the complex alone, or all that the wild type's file holds. */
function takeMutant({ input, selection }: Context, file: TopologyFile, settings: MmpbsaSettings): Topology {
  const { structure } = file;
  const kept = new Set(residuesOf(input.topology.structure, selection.keep));
  if (structure.residues.count === kept.size) return file.take(new Uint8Array(structure.atoms.count).fill(1));
  if (structure.residues.count === input.topology.structure.residues.count)
    return file.take(Uint8Array.from(structure.atoms.residues, (residue) => Number(kept.has(residue))));
  return file.take(complementOf(findSolvent(structure, settings).stripped));
}

function givenMutation(context: Context, file: TopologyFile, settings: MmpbsaSettings): Mutation {
  const given = takeMutant(context, file, settings);
  const residue = differingResidue(context.topology, given);
  const listed = settings.scan?.residues;
  if (listed !== undefined && context.list(listed).join() !== String(residue)) {
    const cause = `it changes ${describeResidue(context.topology.structure, residue)}, but the scan is of "${listed}"`;
    throw new InputError(cause, { file: file.structure.source });
  }
  const to = given.structure.residues.names[residue].endsWith('GLY') ? 'GLY' : 'ALA';
  return { residue, to, given: anonymous(given, 'the mutant') };
}

/** A list of many may hold residues that cannot be mutated, such as glycines. They are passed over. */
function listedMutations(
  { topology, list }: Context,
  { residues, mutant: to }: ScanSettings,
  warnings: string[],
): Mutation[] {
  if (residues === undefined)
    throw new InputError('a scan needs its residues: give --scan, mutant_res in the input file, or --mutant-topology');
  const listed = list(residues).map((residue) => ({ residue, why: whyNotMutable(topology, residue, to) }));
  const refused = listed.flatMap(({ residue, why }) =>
    why ? [`${describeResidue(topology.structure, residue)} (${why})`] : [],
  );
  const named = refused.slice(0, 10).join(', ') + (refused.length > 10 ? ` and ${refused.length - 10} more` : '');
  if (refused.length === listed.length) throw new InputError(`no residue of the scan can become ${to}: ${named}`);
  if (refused.length > 0) warnings.push(`the scan passes over ${named}`);
  const most = Math.max(1, Math.floor(MOST_MUTANT_ATOMS / topology.masses.length));
  if (listed.length - refused.length > most)
    throw new InputError(
      `the scan has ${listed.length - refused.length} residues, and the limit for this complex is ${most}`,
    );
  return listed.flatMap(({ residue, why }) => (why ? [] : [{ residue, to }]));
}

/** If all mutants ask for one solute dielectric, the whole run takes it, as in gmx_MMPBSA. */
export function planScan(context: Context, asked: MmpbsaSettings) {
  const warnings: string[] = [];
  const file = context.mutantFile;
  const plain = file
    ? [givenMutation(context, file, asked)]
    : asked.scan
      ? listedMutations(context, asked.scan, warnings)
      : [];
  const dielectrics = plain.map(({ residue }) => asked.scan?.dielectrics?.[kindOfResidue(context.topology, residue)]);
  const settings: MmpbsaSettings = file ? { ...asked, scan: { ...asked.scan, mutant: plain[0].to } } : asked;
  if (new Set(dielectrics).size <= 1)
    return { mutations: plain, settings: withSoluteDielectric(settings, dielectrics[0]), warnings };
  return {
    mutations: plain.map((mutation, at): Mutation => ({ ...mutation, soluteDielectric: dielectrics[at] })),
    settings,
    warnings,
  };
}
