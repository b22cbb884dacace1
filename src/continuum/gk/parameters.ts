import { graphOf } from '../../forcefield/graph.js';

/** What Generalized Kirkwood needs of one molecule, as columns. Lengths are in Å. */
export interface KirkwoodParameters {
  /** The Born radius of each atom on its own. */
  readonly baseRadii: Float64Array;
  /** The size of each atom where it displaces solvent from others. */
  readonly descreeningRadii: Float64Array;
  /** The HCT factor on the descreening radius. An atom with 0 descreens nothing, by sphere or by neck. */
  readonly overlapScales: Float64Array;
  readonly neckScales: Float64Array;
  /** Whether the necks between atoms descreen. */
  readonly neck: boolean;
  /** Whether the descreening integral is rescaled by tanh(β₀y − β₁y² + β₂y³). */
  readonly tanh: boolean;
  readonly tanhBetas: readonly [number, number, number];
  /** The integral starts this far beyond the larger of an atom's two radii. */
  readonly descreeningOffset: number;
  /** c in f² = r² + a b exp(−r²/(c a b)). */
  readonly exponentConstant: number;
}

/** The rules that turn a molecule's atoms into `KirkwoodParameters`. */
export interface KirkwoodModel
  extends Pick<KirkwoodParameters, 'neck' | 'tanh' | 'tanhBetas' | 'descreeningOffset' | 'exponentConstant'> {
  /** Fitted radii, with Bondi's for an atom that has none, or 1.03 times Bondi's for all. */
  readonly baseRadii: 'fitted' | 'bondi';
  readonly descreeningRadii: 'vanDerWaals' | 'base';
  /** The HCT factor of an atom that takes none from its element. */
  readonly overlapScale: number;
  readonly elementScales: boolean;
  readonly hydrogensDescreen: boolean;
}

const MODEL_2023: KirkwoodModel = {
  baseRadii: 'fitted',
  descreeningRadii: 'vanDerWaals',
  overlapScale: 0.72,
  elementScales: true,
  hydrogensDescreen: false,
  neck: true,
  tanh: true,
  tanhBetas: [0.9563, 0.2578, 0.081],
  descreeningOffset: 0.3,
  exponentConstant: 2.455,
};

const MODEL_2021: KirkwoodModel = {
  ...MODEL_2023,
  elementScales: false,
  neck: false,
  tanh: false,
  descreeningOffset: 0,
};

/** Corrigan et al. 2023; Corrigan et al. 2021, which has its own fitted radii; and the model of OpenMM 7.7. */
export const KIRKWOOD_MODELS: Readonly<Record<'2023' | '2021' | 'bondi', KirkwoodModel>> = {
  2023: MODEL_2023,
  2021: MODEL_2021,
  bondi: { ...MODEL_2021, baseRadii: 'bondi', descreeningRadii: 'base', overlapScale: 0.69, hydrogensDescreen: true },
};

/** The facts about a molecule from which a model derives its parameters. */
export interface KirkwoodAtoms {
  /** Symbols such as `C` and `Zn`. */
  readonly elements: readonly string[];
  /** Pairs of atom indices. */
  readonly bonds: Int32Array;
  /** Å. */
  readonly vanDerWaalsRadii: Float64Array;
  /** Å; 0 for an atom that has none. */
  readonly fittedRadii: Float64Array;
  /** The fitted neck scale of each atom, before its bonds are counted. */
  readonly neckFactors: Float64Array;
}

const ELEMENT_SCALES: Readonly<Record<string, number>> = { C: 0.695, N: 0.7673, O: 0.7965, P: 0.6117, S: 0.7204 };

/** Bondi's own values, Å; Amber's set of that name differs for O, F, P and Cl. */
const BONDI_RADII: Readonly<Record<string, number>> = {
  ...{ H: 1.2, He: 1.4, C: 1.7, N: 1.55, O: 1.52, F: 1.47, Ne: 1.54, Si: 2.1, P: 1.8, S: 1.8, Cl: 1.75, Ar: 1.88 },
  ...{ As: 1.85, Se: 1.9, Br: 1.85, Kr: 2.02, Te: 2.06, I: 1.98, Xe: 2.16 },
};
const BONDI_FACTOR = 1.03;

/** An element without a Bondi radius keeps its van der Waals radius. */
const bondiRadius = ({ elements, vanDerWaalsRadii }: KirkwoodAtoms, atom: number) =>
  BONDI_RADII[elements[atom]] ?? vanDerWaalsRadii[atom];

function baseRadiiOf(atoms: KirkwoodAtoms, model: KirkwoodModel): Float64Array {
  return atoms.fittedRadii.map((fitted, atom) => {
    if (model.baseRadii === 'bondi') return BONDI_FACTOR * bondiRadius(atoms, atom);
    return fitted > 0 ? fitted : bondiRadius(atoms, atom);
  });
}

function overlapScaleOf(element: string, model: KirkwoodModel): number {
  if (element === 'H' && !model.hydrogensDescreen) return 0;
  return (model.elementScales ? ELEMENT_SCALES[element] : undefined) ?? model.overlapScale;
}

/** A heavy atom forms fewer necks the more heavy neighbours it has; a hydrogen follows its heavy atom. */
function neckScalesOf({ elements, bonds, neckFactors }: KirkwoodAtoms): Float64Array {
  const heavyNeighbours = graphOf(elements.length, bonds).map((bonded) => bonded.filter((k) => elements[k] !== 'H'));
  const scaleOf = (atom: number) => {
    const count = heavyNeighbours[atom].length;
    return count === 0 ? 1 : (neckFactors[atom] * Math.max(0, 5 - count)) / 4;
  };
  return neckFactors.map((_, atom) => scaleOf(elements[atom] === 'H' ? (heavyNeighbours[atom][0] ?? atom) : atom));
}

export function kirkwoodParameters(atoms: KirkwoodAtoms, model: KirkwoodModel): KirkwoodParameters {
  const { neck, tanh, tanhBetas, descreeningOffset, exponentConstant } = model;
  const baseRadii = baseRadiiOf(atoms, model);
  return {
    baseRadii,
    descreeningRadii: model.descreeningRadii === 'base' ? baseRadii : atoms.vanDerWaalsRadii,
    overlapScales: Float64Array.from(atoms.elements, (element) => overlapScaleOf(element, model)),
    neckScales: neckScalesOf(atoms),
    neck,
    tanh,
    tanhBetas,
    descreeningOffset,
    exponentConstant,
  };
}
