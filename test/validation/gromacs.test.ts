import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assignRadii } from '../../src/forcefield/assign-radii.js';
import { subsetTopology } from '../../src/forcefield/topology/subset-topology.js';
import { readIndex, selectGroup } from '../../src/formats/gromacs/read-index.js';
import { bytesSource } from '../../src/formats/trajectory/bytes-source.js';
import { openTrajectory } from '../../src/formats/trajectory/open-trajectory.js';
import { findElement } from '../../src/molecule/elements.js';
import { COULOMB } from '../../src/molecule/units.js';
import { readGromacs, vacuumEnergies } from '../support/gromacs.js';
import { referencePath } from '../support/reference-data.js';

const { cases } = JSON.parse(readFileSync(referencePath('mmpbsa/references.json'), 'utf8'));
const WITH_TOP = ['gmx_protein_ligand', 'gmx_protein_peptide', 'gmx_protein_dna'];
const FILES = [
  ...WITH_TOP.flatMap((name) => ['topol.top', 'com.tpr'].map((file) => [name, file])),
  ['gmx_hiv_protease', '1EBZ.tpr'],
];

/** The complex of a case in its first frame. */
async function load(name: string, topologyName: string) {
  const path = (file: string) => referencePath(`mmpbsa/${name}/${file}`);
  const [indexName, frames] = WITH_TOP.includes(name) ? ['index.ndx', 'com_traj.xtc'] : ['1EBZ.ndx', '1EBZ.xtc'];
  const file = readGromacs(path(topologyName));
  const index = readIndex(readFileSync(path(indexName)), indexName);
  const [receptor, ligand] = [cases[name].receptor, cases[name].ligand].map((group) =>
    selectGroup(index, group.split(' ').at(-1), file.structure.atoms.count),
  );
  const keep = receptor.map((flag, atom) => flag | ligand[atom]);
  const topology = file.take(keep);
  const atomCount = [keep.length, topology.masses.length];
  const trajectory = await openTrajectory(bytesSource(frames, readFileSync(path(frames))), { atomCount });
  const positions = (await trajectory.read(0)).positions.filter((_, at) => keep[Math.floor(at / 3)]);
  const [header, ...rows] = readFileSync(path('atoms.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const column = (title: string) => rows.map((row) => row[header.indexOf(title)]);
  return { topology, positions, column, inLigand: ligand.filter((_, atom) => keep[atom]) };
}

const largestGap = (actual: ArrayLike<number>, expected: string[]) =>
  Math.max(...expected.map((value, atom) => Math.abs(actual[atom] - Number(value))));

describe.each(FILES)('%s/%s', (name, file) => {
  it('has the atoms that ParmEd lists', async () => {
    const { topology, positions, column } = await load(name, file);
    const { structure, nonbonded } = topology;
    const { atoms, residues } = structure;
    expect(atoms.elements.map((symbol) => String(findElement(symbol)?.atomicNumber))).toEqual(column('element_z'));
    expect(Array.from(atoms.residues, (residue) => String(residue + 1))).toEqual(column('resnum'));
    if (WITH_TOP.includes(name))
      expect(Array.from(atoms.residues, (at) => residues.names[at])).toEqual(column('resname'));
    expect(largestGap(structure.charges, column('charge'))).toBeLessThan(1e-5);
    const stride = Math.sqrt(nonbonded.repulsion.length) + 1;
    const own = Array.from(nonbonded.classOf, (at) => [
      nonbonded.repulsion[stride * at],
      nonbonded.dispersion[stride * at],
    ]);
    const depths = own.map(([a, b]) => (a ? (b * b) / (4 * a) : 0));
    const radii = own.map(([a, b], atom) => (a ? ((2 * a) / b) ** (1 / 6) / 2 : Number(column('rmin_half')[atom])));
    expect(largestGap(depths, column('epsilon'))).toBeLessThan(1e-5);
    expect(largestGap(radii, column('rmin_half'))).toBeLessThan(1e-4);
    for (const set of ['bondi', 'mbondi', 'mbondi2', 'mbondi3'] as const) {
      // ParmEd goes by names, and misses the carboxylate that GROMACS calls OC1 and OC2.
      const expected = column(`r_${set}`).map((radius, at) =>
        set === 'mbondi3' && /^OC[12]$/.test(atoms.names[at]) ? '1.4' : radius,
      );
      expect(largestGap(assignRadii({ ...structure, positions }, set), expected), set).toBeLessThan(1e-6);
    }
  });

  it("gives OpenMM's energies between the partners", async () => {
    const { topology, positions, inLigand } = await load(name, file);
    const part = (keep: Uint8Array) =>
      vacuumEnergies(
        subsetTopology(topology, keep),
        positions.filter((_, at) => keep[Math.floor(at / 3)]),
      );
    const complex = await vacuumEnergies(topology, positions);
    const [ligand, receptor] = [await part(inLigand), await part(inLigand.map((flag) => 1 - flag))];
    const delta = (term: string) => complex[term] - receptor[term] - ligand[term];
    expect(delta('vdw')).toBeCloseTo(cases[name].computed.openmm.delta_vdw[0], 3);
    expect(delta('electrostatic')).toBeCloseTo(cases[name].computed.openmm.delta_elec[0], 3);
  });
});

it('gives the terms that gmx_MMPBSA published', async () => {
  const { topology, positions } = await load('gmx_protein_ligand', 'topol.top');
  const energies = await vacuumEnergies(topology, positions);
  const amberCoulomb = 18.2223 ** 2 / COULOMB;
  const terms = {
    BOND: energies.bond,
    ANGLE: energies.angle,
    DIHED: energies.torsion + energies.improperTorsion,
    VDWAALS: energies.vdw,
    EEL: energies.electrostatic * amberCoulomb,
    '1-4 VDW': energies.vdw14,
    '1-4 EEL': energies.electrostatic14 * amberCoulomb,
  };
  const published = cases.gmx_protein_ligand.published.gb.complex;
  console.log(
    Object.entries(terms)
      .map(([term, energy]) => `${term} ${(energy - published[term][0]).toFixed(4)}`)
      .join(', '),
  );
  for (const [term, energy] of Object.entries(terms)) expect(energy, term).toBeCloseTo(published[term][0], 3);
});

it.each(WITH_TOP)('%s: the tpr agrees with the top', async (name) => {
  const [top, tpr] = [await load(name, 'topol.top'), await load(name, 'com.tpr')];
  expect(tpr.topology.structure.atoms).toEqual(top.topology.structure.atoms);
  expect(tpr.topology.structure.residues).toEqual(top.topology.structure.residues);
  expect(tpr.topology.structure.bonds.toSorted()).toEqual(top.topology.structure.bonds.toSorted());
  // grompp has turned the bonds to hydrogen into constraints.
  const { bonded, structure } = top.topology;
  const toHydrogen = (bond: number) =>
    [0, 1].some((end) => structure.atoms.elements[bonded.bond.atoms[2 * bond + end]] === 'H');
  const bond = { ...bonded.bond, stiffness: Array.from(bonded.bond.stiffness, (k, row) => (toHydrogen(row) ? 0 : k)) };
  const expected = await vacuumEnergies({ ...top.topology, bonded: { ...bonded, bond } }, top.positions);
  const actual = await vacuumEnergies(tpr.topology, top.positions);
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const term of Object.keys(expected)) expect(actual[term], term).toBeCloseTo(expected[term], 2);
});
