import { hydrogensOn } from './amino-acid.js';
import type { Cut, Site } from './site.js';
import { CORNELL_FORMS, CORNELL_NITROGENS, STUMPS } from './tables.js';

type Charges = Map<number, number>;

/** The charges of a donor that has the same atoms, and so the same ends. */
function donorCharges({ topology: { structure }, site, donor }: Cut): Charges | undefined {
  if (donor?.backbone.length !== site.backbone.length) return undefined;
  const charges: Charges = new Map();
  for (const [label, atom] of site.labels) {
    if (structure.atoms.residues[atom] !== site.residue) continue;
    const source = donor.labels.get(label);
    if (source === undefined) return undefined;
    charges.set(atom, structure.charges[source]);
  }
  return charges;
}

function cornellCharges({ topology: { structure }, graph, site, to, family }: Cut): Charges | undefined {
  const { names, elements } = structure.atoms;
  const amides = hydrogensOn(structure, graph, site.nitrogen);
  const oxygens = graph[site.carbonyl].filter((atom) => elements[atom] === 'O');
  // An N-terminal nitrogen has a charge of its own in each residue, so the next one tells.
  const telling = amides.length === 1 ? site.nitrogen : graph[site.carbonyl].find((atom) => names[atom] === 'N');
  const isCornell =
    telling !== undefined && CORNELL_NITROGENS.some((charge) => Math.abs(structure.charges[telling] - charge) < 1e-4);
  const form = CORNELL_FORMS.find(
    (form) => form.hydrogensOnNitrogen === amides.length && form.oxygens === oxygens.length,
  )?.[to];
  if (family !== 'amber' || !isCornell || !form) return undefined;
  const charges: Charges = new Map();
  const set = (atoms: readonly number[], charge = 0) => {
    for (const atom of atoms) charges.set(atom, charge);
  };
  set([site.stump], form.CB);
  set(site.hydrogens, form.HB);
  set([site.nitrogen], form.N);
  set(amides, form.H);
  set([site.alpha], form.CA);
  set(hydrogensOn(structure, graph, site.alpha), form.HA);
  set([site.carbonyl], form.C);
  set(oxygens, form.O);
  return site.backbone.every((atom) => charges.has(atom)) ? charges : undefined;
}

/** The backbone keeps its charges, and the α carbon makes their sum whole. CHARMM's charges obey this rule exactly. */
function balancedCharges({ topology: { structure }, site, donor, added, family, to }: Cut): Charges {
  const ofDonor = ({ stump, hydrogens }: Site) => ({
    carbonCharge: structure.charges[stump],
    hydrogenCharge: structure.charges[hydrogens[0]],
  });
  const { carbonCharge, hydrogenCharge } = donor ? ofDonor(donor) : STUMPS[family ?? 'amber'][to];
  const charges: Charges = new Map(
    site.backbone.map((atom) => [atom, added.includes(atom) ? 0 : structure.charges[atom]]),
  );
  const sum = () => [...charges.values()].reduce((total, charge) => total + charge);
  const whole = Math.round(sum());
  charges.set(site.stump, carbonCharge);
  for (const atom of site.hydrogens) charges.set(atom, hydrogenCharge);
  charges.set(site.alpha, 0);
  return charges.set(site.alpha, whole - sum());
}

/** The charges of all atoms of the mutant, and whether the residue's are an estimate. */
export function mutantCharges(cut: Cut): { charges: Float64Array; areEstimated: boolean } {
  const exact = donorCharges(cut) ?? cornellCharges(cut);
  const charges = cut.topology.structure.charges.slice();
  for (const [atom, charge] of exact ?? balancedCharges(cut)) charges[atom] = charge;
  return { charges, areEstimated: !exact && !cut.topology.isCharmm };
}
