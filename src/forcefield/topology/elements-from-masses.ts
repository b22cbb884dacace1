import { elementSymbol, findElement } from '../../molecule/elements.js';
import type { Structure } from '../../molecule/structure.js';

const HYDROGEN = 1.008;
/** Repartitioning gives a hydrogen up to 4 or 5 g/mol, and may leave a methyl carbon with less. */
const HEAVIEST_HYDROGEN = 6;
const LIGHTEST_ATOM = 0.5;
/** Force fields round masses, but by less than this. */
const TOLERANCE = 0.3;

const massOf = (symbol: string) => findElement(symbol)?.mass ?? Number.NaN;

function nearestElement(mass: number): string {
  let nearest = 'H';
  for (let number = 2; elementSymbol(number); number++) {
    const symbol = elementSymbol(number);
    if (Math.abs(massOf(symbol) - mass) < Math.abs(massOf(nearest) - mass)) nearest = symbol;
  }
  return nearest;
}

/**
 * Elements for a topology that states none. `atoms.elements` are guesses from names, which stand where the mass agrees,
 * before or after undoing hydrogen mass repartitioning. A massless site gets no element.
 */
export function elementsFromMasses({ atoms, bonds }: Structure, masses: Float64Array): string[] {
  const degrees = new Int32Array(atoms.count);
  for (let end = 0; end < bonds.length; end++) if (masses[bonds[end ^ 1]] >= LIGHTEST_ATOM) degrees[bonds[end]]++;
  const isHydrogen = (atom: number) =>
    masses[atom] >= LIGHTEST_ATOM &&
    masses[atom] < HEAVIEST_HYDROGEN &&
    (atoms.elements[atom] === 'H' || degrees[atom] === 1 || degrees[atom] === 2);
  const restored = masses.slice();
  for (let end = 0; end < bonds.length; end++) {
    if (isHydrogen(bonds[end])) restored[bonds[end ^ 1]] += masses[bonds[end]] - HYDROGEN;
  }
  const nearest = new Map<number, string>();
  return atoms.elements.map((named, atom) => {
    if (masses[atom] < LIGHTEST_ATOM) return '';
    if (isHydrogen(atom)) return 'H';
    const excess = masses[atom] - massOf(named);
    const isUnitedCarbon = named === 'C' && [1, 2, 3, 4].some((count) => Math.abs(excess - count * HYDROGEN) < 0.01);
    const mass = restored[atom];
    if (isUnitedCarbon || Math.abs(excess) < TOLERANCE || Math.abs(mass - massOf(named)) < TOLERANCE) return named;
    const element = nearest.get(mass) ?? nearestElement(mass);
    nearest.set(mass, element);
    return element;
  });
}
