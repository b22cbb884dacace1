import { expect, test, vi } from 'vitest';
import { runBatch } from '../../src/cli/batch.js';
import { CalculationError, InputError } from '../../src/index.js';

const job = {
  async compute(file: string) {
    if (file === 'bad') throw new InputError('no atoms', { file, line: 3 });
    if (file === 'hard') throw new CalculationError('no convergence');
    return { energy: -1.2345, forces: new Float64Array([1, 2]), warnings: file === '=odd' ? ['look'] : [] };
  },
  text: ({ energy }) => `Energy ${energy}`,
  row: ({ energy }) => ({ energy }),
};

async function run(paths: string[], flags = {}) {
  const spies = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, 'write').mockReturnValue(true));
  try {
    await runBatch(paths, flags, job);
    const [stdout, stderr] = spies.map((spy) => spy.mock.calls.map(([text]) => text).join(''));
    return { stdout, stderr, status: process.exitCode ?? 0 };
  } finally {
    vi.restoreAllMocks();
    process.exitCode = undefined;
  }
}

test('one file prints its report or its object, with warnings apart', async () => {
  expect(await run(['=odd'])).toEqual({ stdout: 'Energy -1.2345\n', stderr: 'warning: look\n', status: 0 });
  expect(JSON.parse((await run(['a'], { json: true })).stdout)).toEqual({
    energy: -1.2345,
    forces: [1, 2],
    warnings: [],
  });
  await expect(run(['bad'])).rejects.toThrow('bad, line 3: no atoms');
});

test('a bad file is reported and the rest go on', async () => {
  expect(await run(['bad', '=odd', 'hard'], { csv: true })).toEqual({
    stdout: `file,energy,warnings,error\nbad,,,"bad, line 3: no atoms"\n'=odd,-1.2345,look,\nhard,,,no convergence\n`,
    stderr: 'error: bad, line 3: no atoms\nwarning: =odd: look\nerror: hard: no convergence\n',
    status: 2,
  });
});

test('several files give one table or one object', async () => {
  const table = await run(['a', 'hard']);
  expect([table.stdout, table.status]).toEqual(['file  energy  status\na      -1.23  ok\nhard          failed\n', 1]);
  const { results } = JSON.parse((await run(['hard', 'a'], { json: true })).stdout);
  expect(results).toMatchObject([
    { file: 'hard', error: 'no convergence' },
    { file: 'a', energy: -1.2345 },
  ]);
});

test.each([
  [['a'], { json: true, csv: true }, /one of --json and --csv/],
  [['-', '-'], {}, /only once/],
  [['a', 'b'], { model: 0 }, /--model/],
])('%j with %j is refused before any work', async (paths, flags, message) => {
  await expect(run(paths, flags)).rejects.toThrow(message);
});
