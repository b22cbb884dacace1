import { expect, test } from 'vitest';
import { bytesSource, energy, mmpbsa, prepare, readStructure, topologyOf, writeStructure } from '../../src/index.js';
import { mdcrdOf } from '../support/mmpbsa-runs.js';
import { fragment, structureOf } from '../support/molecules.js';

const strands = structureOf([...fragment('D', 95, 97), ...fragment('E', 25, 26)], 'pair.pdb');
const written = readStructure(writeStructure((await prepare(strands)).molecule, 'pdb'), { name: 'pair.pdb' });

test('a prepared structure serves as a topology, with the energies that the structure has', async () => {
  const trajectories = [bytesSource('frame.mdcrd', Buffer.from(mdcrdOf([[...written.positions]])))];
  const { frames } = await mmpbsa(
    { topology: await topologyOf(written), trajectories },
    { receptor: '::D', ligand: '::E', method: 'gb' },
  );
  const [whole, first, second] = await Promise.all(
    ['::D,E', '::D', '::E'].map(
      async (select) => (await energy(written, { select, method: 'vacuum', flips: false })).energy,
    ),
  );
  const changeOf = (term) => whole[term] - first[term] - second[term];
  expect(frames[0].delta.vdw).toBeCloseTo(changeOf('vdw'), 3);
  // MM/PBSA has Amber's Coulomb constant, which is 3.5e-5 smaller.
  expect(frames[0].delta.electrostatic / changeOf('electrostatic')).toBeCloseTo(1, 4);
});

test('a structure without its hydrogens is no topology', () =>
  expect(topologyOf(strands)).rejects.toThrow(/pair.pdb: .* of \w+ D 95 is missing or out of order/));
