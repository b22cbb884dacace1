import '../../src/index-node.js';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readTopology } from '../../src/forcefield/topology/read-topology.js';
import { COULOMB } from '../../src/molecule/units.js';
import { readTopologyFile } from '../../src/node/topology-files.js';
import { gasEnergies, psfText, takeFirst } from '../support/topologies.js';

/** A chain of five atoms at right angles, whose torsions are 90° and 180°, and an ion without parameters. */
const POSITIONS = [1, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2, 2, 0, 2, 4];
const PSF = psfText({
  atoms: [
    ...['H1 HA 0.3 1.008', 'C1 CT -0.1 12.011', 'C2 CT 0.2 12.011', 'C3 CT -0.5 12.011', 'O1 OX 0.1 15.999'].map(
      (atom) => `LIG 7A MOL ${atom}`,
    ),
    'ION 1 SOD SOD SOD 1.0 22.99',
  ],
  bonds: [0, 1, 2, 3].map((atom) => [atom, atom + 1]),
  impropers: [[0, 1, 2, 3]],
  crossTerms: [[0, 1, 2, 3, 4]],
});

const PRM = `* title
*
ATOMS
MASS 11 HA 1.008
MASS 12 CT 12.011
BONDS
CT HA 300 1.1 ! in either direction
ct ct 10 1.5
CT OX 20 1.5
ANGLES
HA CT CT 40 100 5 2
CT CT CT 0 90
CT CT OX 0 90
DIHEDRALS
X CT CT X 0.9 2 0
HA CT CT CT 0.7 1 0
HA CT CT CT 0.2 2 180
IMPROPER
HA X X CT 8 0 0
CMAP
HA CT CT CT CT CT CT OX 4
0 1 2 1  3 5 6 7
8 9 1 2  3 4 5 6
NONBONDED nbxmod 5 atom cdiel -
  cutnb 14.0 e14fac 0.5
HA 0 -0.02 1.3
CT 0 -0.08 2.0 0 -0.01 1.9
OX 0 -0.12 1.7
END
`;
const STREAM = `read rtf card append
RESI MOL 0
BOND C1 C2
END
read param card flex append
BONDS
CT OX 40 1.5
NBFIX
HA OX -0.3 3.5
END
RETURN
`;

const read = (psf: string, files: string[], count = 5) => {
  const parameters = files.map((content, at) => ({ name: `file${at + 1}`, content }));
  return takeFirst(readTopology(psf, { name: 'a.psf', parameters }), count);
};
const lennardJones = (depth: number, size: number, square: number) =>
  depth * ((size ** 2 / square) ** 6 - 2 * (size ** 2 / square) ** 3);

describe('a psf', () => {
  test('gives each term from its parameter file', async () => {
    const expected = {
      bond: 300 * 0.1 ** 2 + (10 + 10 + 20) * 0.5 ** 2,
      angle: 40 * (Math.PI / 18) ** 2,
      ureyBradley: 5 * (Math.sqrt(5) - 2) ** 2,
      torsion: 0.7 + 2 * 0.2 + 2 * 0.9,
      harmonicImproper: 8 * (Math.PI / 2) ** 2,
      torsionTorsion: 3,
      vdw: lennardJones(Math.sqrt(0.02 * 0.12), 3, 21),
      vdw14: lennardJones(Math.sqrt(0.02 * 0.01), 3.2, 9) + lennardJones(Math.sqrt(0.01 * 0.12), 3.6, 20),
      electrostatic: (COULOMB * 0.03) / Math.sqrt(21),
      electrostatic14: 0.5 * COULOMB * (-0.15 / 3 - 0.01 / Math.sqrt(20)),
    };
    const energies = await gasEnergies(read(PSF, [PRM]), POSITIONS);
    for (const [name, value] of Object.entries(expected)) expect(energies[name], name).toBeCloseTo(value, 8);
  });

  test('takes the later file, and says so', async () => {
    const topology = read(PSF, [PRM, STREAM]);
    const { bond, vdw } = await gasEnergies(topology, POSITIONS);
    expect(bond).toBeCloseTo(18, 8);
    expect(vdw).toBeCloseTo(lennardJones(0.3, 3.5, 21), 8);
    expect(topology.structure.warnings).toEqual(['file2 overrides file1, as in the bond CT OX']);
  });

  test('may number its types', () => {
    const numbered = PSF.replaceAll(' HA ', ' 11 ').replaceAll(' CT ', ' 12 ');
    expect(read(numbered, [PRM])).toEqual(read(PSF, [PRM]));
  });

  test("finds CHARMM-GUI's toppar, and reads stream files last", async () => {
    const folder = mkdtempSync(join(tmpdir(), 'psf-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const name of ['toppar', 'namd']) mkdirSync(join(folder, name));
    const files = { 'namd/a.psf': PSF, 'toppar/a.str': STREAM, 'toppar/z.prm': PRM };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    expect(takeFirst(await readTopologyFile(join(folder, 'namd/a.psf')), 5).bonded).toEqual(
      read(PSF, [PRM, STREAM]).bonded,
    );
  });

  test.each([
    [() => read(PSF, []), /a psf needs its prm and str files/],
    [() => read(PSF, [PRM], 6), /a.psf, line \d+: no parameter file has the nonbonded entry SOD/],
    [() => read(PSF, [PRM.replace('20 1.5', '20')]), /file1, line 9: the bond CT OX has 1 numbers instead of 2/],
    [() => read(PSF, [PRM.replace('nbxmod 5', 'nbxmod 3')]), /only NBXMOD 5/],
    [() => read(PSF.replace('XPLOR', 'DRUDE'), [PRM]), /Drude/],
    [() => read(PSF.replace('4 !NBOND', '5 !NBOND'), [PRM]), /!NBOND has fewer entries/],
    [() => read(PSF.slice(0, PSF.indexOf('2 !NPHI')), [PRM]), /no !NPHI section/],
  ])('is refused with the cause (%#)', (attempt, message) => expect(attempt).toThrow(message));
});
