import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readStructureFile, solvate } from '../../src/index-node.js';
import { readTopologyFile } from '../../src/node/topology-files.js';
import { NUCLEIC_ACIDS, prepareNucleicAcid } from '../support/nucleic-acids.js';
import { referencePath } from '../support/reference-data.js';

const readText = (path: string) => readFileSync(referencePath(path), 'utf8');
const polarOf = async (input, options) => (await solvate(input, options)).energy.polar;

test('salt changes the energy of a DNA dodecamer as it does in APBS', async () => {
  const { cases } = JSON.parse(readText('pb/references.json'));
  const [linear, nonlinear] = ['linear', 'nonlinear'].map((kind) =>
    cases.find(({ id }) => id === `1d30-dna-salt-${kind}`),
  );
  const dna = await readStructureFile(referencePath(`pb/${linear.file}`));
  const energyIn = (options) =>
    polarOf(dna, { soluteDielectric: 2, solventDielectric: 78.54, tolerance: 1e-5, ...options });
  const plain = await energyIn({});
  const effects = [(await energyIn({ salt: 0.15 })) - plain, (await energyIn({ salt: 0.15, nonlinear: true })) - plain];
  console.log(`salt effect: linear ${effects[0].toFixed(2)}, nonlinear ${effects[1].toFixed(2)}`);
  expect(Math.abs(effects[0] - linear.value)).toBeLessThan(linear.uncertainty);
  expect(Math.abs(effects[1] - nonlinear.value)).toBeLessThan(nonlinear.uncertainty);
  // APBS gives −2.76 at 1 Å and −2.86 at 0.7 Å. At the default margin, the linear boundary values err by 0.4.
  const wide = (await energyIn({ salt: 0.15, margin: 15.5 })) - plain;
  expect(Math.abs(effects[1] - wide + 2.81)).toBeLessThan(0.15);
});

test.each(Object.keys(NUCLEIC_ACIDS))("Newton's method converges on %s from 1 mM to 1 M", async (path) => {
  const prepared = await prepareNucleicAcid(path);
  const energies = [];
  for (const salt of [0.001, 0.15, 1]) {
    const { energy, convergence } = await solvate(prepared, { salt, nonlinear: true });
    expect(convergence.iterations).toBeLessThan(18);
    energies.push(energy.polar);
  }
  // More salt can only lower the free energy.
  expect(energies.toSorted((a, b) => b - a)).toEqual(energies);
});

describe('membranes', () => {
  test('a helix in a periodic slab has the energies of PBSA 2018', async () => {
    const folder = 'mmpbsa/membrane_slab_peptide';
    const numbersOf = (text: string) => text.trim().split(/\s+/).map(Number);
    const { charges, radii } = (await readTopologyFile(referencePath(`${folder}/aquaporin_coil.prmtop`))).structure;
    const positions = numbersOf(readText(`${folder}/aquaporin_coil.inpcrd`).split('\n').slice(2).join(' ')).slice(
      0,
      864,
    );
    const helix = { positions, charges, radii };
    const references = JSON.parse(readText('mmpbsa/references.json'));
    const { vac, ...media } = (references.cases ?? references).membrane_slab_peptide.computed.amber_pbsa_2018;

    // PBSA's cell is its grid. The slab lies in the middle, which PBSA rounds to a whole spacing.
    const box = { boundary: 'periodic', cell: vac.grid.map((nodes) => nodes / 2), spacing: 0.5 };
    const vacuum = await polarOf(helix, { ...box, solventDielectric: 1 });
    for (const [name, { EELEC }] of Object.entries(media)) {
      const slab =
        name === 'wat' ? {} : { membraneThickness: 20, membraneCenter: 4, membraneDielectric: Number(name.slice(3)) };
      const transfer = (await polarOf(helix, { ...box, solventDielectric: 80, ...slab })) - vacuum;
      const [total, ofTransfer] = [(vac.EELEC + transfer) / EELEC - 1, transfer / (EELEC - vac.EELEC) - 1];
      console.log(`${name}: energy ${(100 * total).toFixed(2)}%, change from vacuum ${(100 * ofTransfer).toFixed(2)}%`);
      expect(Math.abs(total), name).toBeLessThan(0.02);
      // With the dielectric 1, moving a face by half a spacing changes this by 1 to 2%.
      expect(Math.abs(ofTransfer), name).toBeLessThan(name === 'mem1' ? 0.04 : 0.02);
    }
  });

  test('a transporter solves between the planes of its OPM file, with water in its basin', async () => {
    const structure = await readStructureFile(referencePath('structures/2nwl-opm.pdb'));
    const options = { membrane: true, drop: [':PLY'], salt: 0.15, spacing: 0.8 };
    const { energy, settings } = await solvate(structure, options);
    expect([settings.membraneThickness, settings.membraneCenter]).toEqual([expect.closeTo(26.85, 2), 0]);
    expect(energy.polar).toBeLessThan((await polarOf(structure, { ...options, pores: false })) - 100);
    expect(energy.polar).toBeGreaterThan(
      (await polarOf(structure, { ...options, membrane: false, drop: [':PLY,DUM'] })) + 100,
    );
  });
});
