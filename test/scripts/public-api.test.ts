import { expect, test } from 'vitest';
import { publicApi, releasedApi } from '../../scripts/public-api.js';

test('the public API keeps all that was released, and has nothing unrecorded', async () => {
  const [now, released] = [await publicApi(), releasedApi()];
  expect(
    released.filter((line) => !now.includes(line)),
    'programs may rely on these',
  ).toEqual([]);
  expect(
    now.filter((line) => !released.includes(line)),
    'npm run docs records these, for good',
  ).toEqual([]);
});
