import { residueFields } from '../molecule/builder.js';
import { describeResidue, type Structure } from '../molecule/structure.js';
import { atomsOf, type ResiduePlan, regroup } from '../molecule/subset.js';

/** The label of each atom that has one, by atom index. */
export type LocationLabels = ReadonlyMap<number, string>;

const SHOWN_RESIDUES = 5;

/**
 * The atoms at each place in the sequence. A file may list the alternatives apart from each other, or under different
 * residue names, so a place can span several residues as read.
 */
function groupByPlace(structure: Structure, labels: LocationLabels): number[][] {
  const { residues, atoms } = structure;
  const identity = (atom: number) => `${atoms.names[atom]} ${labels.get(atom) ?? ''}`;
  const places: number[][] = [];
  const latest = new Map<string, { atoms: number[]; identities?: Set<string>; labelled: boolean }>();
  for (let residue = 0; residue < residues.count; residue++) {
    const { chain, segment, number, insertionCode } = residueFields(structure, residue);
    const key = `${chain} ${segment} ${number} ${insertionCode}`;
    const members = atomsOf(structure, residue);
    const labelled = members.some((atom) => labels.has(atom));
    const place = latest.get(key);
    const adjacent = place?.atoms.at(-1) === members[0] - 1;
    if (place?.labelled && (labelled || adjacent)) {
      place.identities ??= new Set(place.atoms.map(identity));
      const { identities } = place;
      if (!members.some((atom) => identities.has(identity(atom)))) {
        for (const atom of members) {
          identities.add(identity(atom));
          place.atoms.push(atom);
        }
        continue;
      }
    }
    latest.set(key, { atoms: members, labelled });
    places.push(members);
  }
  return places;
}

/** The mean occupancy of each label among `atoms`, in the order of first appearance. */
function meanOccupancies(structure: Structure, atoms: readonly number[], labels: LocationLabels): Map<string, number> {
  const totals = new Map<string, { sum: number; count: number }>();
  for (const atom of atoms) {
    const label = labels.get(atom);
    if (label === undefined) continue;
    const { sum, count } = totals.get(label) ?? { sum: 0, count: 0 };
    totals.set(label, { sum: sum + (structure.atoms.occupancies?.[atom] ?? 1), count: count + 1 });
  }
  return new Map([...totals].map(([label, { sum, count }]) => [label, sum / count]));
}

function chooseLabel(occupancies: ReadonlyMap<string, number>, rule: string): string {
  if (occupancies.has(rule)) return rule;
  const listed = [...occupancies];
  if (rule === 'first') return listed[0][0];
  return listed.reduce((best, next) => (next[1] > best[1] + 1e-9 ? next : best))[0];
}

/** Keeps the unlabelled atoms and those of `label`. An atom of the same residue that lacks this label keeps its first. */
function planPlace(structure: Structure, place: number[], labels: LocationLabels, label: string): ResiduePlan {
  const { names, residues: owners } = structure.atoms;
  const isChosen = (atom: number) => (labels.get(atom) ?? label) === label;
  const residue = residueFields(structure, owners[place.find((atom) => labels.get(atom) === label) ?? place[0]]);
  const present = new Set(place.filter(isChosen).map((atom) => names[atom]));
  const atoms = place.filter((atom) => {
    if (isChosen(atom)) return true;
    // Hydrogens of another location may belong to another protonation state.
    if (present.has(names[atom]) || structure.atoms.elements[atom] === 'H') return false;
    if (structure.residues.names[owners[atom]] !== residue.name) return false;
    present.add(names[atom]);
    return true;
  });
  const chainEnd = place.some((atom) => structure.residues.chainEnds?.[owners[atom]]);
  return { residue: { ...residue, chainEnd }, atoms };
}

function describeRule(rule: string): string {
  if (rule === 'first') return 'the first listed';
  return rule === 'occupancy' ? 'the most occupied' : `${rule} (or else the most occupied)`;
}

/** Leaves one location for each residue. `rule` is `occupancy`, `first` or a label. */
export function chooseLocations(structure: Structure, labels: LocationLabels, rule: string): Structure {
  if (labels.size === 0) return structure;
  const choices: string[] = [];
  const plans = groupByPlace(structure, labels).map((place) => {
    const residue = structure.atoms.residues[place[0]];
    const occupancies = meanOccupancies(structure, place, labels);
    if (occupancies.size === 0) return { residue: residueFields(structure, residue), atoms: place };
    const label = chooseLabel(occupancies, rule);
    if (occupancies.size > 1) choices.push(`${describeResidue(structure, residue)}: ${label}`);
    return planPlace(structure, place, labels, label);
  });
  const chosen = regroup(structure, plans);
  if (choices.length === 0) return chosen;
  const shown = choices.slice(0, SHOWN_RESIDUES).join(', ') + (choices.length > SHOWN_RESIDUES ? ', …' : '');
  const warning =
    `kept ${describeRule(rule)} of the alternate locations in ${choices.length} residue(s) (${shown}) and left out ` +
    `${structure.atoms.count - chosen.atoms.count} atom record(s); --alternate-location chooses`;
  return { ...chosen, warnings: [...chosen.warnings, warning] };
}
