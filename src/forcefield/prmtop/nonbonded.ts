import type { PrmtopSections } from '../../formats/amber/prmtop-sections.js';
import { describeAtom, type Structure } from '../../molecule/structure.js';
import type { FixedChargeParameters } from '../nonbonded/parameters.js';
import { type Counts, isChamber } from './atoms.js';
import type { BondedReader } from './bonded.js';

const INDEX = 'NONBONDED_PARM_INDEX';

/** Amber's divisors of the 1-4 terms, for files from before they were stored. */
const DEFAULT_DIVISORS = { SCEE_SCALE_FACTOR: 1.2, SCNB_SCALE_FACTOR: 2 };

function readExclusions(sections: PrmtopSections, atoms: number): number[] {
  const counts = sections.numbers('NUMBER_EXCLUDED_ATOMS', atoms);
  const total = counts.reduce((sum, count) => sum + Math.abs(count), 0);
  const partners = sections.numbers('EXCLUDED_ATOMS_LIST', total);
  const pairs: number[] = [];
  const listedBy = new Int32Array(atoms).fill(-1);
  for (let atom = 0, at = 0; atom < atoms; atom++) {
    for (const end = at + counts[atom]; at < end; at++) {
      // An atom without exclusions has one entry, 0.
      if (partners[at] === 0) continue;
      const partner = sections.index('EXCLUDED_ATOMS_LIST', partners[at], atoms, 'atom');
      if (partner > atom && listedBy[partner] !== atom) pairs.push(atom, partner);
      listedBy[partner] = atom;
    }
  }
  return pairs;
}

/** A triangular table as a square one. A negative index points into the 10-12 tables instead. */
function squareTable(sections: PrmtopSections, name: string, { classes }: Counts): Float64Array {
  const values = sections.numbers(name, (classes * (classes + 1)) / 2);
  return sections
    .numbers(INDEX, classes * classes)
    .map((index) => (index < 0 ? 0 : values[sections.index(INDEX, index, values.length, 'entry')]));
}

export function readNonbonded(
  sections: PrmtopSections,
  counts: Counts,
  charges: Float64Array,
  { atoms, types }: BondedReader['pairs14'],
): FixedChargeParameters {
  const classOf = sections
    .numbers('ATOM_TYPE_INDEX', counts.atoms)
    .map((index) => sections.index('ATOM_TYPE_INDEX', index, counts.classes, 'type'));
  const scales = (name: keyof typeof DEFAULT_DIVISORS) => {
    if (!sections.has(name)) return types.map(() => (isChamber(sections) ? 1 : 1 / DEFAULT_DIVISORS[name]));
    const divisors = sections.numbers(name, sections.numbers('DIHEDRAL_PHASE').length);
    return types.map((type) => divisors[type] && 1 / divisors[type]);
  };
  const vdwScales = scales('SCNB_SCALE_FACTOR');
  const column14 = (letter: string) => {
    const own = `LENNARD_JONES_14_${letter}COEF`;
    const name = sections.has(own) || isChamber(sections) ? own : `LENNARD_JONES_${letter}COEF`;
    const table = squareTable(sections, name, counts);
    return vdwScales.map(
      (scale, row) => scale * table[classOf[atoms[2 * row]] * counts.classes + classOf[atoms[2 * row + 1]]],
    );
  };
  return {
    charges,
    classOf,
    repulsion: squareTable(sections, 'LENNARD_JONES_ACOEF', counts),
    dispersion: squareTable(sections, 'LENNARD_JONES_BCOEF', counts),
    exclusions: readExclusions(sections, counts.atoms),
    pairs14: { atoms, repulsion: column14('A'), dispersion: column14('B'), chargeScale: scales('SCEE_SCALE_FACTOR') },
  };
}

/** For each pair of classes, the section that gives it a term other than 12-6, and the term's name. */
function otherPairTerms(sections: PrmtopSections, counts: Counts): (readonly [string, string] | undefined)[] {
  const [a, b] = ['HBOND_ACOEF', 'HBOND_BCOEF'].map((name) => (sections.has(name) ? sections.numbers(name) : []));
  const name = 'LENNARD_JONES_CCOEF';
  const fourthPowers = sections.has(name) ? squareTable(sections, name, counts) : [];
  return Array.from(sections.numbers(INDEX), (index, entry) => {
    if (a[-index - 1] || b[-index - 1]) return ['HBOND_ACOEF', '10-12'];
    return fourthPowers[entry] ? [name, '12-6-4'] : undefined;
  });
}

/** Returns a check that refuses a selection within which a pair has a term that is not computed. */
export function pairTermCheck(
  sections: PrmtopSections,
  counts: Counts,
  structure: Structure,
  classOf: ArrayLike<number>,
) {
  const terms = otherPairTerms(sections, counts);
  return (keep: Uint8Array): void => {
    // Two atoms of a class are enough to show a term of the class with itself.
    const examples: number[] = [];
    const seen = new Int32Array(counts.classes);
    for (let atom = 0; atom < keep.length; atom++) if (keep[atom] && seen[classOf[atom]]++ < 2) examples.push(atom);
    for (const first of examples) {
      for (const second of examples) {
        const term = first < second && terms[classOf[first] * counts.classes + classOf[second]];
        if (!term) continue;
        const pair = `${describeAtom(structure, first)} and ${describeAtom(structure, second)}`;
        const advice = 'strip one of them, or build the topology with 12-6 parameters';
        throw sections.error(term[0], `gives ${pair} a ${term[1]} term, which is not supported; ${advice}`);
      }
    }
  };
}
