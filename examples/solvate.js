// Prints how salt changes the solvation energy of one chain: node examples/solvate.js
import { fileURLToPath } from 'node:url';
import { prepare, readStructureFile, solvate } from 'kirkwood';

const structure = await readStructureFile(fileURLToPath(new URL('1tii.pdb', import.meta.url)));
const chain = await prepare(structure, { select: '::D' });
for (const salt of [0, 0.15, 1]) {
  const { energy } = await solvate(chain, { salt });
  console.log(`${salt} mol/L: ${energy.polar.toFixed(1)} kcal/mol`);
}
