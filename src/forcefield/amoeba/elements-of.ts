import { findElement } from '../../molecule/elements.js';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** The symbol for each atomic number; empty for a site that is no element. */
export function elementsOf(atomicNumbers: Int32Array): string[] {
  const spellings = [...LETTERS, ...LETTERS.flatMap((first) => LETTERS.map((second) => first + second))];
  const symbolOf = (number: number) =>
    findElement(spellings.find((spelling) => findElement(spelling)?.atomicNumber === number) ?? '')?.symbol;
  const symbols = new Map([...new Set(atomicNumbers)].map((number) => [number, symbolOf(number)]));
  return Array.from(atomicNumbers, (number) => symbols.get(number) ?? '');
}
