import '../../src/index-node.js';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { sizeOfClass } from '../../src/forcefield/mutation/site.js';
import { differingResidue, mutate, whyNotMutable } from '../../src/forcefield/topology/mutate.js';
import { readTopology } from '../../src/forcefield/topology/read-topology.js';
import { subsetTopology } from '../../src/forcefield/topology/subset-topology.js';
import type { Topology } from '../../src/forcefield/topology/topology.js';
import { openTrajectory } from '../../src/formats/trajectory/open-trajectory.js';
import { findElement } from '../../src/molecule/elements.js';
import { selectAtoms } from '../../src/molecule/selection.js';
import { COULOMB } from '../../src/molecule/units.js';
import { readTopologyFile } from '../../src/node/topology-files.js';
import { projectPath } from '../support/command.js';
import { referencePath } from '../support/reference-data.js';
import { gasEnergies, psfOf, takeFirst, withoutDonors } from '../support/topologies.js';

const pathOf = (name: string) => referencePath(`mmpbsa/${name}`);
const textOf = (name: string) => readFileSync(pathOf(name), 'utf8');
const load = async (name: string, atoms?: number) => takeFirst(await readTopologyFile(pathOf(name)), atoms);
const farthest = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.max(...Array.from(a, (value, at) => Math.abs(value - b[at])));

const AVIDIN = { psf: 'charmm_avidin_biotin/com.psf', dcd: 'charmm_avidin_biotin/com.dcd', atoms: 25721, solute: 1946 };
const TOPPAR = ['par_all22_prot.prm', 'par_all36_cgenff.prm', 'lig.str'].map((name) =>
  pathOf(`charmm_avidin_biotin/toppar/${name}`),
);
const folder = mkdtempSync(join(tmpdir(), 'kirkwood-topologies-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function frameOf(name: string, atomCount: number, index = 0): Promise<Float64Array> {
  const bytes = readFileSync(pathOf(name));
  const source = {
    name,
    size: bytes.length,
    read: async (at: number, length: number) => bytes.subarray(at, at + length),
  };
  return (await (await openTrajectory(source, { atomCount })).read(index)).positions;
}

function expectEnergies(actual: Record<string, number>, expected: Record<string, number>, tolerance: number) {
  const off = Object.keys(expected).filter((name) => !(Math.abs(actual[name] - expected[name]) < tolerance));
  expect(off.map((name) => `${name}: ${actual[name]}, not ${expected[name]}`)).toEqual([]);
}

it.each([
  'amber_er_raloxifene/com.prmtop',
  'amber_tripeptides_multitraj/complex_solvated.prmtop',
  'amber_ras_raf/ras-raf_complex.prmtop',
  'amber_fabi_netcdf/FtuFabI.NAD.TCL.parm7',
  'membrane_channel_ligand/com.prmtop',
  AVIDIN.psf,
])('%s has the atoms that ParmEd reads', async (name) => {
  const [header, ...rows] = textOf(name.replace(/\/.*/, '/atoms.csv'))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const column = (title: string) => rows.map((row) => row[header.indexOf(title)]);
  const { structure, nonbonded, format } = await load(name, rows.length);
  const sizes = Array.from(nonbonded.classOf, (index) => sizeOfClass(nonbonded, index));
  expect(structure.atoms.names).toEqual(column('name'));
  expect(structure.atoms.elements.map((symbol) => findElement(symbol)?.atomicNumber)).toEqual(
    column('element_z').map(Number),
  );
  expect(farthest(structure.charges, column('charge').map(Number))).toBeLessThan(1e-5);
  expect(
    farthest(
      sizes.map(([radius]) => radius),
      column('rmin_half').map(Number),
    ),
  ).toBeLessThan(1e-5);
  expect(
    farthest(
      sizes.map(([, depth]) => depth),
      column('epsilon').map(Number),
    ),
  ).toBeLessThan(1e-5);
  if (format === 'prmtop') expect(farthest(structure.radii, column('r_topology').map(Number))).toBeLessThan(1e-6);
});

describe('energies', () => {
  async function compareWithOpenMm(topology: Topology, positions: Float64Array, files: string[]) {
    const input = JSON.stringify([...positions]);
    const output = execFileSync('/usr/bin/python3', [projectPath('bench/topology-openmm.py'), ...files], { input });
    const e = await gasEnergies(topology, positions);
    const actual = {
      ...e,
      stretch: e.bond + (e.ureyBradley ?? 0),
      cosine: e.torsion + e.improperTorsion,
      nonbonded: e.vdw + e.vdw14 + e.electrostatic + e.electrostatic14,
    };
    const expected = JSON.parse(String(output));
    expectEnergies(actual, expected, 1e-3);
  }

  it('of a prmtop are those of OpenMM', async () => {
    const name = 'amber_fabi_netcdf/FtuFabI.NAD.TCL.parm7';
    await compareWithOpenMm(await load(name), await frameOf(name.replace('parm7', 'nc'), 4143), [pathOf(name)]);
  });

  it('of a psf are those of OpenMM', async () => {
    const topology = await load(AVIDIN.psf, AVIDIN.solute);
    expect(selectAtoms(topology.structure, '::LIG').filter(Boolean)).toHaveLength(31);
    // OpenMM cannot strip a psf. The written one has all angles and dihedrals, of which the original lacks a few.
    const solute = join(folder, 'solute.psf');
    writeFileSync(solute, psfOf(topology));
    const positions = (await frameOf(AVIDIN.dcd, AVIDIN.atoms)).slice(0, 3 * AVIDIN.solute);
    const written = takeFirst(await readTopologyFile(solute, { parameters: TOPPAR }));
    await compareWithOpenMm(written, positions, [solute, ...TOPPAR]);
  });

  it('of the oestrogen receptor are the published ones', async () => {
    const topology = await load('amber_er_raloxifene/com.prmtop');
    const [a, b] = await Promise.all(
      [0, 1].map(async (frame) => gasEnergies(topology, await frameOf('amber_er_raloxifene/com.mdcrd', 3941, frame))),
    );
    const mean = (name: string) => (a[name] + b[name]) / 2;
    const actual = {
      ...{ BOND: mean('bond'), ANGLE: mean('angle'), DIHED: mean('torsion') + mean('improperTorsion') },
      ...{ '1-4 VDW': mean('vdw14'), '1-4 EEL': (mean('electrostatic14') * 18.2223 ** 2) / COULOMB },
    };
    const table = textOf('amber_er_raloxifene/published/stability/FINAL_RESULTS_MMPBSA1.dat');
    const published = Object.keys(actual).map((name) => [
      name,
      Number(new RegExp(`^${name} +(\\S+)`, 'm').exec(table)[1]),
    ]);
    expectEnergies(actual, Object.fromEntries(published), 0.01);
  });
});

describe('mutants', () => {
  it.each([
    ['amber_er_raloxifene', 'com.prmtop', 'com.mutant.prmtop', 'com.mdcrd', 3941],
    ['amber_tripeptides_multitraj', 'complex.prmtop', 'complex_mutant.prmtop', 'complex_solvated.mdcrd', 1504],
  ])('of %s are those that LEaP builds', async (system, wildName, mutantName, trajectory, atoms) => {
    const [wild, leap] = await Promise.all([wildName, mutantName].map((name) => load(`${system}/${name}`)));
    const residue = differingResidue(wild, leap);
    const given = mutate(wild, residue, 'ALA', leap);
    const positions = given.place(await frameOf(`${system}/${trajectory}`, atoms));
    const expected = await gasEnergies(leap, positions);
    for (const start of [wild, withoutDonors(wild, 'ALA')]) {
      const { topology, sources } = mutate(start, residue, 'ALA');
      expect(sources).toEqual(given.sources);
      expect(topology.structure.atoms.names).toEqual(leap.structure.atoms.names);
      expect([topology.structure.radii, topology.screens]).toEqual([leap.structure.radii, leap.screens]);
      expectEnergies(await gasEnergies(topology, positions), expected, 1e-5);
    }
  });

  it('lie where MMPBSA.py puts them', async () => {
    const [wild, leap] = await Promise.all(
      ['com', 'com.mutant'].map((name) => load(`amber_er_raloxifene/${name}.prmtop`)),
    );
    const placed = mutate(wild, differingResidue(wild, leap), 'ALA').place(
      await frameOf('amber_er_raloxifene/com.mdcrd', 3941),
    );
    const published = await frameOf('amber_er_raloxifene/published/alanine/mutant_complex.mdcrd', 3939);
    // The published frame is shifted, and both are rounded to 0.001 Å.
    const shifted = placed.map((value, at) => value - placed[at % 3] + published[at % 3]);
    expect(farthest(shifted, published)).toBeLessThan(0.0025);
  });

  it.each(['ALA', 'GLY'] as const)('to %s have the terms that CHARMM gives their types', async (to) => {
    const whole = await load(AVIDIN.psf, AVIDIN.solute);
    const keep = selectAtoms(whole.structure, ':1-24,118-123');
    const wild = subsetTopology(whole, keep);
    const positions = (await frameOf(AVIDIN.dcd, AVIDIN.atoms)).filter((_, at) => keep[Math.floor(at / 3)]);
    const parameters = [{ name: 'protein', content: readFileSync(TOPPAR[0]) }];
    const { names, count } = wild.structure.residues;
    const residues = [...names.keys()].filter(
      (at) => (names.indexOf(names[at]) === at || at === count - 1) && !whyNotMutable(wild, at, to),
    );
    expect(residues.length).toBeGreaterThan(10);
    for (const residue of residues) {
      const { topology, place } = mutate(wild, residue, to);
      const expected = await gasEnergies(takeFirst(readTopology(psfOf(topology), { parameters })), place(positions));
      // No glycine begins a chain here, so that mutant keeps the wild type's torsions about its ammonium group.
      const { torsion, ...others } = expected;
      const copied = to === 'GLY' && residue === 0 ? others : expected;
      expectEnergies(await gasEnergies(topology, place(positions)), copied, 1e-6);
      const fromTables = mutate(withoutDonors(wild, to), residue, to).topology;
      expect(fromTables.structure.atoms.types).toEqual(topology.structure.atoms.types);
      const { vdw, electrostatic } = expected;
      expectEnergies(await gasEnergies(fromTables, place(positions)), { vdw, electrostatic }, 1e-6);
    }
  });
});
