import type { ForceField, Parameters } from './force-fields.js';
import { required } from './sources.js';
import { AMBER, AMINO_ACIDS, CAPS, type End, NUCLEOTIDES } from './variants.js';

interface Variant {
  readonly parameters: Parameters;
  /** Says how the charges were made up, where the force field has none. */
  readonly note?: string;
}

const total = (parameters: Parameters) => [...parameters.values()].reduce((sum, { charge }) => sum + charge, 0);
const usualState = (state: string) => AMINO_ACIDS.find((states) => states.includes(state))?.[0] ?? state;

/** The heavy atom that loses or gains a hydrogen. */
const SITES: Readonly<Record<string, string>> = { ARN: 'NE', TYM: 'OH', N: 'N', n: 'N', C: 'C', c: 'C' };

/** Applies to `base` the change that leads `from` one variant `to` another. `site` takes up what is left over. */
function transfer(base: Parameters, from: Parameters, to: Parameters, site: string, sameField: boolean): Parameters {
  const result = new Map(base);
  for (const name of from.keys()) if (!to.has(name)) result.delete(name);
  for (const [name, { charge, radius }] of to) {
    const [old, before] = [base.get(name), from.get(name)];
    if (old) result.set(name, { ...old, charge: old.charge + charge - (before?.charge ?? 0) });
    else if (!before) result.set(name, { charge, radius: sameField ? radius : undefined });
  }
  const atom = required(result, site);
  return result.set(site, { ...atom, charge: atom.charge + total(base) + total(to) - total(from) - total(result) });
}

interface NeutralGroup {
  /** The side chain that has the group, and its name for each atom. */
  readonly state: string;
  readonly atoms: Readonly<Record<string, string>>;
  readonly change: number;
}

const NEUTRAL_GROUPS: Partial<Record<End, NeutralGroup>> = {
  n: { state: 'LYN', atoms: { N: 'NZ', H1: 'HZ2', H2: 'HZ3' }, change: -1 },
  c: { state: 'ASH', atoms: { C: 'CG', O: 'OD1', OXT: 'OD2', HXT: 'HD2' }, change: 1 },
};

/** A charged terminus with the force field's own neutral amine or acid in place of its group; CA takes what is left. */
function neutralTerminus(charged: Parameters, field: ForceField, { state, atoms, change }: NeutralGroup): Variant {
  const sideChain = field.variant(state) ?? new Map();
  const parameters = new Map([...charged].filter(([name]) => change > 0 || name !== 'H3'));
  for (const [name, source] of Object.entries(atoms)) parameters.set(name, required(sideChain, source));
  const alpha = required(parameters, 'CA');
  parameters.set('CA', { ...alpha, charge: alpha.charge + total(charged) + change - total(parameters) });
  return { parameters, note: `takes the charges of its neutral terminus from ${state}` };
}

/** A variant of `field`, made up from its nearest relative and the first of `lenders` that has both where need be. */
function variantOf(field: ForceField, lenders: ForceField[], state: string, end?: End): Variant {
  const own = field.variant(state, end);
  if (own) return { parameters: own };

  const usual = usualState(state);
  if (end === undefined && state === usual) {
    const lender = lenders.find((other) => other.variant(state));
    const lent = [...(lender?.variant(state) ?? [])].map(([name, { charge }]) => [name, { charge }] as const);
    return { parameters: new Map(lent), note: `takes ${lender?.name} charges` };
  }
  // A neutral terminus starts from the charged one, any other end from the inner residue, a state from the usual one.
  const startEnd = end === 'n' ? 'N' : end === 'c' ? 'C' : undefined;
  const { parameters: base } = variantOf(field, lenders, end ? state : usual, startEnd);
  const analogue = end && (end === 'c' || base.has('H1')) ? NEUTRAL_GROUPS[end] : undefined;
  if (analogue && !field.variant(usual, end)) return neutralTerminus(base, field, analogue);
  for (const lender of [field, ...lenders]) {
    for (const model of new Set([state, usual, state === 'HYP' ? 'PRO' : state])) {
      const from = lender.variant(end ? model : usual, startEnd);
      const to = lender.variant(end ? model : state, end);
      if (!from || !to) continue;
      const parameters = transfer(base, from, to, SITES[end ?? state] ?? `O${end}'`, lender === field);
      return { parameters, note: lender === field ? undefined : `takes the change in charges from ${lender.name}` };
    }
  }
  throw new Error(`no force field has ${state} ${end}`);
}

/** A 5' phosphate: that of the inner nucleotide, closed by Amber's hydroxyl or by a third equivalent oxygen. */
function phosphate(inner: Parameters, hydroxyl: Parameters, protonated: boolean): Variant {
  const oxygen = required(inner, 'OP1');
  const added = total(hydroxyl) - total(inner) - (protonated ? 1 : 2);
  const parameters = new Map(inner);
  if (protonated) {
    const { charge } = required(required(AMBER, 'OHE').atoms, 'HOP3');
    parameters.set('HOP3', { charge }).set('OP3', { ...oxygen, charge: added - charge });
    return { parameters };
  }
  const shared = { ...oxygen, charge: (2 * oxygen.charge + added) / 3 };
  for (const name of ['OP1', 'OP2', 'OP3']) parameters.set(name, shared);
  return { parameters, note: 'shares the second charge among the three oxygens' };
}

/** Text loads faster than objects do, and only the residues in use are ever parsed. */
const pair = (name: string, value: number) => `${name} ${Number(value.toFixed(6))}`;

/** What `variant` adds to the charges of `base`, and the radii that it changes. */
function entryOf({ parameters, note }: Variant, base: Parameters = new Map()) {
  const names = [...new Set([...parameters.keys(), ...base.keys()])];
  const change = (name: string) => (parameters.get(name)?.charge ?? 0) - (base.get(name)?.charge ?? 0);
  const radii = [...parameters].filter(
    ([name, { radius }]) => radius !== undefined && radius !== base.get(name)?.radius,
  );
  const changed = names.filter((name) => Math.abs(change(name)) > 1e-9);
  return {
    charges: changed.map((name) => pair(name, change(name))).join(' '),
    radii: radii.length > 0 ? radii.map(([name, { radius = 0 }]) => pair(name, radius)).join(' ') : undefined,
    note,
  };
}

/** Entries for each state, such as `ALA`, and for what each end adds to it, such as `ALA/N`. */
export function deriveCharges(field: ForceField, lenders: ForceField[]) {
  const entries: Record<string, ReturnType<typeof entryOf>> = {};
  for (const state of [...AMINO_ACIDS.flat(), ...CAPS, ...NUCLEOTIDES, 'HOH']) {
    const inner = variantOf(field, lenders, state);
    entries[state] = entryOf(inner);
    const isNucleotide = NUCLEOTIDES.includes(state);
    const ends: End[] = isNucleotide ? ['5', '3'] : AMINO_ACIDS.flat().includes(state) ? ['N', 'n', 'C', 'c'] : [];
    for (const end of ends)
      entries[`${state}/${end}`] = entryOf(variantOf(field, lenders, state, end), inner.parameters);
    if (!isNucleotide) continue;
    const hydroxyl = variantOf(field, lenders, state, '5').parameters;
    entries[`${state}/P`] = entryOf(phosphate(inner.parameters, hydroxyl, false), inner.parameters);
    entries[`${state}/p`] = entryOf(phosphate(inner.parameters, hydroxyl, true), inner.parameters);
  }
  return entries;
}
