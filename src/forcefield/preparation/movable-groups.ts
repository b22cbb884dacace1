import type { Vector } from '../../../grids/vector.js';
import { DEGREE, halfTurn } from '../geometry.js';
import { type Feature, featureOf, hydrogenFeature } from './contacts.js';
import { atomOf, type Draft, type KnownResidue } from './draft.js';
import { planHydrogens } from './hydrogen-plan.js';
import { framework, hydrogenSites } from './hydrogens.js';
import { cornersToward, hydrogenDistance, rotorAt } from './sites.js';
import { NEUTRAL_HISTIDINE, swapNames } from './states.js';

export interface Pose {
  readonly features: readonly Feature[];
  /** In hydrogen bonds. */
  readonly strain: number;
  apply(): void;
}

/** A few atoms that can be arranged in several ways. */
export interface Group {
  /** Atoms within two bonds of this one are the group's own, and are not scored against it. */
  readonly pivot: number;
  /** The atoms whose hydrogens wait for the choice. */
  readonly parents: readonly number[];
  /** The heavy atoms that the poses stand for. */
  readonly replaced: readonly number[];
  readonly poses: readonly Pose[];
}

const STRAIN = {
  /** The deposited orientation stays unless the other is clearly better. */
  flip: 0.6,
  /** Free histidine favours the ε tautomer. */
  deltaTautomer: 0.1,
  eclipsed: 0.2,
  phenolOutOfPlane: 0.7,
  antiAcid: 0.7,
};
const ROTOR_TORSIONS = [180, -60, 60, 150, -150, -90, -30, 30, 90, 120, -120, 0].map((torsion) => torsion * DEGREE);
const WATER_ANGLE = 104.52 * DEGREE;
const WATER_CONTACT = 3.4;

/** The bond to turn about, then the atoms that turn. */
const FLIPS: Readonly<Record<string, readonly string[]>> = {
  ASN: ['CB', 'CG', 'OD1', 'ND2'],
  GLN: ['CG', 'CD', 'OE1', 'NE2'],
  HIS: ['CB', 'CG', 'ND1', 'NE2', 'CD2', 'CE1'],
};

function hydrogenPose(draft: Draft, atom: number, sites: readonly Vector[], strain: number): Pose {
  const names = draft.hydrogenNames[atom];
  return {
    features: names.map((_, index) => hydrogenFeature(draft, atom, sites[index])),
    strain,
    apply: () => {
      for (const [index, name] of names.entries()) draft.add(atom, name, 'H', sites[index]);
    },
  };
}

function rotorPoses(draft: Draft, atom: number, base: number): Pose[] {
  const place = rotorAt(draft, atom, base, hydrogenDistance(draft.elements[atom]));
  const isPhenol = draft.shapes[base] === 'planar';
  return ROTOR_TORSIONS.map((torsion) => {
    const strain = isPhenol
      ? STRAIN.phenolOutOfPlane * Math.sin(torsion) ** 2
      : (STRAIN.eclipsed * (1 + Math.cos(3 * torsion))) / 2;
    return hydrogenPose(
      draft,
      atom,
      draft.hydrogenNames[atom].map((_, index) => place(torsion + index * 120 * DEGREE)),
      strain,
    );
  });
}

/** One hydrogen points at, or away from, each polar neighbour in turn, and the other goes round. */
function waterPoses(draft: Draft, atom: number): Pose[] {
  const center = draft.positions[atom];
  const partners = [...draft.near(center, WATER_CONTACT)].filter(
    (other) => other !== atom && /^[NOS]$/.test(draft.elements[other]),
  );
  const anyDirection = hydrogenSites(draft, atom, [])[0];
  const targets = partners.map((other) => draft.positions[other]);
  const aimed = (targets.length > 0 ? targets : [anyDirection]).flatMap((target) =>
    [0, 60].flatMap((torsion) => {
      const [first, ...others] = cornersToward(draft, atom, target, torsion * DEGREE, WATER_ANGLE);
      return others.map((second) => [first, second]);
    }),
  );
  const averted = targets.flatMap((target) => {
    const [, first] = cornersToward(draft, atom, target, 0);
    return cornersToward(draft, atom, first, 60 * DEGREE, WATER_ANGLE)
      .slice(1)
      .map((second) => [first, second]);
  });
  return [...aimed, ...averted].map((sites) => hydrogenPose(draft, atom, sites, 0));
}

/** The choices for the hydrogens of a polar atom that has none yet; fewer than two where there is nothing to choose. */
function posesAt(draft: Draft, atom: number): Pose[] {
  const count = draft.hydrogenNames[atom].length;
  const bonded = framework(draft, atom);
  const isPlanar = draft.shapes[atom] === 'planar';
  if (count + bonded.length >= (isPlanar ? 3 : 4) || draft.shapes[atom] === 'linear') return [];
  if (draft.elements[atom] === 'O' && count === 2) return waterPoses(draft, atom);
  if (bonded.length === 0) return [];
  if (bonded.length === 1 && !isPlanar) return rotorPoses(draft, atom, bonded[0]);
  const isAcid = draft.elements[atom] === 'O';
  return hydrogenSites(draft, atom).map((site, index) =>
    hydrogenPose(draft, atom, [site], isAcid ? index * STRAIN.antiAcid : 0),
  );
}

/** A carboxylic acid whose hydrogen may sit on either oxygen. */
function acidGroup(draft: Draft, residue: KnownResidue, oxygen: number): Group {
  const [carbon] = draft.neighbors[oxygen];
  const oxygens = draft.neighbors[carbon].filter((other) => draft.elements[other] === 'O');
  const twin = oxygens[0] === oxygen ? oxygens[1] : oxygens[0];
  draft.shapes[twin] = 'planar';
  const poses = [oxygen, twin].flatMap((holder) =>
    hydrogenSites(draft, holder).map((site, index) => ({
      features: [
        hydrogenFeature(draft, holder, site),
        ...oxygens.map((atom) => featureOf(draft, atom, Number(atom === holder))),
      ],
      strain: index * STRAIN.antiAcid,
      apply: () => {
        if (holder === twin) swapNames(draft, residue, oxygen, twin);
        planHydrogens(draft, residue);
        draft.add(holder, draft.hydrogenNames[holder][0], 'H', site);
      },
    })),
  );
  return { pivot: carbon, parents: oxygens, replaced: oxygens, poses };
}

/** The orientations of an amide or imidazole and, for a histidine in no fixed state, its tautomers. */
function sideChainGroup(draft: Draft, residue: KnownResidue, mayFlip: boolean): Group | undefined {
  const { template, index } = residue;
  const [base, pivot, ...turning] = FLIPS[template.name].map((name) => atomOf(residue, name));
  const isHeld = (atom: number) =>
    draft.hydrogensOn(atom).length + draft.linksOf(atom).length > 0 ||
    (draft.metals.has(atom) && draft.hydrogenNames[atom].length === 0);
  const flips = mayFlip && !turning.some(isHeld) ? [false, true] : [false];
  const isOpen = residue.state === NEUTRAL_HISTIDINE;
  const states = isOpen ? ['HIE', 'HID'] : [residue.state];
  if (flips.length * states.length === 1) return undefined;

  const parents = flips.length > 1 ? turning : turning.slice(0, 2);
  const turn = (point: Vector) => halfTurn(point, draft.positions[base], draft.positions[pivot]);
  const flipped = ({ role, position, base }: Feature): Feature => ({
    role,
    position: turn(position),
    base: turn(base),
  });
  const poses = states.flatMap((state) => {
    const upright = parents.flatMap((atom) => {
      const count = draft.hydrogenNames[atom].filter((name) => !template.states[state].includes(name)).length;
      const sites = hydrogenSites(draft, atom).slice(0, count);
      return [featureOf(draft, atom, count), ...sites.map((site) => hydrogenFeature(draft, atom, site))];
    });
    return flips.map((flip) => ({
      features: flip ? upright.map(flipped) : upright,
      strain: (flip ? STRAIN.flip : 0) + (isOpen && state === 'HID' ? STRAIN.deltaTautomer : 0),
      apply: () => {
        if (flip) {
          for (const atom of turning) draft.positions[atom] = turn(draft.positions[atom]);
          draft.note('flipped', index, `turned by 180° about ${draft.names[base]}–${draft.names[pivot]}`);
        }
        if (!isOpen) return;
        residue.state = state;
        planHydrogens(draft, residue);
        draft.note('state', index, `${state} (hydrogen bonds)`);
      },
    }));
  });
  return { pivot, parents, replaced: parents, poses };
}

function residueGroups(draft: Draft, residue: KnownResidue, mayFlip: boolean): Group[] {
  const { template, state, end } = residue;
  const acids = [state === 'ASH' && 'OD2', state === 'GLH' && 'OE2', end === 'c' && 'OXT']
    .flatMap((name) => (name ? [atomOf(residue, name)] : []))
    .filter((oxygen) => draft.neighbors[oxygen].length === 1)
    .map((oxygen) => acidGroup(draft, residue, oxygen));
  const sideChain = FLIPS[template.name] && sideChainGroup(draft, residue, mayFlip);
  return sideChain ? [...acids, sideChain] : acids;
}

/** Everything whose arrangement the input leaves open. */
export function findMovableGroups(draft: Draft, known: readonly KnownResidue[], mayFlip: boolean): Group[] {
  const groups = known.flatMap((residue) => residueGroups(draft, residue, mayFlip));
  const taken = new Set(groups.flatMap(({ parents }) => parents));
  draft.hydrogenNames.forEach((names, atom) => {
    if (names.length === 0 || draft.elements[atom] === 'C' || taken.has(atom) || draft.hydrogensOn(atom).length > 0)
      return;
    const poses = posesAt(draft, atom);
    if (poses.length > 1) groups.push({ pivot: atom, parents: [atom], replaced: [], poses });
  });
  return groups;
}
