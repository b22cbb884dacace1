import { expect, test } from 'vitest';
import { writeCsv } from '../../src/formats/csv.js';

test('text that begins like a formula stays text, and numbers stay numbers', () => {
  const rows = ['=1+1', '+A', '-B', '@C', ' =D'].map((name) => ({ name, charge: -1.5 }));
  expect(writeCsv(rows)).toBe("name,charge\n'=1+1,-1.5\n'+A,-1.5\n'-B,-1.5\n'@C,-1.5\n' =D,-1.5\n");
});

test('quotes separators, and leaves the cells that a row lacks empty', () => {
  expect(writeCsv([{ a: 'x,"y"\nz' }, { '=b': true }])).toBe('a,\'=b\n"x,""y""\nz",\n,true\n');
});
