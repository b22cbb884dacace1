import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bytesSource } from '../../src/formats/trajectory/bytes-source.js';
import { openTrajectory } from '../../src/formats/trajectory/open-trajectory.js';
import { readTopologyFile } from '../../src/node/topology-files.js';
import { fluctuationEntropy } from '../../src/workflows/mmpbsa/entropy.js';
import { QuasiHarmonic } from '../../src/workflows/mmpbsa/quasi-harmonic.js';
import { resolveSettings } from '../../src/workflows/mmpbsa/resolve-settings.js';
import { referencePath } from '../support/reference-data.js';

const pathOf = (name: string) => referencePath(`mmpbsa/${name}`);
const textOf = (name: string) => readFileSync(pathOf(name), 'utf8');

test("users' input files are read, and those with normal modes are refused for that alone", () => {
  const names = readdirSync(pathOf(''), { recursive: true }).filter((name) => name.endsWith('.in'));
  expect(names.length).toBeGreaterThan(20);
  for (const name of names) {
    const isGromacs = name.startsWith('gmx');
    const topology = { format: isGromacs ? 'top' : 'prmtop', isCharmm: false, hasRadii: !isGromacs };
    const resolve = (text: string) => resolveSettings({}, { name, text }, topology).settings;
    const text = textOf(name);
    if (text.includes('&nmode')) expect(() => resolve(text), name).toThrow(/line \d+: &nmode is not supported/);
    const { gb, pb } = resolve(text.replace(/&nmode[^/]*\//, ''));
    expect([gb !== undefined, pb !== undefined], name).toEqual([/^&gb/m.test(text), /^&pb/m.test(text)]);
    expect((gb ?? pb).salt, name).toBe(Number(/(?:saltcon|istrng)=([\d.]+)/.exec(text)[1]));
  }
});

test("the interaction and C2 entropies are those of gmx_MMPBSA's published energies", () => {
  const { published, computed } = JSON.parse(textOf('references.json')).cases.gmx_protein_ligand;
  const expected = computed.entropy_from_published_GGAS;
  const settings = { interaction: true, c2: true, segment: 25, quasiHarmonic: false };
  const { energyDeviation, interaction, c2 } = fluctuationEntropy(published.gb.delta.GGAS, 298.15, settings);
  expect(energyDeviation).toBeCloseTo(expected.sigma, 3);
  // gmx_MMPBSA's Boltzmann constant is 0.07% low, which moves these by 0.001.
  expect(interaction.value).toBeCloseTo(expected.ie_textbook, 2.5);
  expect(interaction.running).toEqual(expected.ie_running_series.map((value) => expect.closeTo(value, 2.5)));
  expect(interaction.segment.mean).toBeCloseTo(expected.ie_mean_of_last_25_percent, 2.5);
  expect(c2.value).toBeCloseTo(expected.c2, 2);
});

test("the quasi-harmonic entropies of the tripeptides are MMPBSA.py's", async () => {
  const folder = 'amber_tripeptides_multitraj';
  const [solvated, complex, ligand] = await Promise.all(
    ['complex_solvated', 'complex', 'ligand'].map((name) => readTopologyFile(pathOf(`${folder}/${name}.prmtop`))),
  );
  const source = bytesSource('complex', readFileSync(pathOf(`${folder}/complex_solvated.mdcrd`)));
  const trajectory = await openTrajectory(source, { atomCount: solvated.masses.length });
  const [split, end] = [ligand.masses.length, complex.masses.length];
  const report = textOf(`${folder}/published/FINAL_RESULTS_MMPBSA_1.dat`);
  // MMPBSA.py cuts the partners from the complex for this, even where they have trajectories of their own.
  for (const [name, from, to] of [
    ['Complex', 0, end],
    ['Receptor', split, end],
    ['Ligand', 0, split],
  ]) {
    const analysis = new QuasiHarmonic(complex.masses.slice(from, to));
    for (let frame = 0; frame < 5; frame++)
      analysis.add((await trajectory.read(frame)).positions.slice(3 * from, 3 * to));
    const published = new RegExp(`^${name}: +(\\d.*)`, 'm').exec(report)[1].trim().split(/ +/).map(Number);
    const { translational, rotational, vibrational } = analysis.entropy(298.15);
    expect(Math.abs(translational - published[0]), name).toBeLessThan(0.01);
    expect(Math.abs(rotational - published[1]), name).toBeLessThan(0.01);
    // The published values lie 0.004 lower for each of the four modes, as if kT were rounded to 0.6 kcal/mol.
    expect(Math.abs(vibrational - published[2]), name).toBeLessThan(0.03);
  }
});
