import { describe, expect, it } from 'vitest';
import { readIndex, selectGroup } from '../../src/formats/gromacs/read-index.js';

const TEXT = '[ System ]\n1 2 3\n4\n[ LIG ]\n4\n[ Other ]\n[LIG]\n4 4\n[ two words ]\n1\n[ two words ]\n2 ; note';
const select = (group: string, atomCount = 4, text = TEXT) => [
  ...selectGroup(readIndex(text, 'a.ndx'), group, atomCount),
];

describe('index files', () => {
  it('selects by number from 0, and by name in any case', () => {
    expect(select('0')).toEqual([1, 1, 1, 1]);
    expect(select('5')).toEqual([0, 1, 0, 0]);
    expect(select('lig')).toEqual([0, 0, 0, 1]);
    expect(select('0', 4, `\ufeff${TEXT.replaceAll('\n', '\r\n')}`)).toEqual([1, 1, 1, 1]);
  });

  it.each([
    ['6', 4, TEXT, /no group "6"; the groups are 0 System, 1 LIG, 2 Other/],
    ['two words', 4, TEXT, /groups 4, 5 are all named "two words" but differ/],
    ['Other', 4, TEXT, /line 6: group "Other" is empty/],
    ['System', 3, TEXT, /holds atom 4, but the topology has 3 atoms/],
    ['0', 4, '[ A ]\n1 0', /line 2: "0" is not an atom number/],
    ['0', 4, '1 2', /starts with a heading/],
  ])('refuses group %s with its cause', (group, atomCount, text, cause) => {
    expect(() => select(group, atomCount, text)).toThrow(cause);
  });
});
