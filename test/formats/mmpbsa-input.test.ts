import { expect, test } from 'vitest';
import { readMmpbsaInput } from '../../src/formats/mmpbsa-input.js';

function valuesIn(text: string | Uint8Array) {
  const { namelists } = readMmpbsaInput(text, 'a.in');
  return Object.fromEntries(
    namelists.map(({ name, assignments }) => [name, Object.fromEntries(assignments.map((a) => [a.name, a.value]))]),
  );
}

const CLEAN = `Title with = and & and it's /\n&general\n sys_name="a, b", endframe=5,\n/\nremark\n&gb\n igb=5\n saltcon=0.15\n/\n&pb\n/\n`;
const VALUES = { general: { sys_name: 'a, b', endframe: '5' }, gb: { igb: '5', saltcon: '0.15' }, pb: {} };

test.each([
  ['clean', CLEAN],
  ['Windows', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['UTF-16', new Uint8Array(Buffer.from(`\ufeff${CLEAN}`, 'utf16le'))],
  ['curled quotes', CLEAN.replace('"a, b"', '“a, b”')],
  ['one line each', `&GENERAL sys_name='a, b' endframe=5 /\n&gb igb=5,saltcon=0.15,/ ! salt\n&pb &END`],
  [
    'comments',
    `# &rism\n&general # x\n\tsys_name   = "a, b"   # e.g. "c", d=1\n! interval=2\nendframe = 5 ! last\n&end\n&gb\nigb=5#,\nsaltcon=0.15,,\n /\n&end\n&pb\n/`,
  ],
])('reads the same values: %s', (_, text) => {
  expect(valuesIn(text)).toEqual(VALUES);
});

test.each([
  ['1-10, 15,\n 20', '1-10,15,20'],
  ['"1-10,\n 20\n 30"', '1-10,20,30'],
  ['"a", "b"', 'a,b'],
  ['A/2-10 B/7', 'A/2-10 B/7'],
  ['/usr/gromacs2022/', '/usr/gromacs2022/'],
  [`"@C1' # x=1 /"`, `@C1' # x=1 /`],
  ['!:1-3 & !@H= ! remark', '!:1-3 & !@H='],
  ['""', ''],
])('takes %j as %j', (written, value) => {
  expect(valuesIn(`&decomp\n print_res=${written}\n idecomp=1\n/`).decomp).toEqual({ print_res: value, idecomp: '1' });
});

test.each([
  ['&general\n&gb\n/', /line 2: &general of line 1 is still open/],
  ['&general\n sys_name="a,\n endframe=2, gmx_path=""\n/', /line 2: the quote .* sys_name is not closed/],
  ['&general\n sys_name="a",\n endframe 2\n/', /line 3: expected NAME=VALUE/],
  ['&gb\n igb\n/', /line 2: expected NAME=VALUE/],
  ['pdie = 2\n', /holds no namelist/],
])('refuses %j', (text, message) => {
  expect(() => valuesIn(text)).toThrow(message);
});

test('warns of a stray assignment and of a missing end', () => {
  const { warnings } = readMmpbsaInput('&gb\n/\nsaltcon=0.1\n&pb\n istrng=0.1', 'a.in');
  expect(warnings).toEqual([
    expect.stringMatching(/line 3: .* outside/),
    expect.stringMatching(/line 4: &pb is not closed/),
  ]);
});
