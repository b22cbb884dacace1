import type { Column } from '../../forcefield/bonded/parameters.js';
import { checkPairCount } from '../../forcefield/nonbonded/pair-loop.js';
import { nameAtom, soluteError } from '../../molecule/check-solute.js';
import type { Solute } from '../../molecule/solute.js';
import type { Molecule } from '../../molecule/structure.js';
import { GB_MODELS, type Rescaling } from './models.js';
import { NECK_RADII, type Necks, necksOf } from './necks.js';
import { GB_RADII, type GbModel } from './options.js';

/** A molecule, or bare spheres with their element symbols. */
export type GbSolute = Molecule | (Solute & { readonly elements?: readonly string[] });

/** All that a generalized Born model knows of each atom. */
export interface GbParameters {
  /** e. */
  readonly charges: Column;
  /** Å. */
  readonly radii: Column;
  /** What the radii lose before they enter the integrals, Å. */
  readonly offset: number;
  /** An atom descreens others as a sphere of this times its offset radius. */
  readonly screens: Column;
  /** Absent for HCT. */
  readonly rescalings?: readonly Rescaling[];
  readonly necks?: Necks;
}

function checkRadii(solute: Solute, model: GbModel): void {
  const { offset, neckScale } = GB_MODELS[model];
  const { least, most } = NECK_RADII;
  const atom = solute.radii.findIndex(
    (radius) => !(neckScale > 0 ? radius >= least && radius <= most : radius > offset),
  );
  if (atom < 0) return;
  const range = neckScale > 0 ? `from ${least} to ${most} Å` : `above ${offset} Å`;
  const cause = `${nameAtom(solute, atom)} has the radius ${solute.radii[atom]} Å, but ${model} needs radii ${range}`;
  throw soluteError(solute, `${cause}; it was fitted with --radii ${GB_RADII[model]}`, atom);
}

async function nucleicAtoms(solute: GbSolute): Promise<boolean[]> {
  if (!('atoms' in solute)) return [];
  const { identify } = await import('../../forcefield/templates.js');
  const nucleic = solute.residues.names.map((name) => identify(name)?.template.kind === 'nucleotide');
  return Array.from(solute.atoms.residues, (residue) => nucleic[residue]);
}

/** The constants of a model for the atoms of a solute, which keeps its own radii. */
export async function gbParameters(solute: GbSolute, model: GbModel): Promise<GbParameters> {
  const { charges, radii } = solute;
  const elements = 'atoms' in solute ? solute.atoms.elements : solute.elements;
  if (elements?.length !== radii.length) throw soluteError(solute, 'generalized Born needs the element of each atom');
  checkPairCount(radii.length);
  checkRadii(solute, model);
  const constants = GB_MODELS[model];
  const nucleic = constants.nucleic ? await nucleicAtoms(solute) : [];
  const tables = elements.map((_, atom) => (nucleic[atom] && constants.nucleic) || constants);
  return {
    charges,
    radii,
    offset: constants.offset,
    screens: tables.map(({ screens }, atom) => screens[elements[atom]] ?? screens.other),
    rescalings:
      constants.rescalings &&
      tables.flatMap(({ rescalings }, atom) => (rescalings ? [rescalings[elements[atom]] ?? rescalings.other] : [])),
    necks: constants.neckScale > 0 ? await necksOf(radii, constants.neckScale) : undefined,
  };
}
