import { readPdb2pqrCoordinates, required } from './sources.js';
import { AMBER, AMINO_ACIDS, atomNames, CAPS, NUCLEOTIDES, namesOf } from './variants.js';

const COORDINATES = readPdb2pqrCoordinates();
const MOST_PROTONATED: Readonly<Record<string, string>> = { ASP: 'ASH', GLU: 'GLH', HIE: 'HIP' };
const SELENIUM_CARBON_BOND = 1.95;

function positionOf(residue: string, kind: string, atom: string): number[] {
  const model = kind === 'nucleotide' && residue !== 'DT' ? `R${residue.at(-1)}` : residue;
  return COORDINATES.get(model)?.get(atom.replace(/^OP(\d)/, 'O$1P')) ?? [];
}

function describe(name: string, kind: string, states: readonly string[]) {
  const source = required(AMBER, MOST_PROTONATED[states[0]] ?? states[0]);
  const isHydrogen = (atom: string) => required(source.atoms, atom).element === 'H';
  const atoms = namesOf(source).filter((atom) => !isHydrogen(atom));
  const partners = (atom: string) => source.bonds.flatMap(([a, b]) => (a === atom ? [b] : b === atom ? [a] : []));
  const degree = (atom: string) => partners(atom).length + (atom === 'C' ? 1 : 0);
  // Hydrogens are listed as their sites are, which follows the order of the bonds; this gives methylenes IUPAC's names.
  const isReversed = (atom: string) => kind === 'amino' && atoms[1] === 'CA' && atom.startsWith('C');
  const hydrogens = atoms.map((atom) => {
    const names = partners(atom).filter(isHydrogen).sort();
    return names.length === 2 && isReversed(atom) ? names.reverse() : names;
  });
  return {
    kind,
    atoms,
    bonds: source.bonds.filter((bond) => !bond.some(isHydrogen)).flatMap((bond) => bond.map((a) => atoms.indexOf(a))),
    hydrogens,
    planar: atoms.filter((atom) => /^[CN]/.test(atom) && degree(atom) <= 3),
    positions: atoms.map((atom) => positionOf(name, kind, atom)),
    // The hydrogens that each state lacks.
    states: Object.fromEntries(
      states.map((state) => [state, hydrogens.flat().filter((hydrogen) => !atomNames(state).includes(hydrogen))]),
    ),
  };
}

/** Methionine with selenium for sulfur, and its two bonds stretched. */
function selenomethionine() {
  const methionine = describe('MET', 'amino', ['MET']);
  const [gamma, delta, epsilon] = ['CG', 'SD', 'CE'].map((atom) => methionine.atoms.indexOf(atom));
  const positions = [...methionine.positions];
  for (const [from, to] of [
    [gamma, delta],
    [delta, epsilon],
  ]) {
    const bond = methionine.positions[to].map((value, axis) => value - methionine.positions[from][axis]);
    const scale = SELENIUM_CARBON_BOND / Math.hypot(...bond);
    positions[to] = bond.map((value, axis) => positions[from][axis] + scale * value);
  }
  return { ...methionine, atoms: methionine.atoms.with(delta, 'SE'), positions };
}

/** Heavy atoms, bonds, hydrogens, states and model coordinates of every known residue. */
export function deriveTopology() {
  const aminoAcids = AMINO_ACIDS.map((states) => [states[0] === 'HIE' ? 'HIS' : states[0], states] as const);
  return Object.fromEntries([
    ...aminoAcids.map(([name, states]) => [name, describe(name, 'amino', states)]),
    ['MSE', selenomethionine()],
    ...CAPS.map((name) => [name, describe(name, 'cap', [name])]),
    ...NUCLEOTIDES.map((name) => [name, describe(name, 'nucleotide', [name])]),
    ['HOH', describe('HOH', 'water', ['HOH'])],
  ]);
}
