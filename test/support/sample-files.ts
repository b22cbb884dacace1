import { pdbAtom } from './structures.js';

/** The same made-up fragment in each format: a serine with two locations, a cysteine pair, zinc and water. */
export const PDB = [
  'HEADER    TEST\nREMARK   1 ATOM  lists follow\n',
  'SSBOND   1 CYS A    2    CYS A    2A                         1555   1555  2.04\n',
  'LINK         SG  CYS A   2A               ZN    ZN A 101     1555   1555  2.30\n',
  'LINK         N   SER A  -1                ZN    ZN A 101     1555   2655  2.10\n',
  'CRYST1   10.000   20.000   30.000  90.00  95.50  90.00 P 1           1\n',
  pdbAtom({ serial: 1, name: ' N', residue: 'SER', number: -1, x: -100.5, element: 'N' }),
  pdbAtom({ serial: 2, name: ' CA', residue: 'SER', number: -1, x: 2, element: 'C' }),
  pdbAtom({ serial: 3, name: ' OG', location: 'A', residue: 'SER', number: -1, x: 3, occupancy: 0.4, element: 'O' }),
  pdbAtom({ serial: 4, name: ' OG', location: 'B', residue: 'SER', number: -1, x: 4, occupancy: 0.6, element: 'O' }),
  pdbAtom({ serial: 5, name: ' SG', residue: 'CYS', number: 2, x: 5, element: 'S' }),
  pdbAtom({ serial: 6, name: ' SG', residue: 'CYS', number: 2, code: 'A', x: 6, element: 'S' }),
  'TER\n',
  pdbAtom({ record: 'HETATM', serial: 7, name: 'ZN', residue: 'ZN', number: 101, x: 7, element: 'ZN' }),
  pdbAtom({ record: 'HETATM', serial: 8, name: ' O', residue: 'HOH', number: 1001, x: 8, element: 'O' }),
  'END\n',
].join('');

const loop = (category: string, items: string) => `loop_\n${items.replace(/(\S+)\s*/g, `${category}.$1\n`)}`;

export const MMCIF = `data_TEST
_struct.title
;ATOM 1 is not an atom here,
and loop_ is no loop
;
_cell.length_a 10.000 _cell.length_b 20.000 _cell.length_c 30.000
_cell.angle_alpha 90.00 _cell.angle_beta 95.50 _cell.angle_gamma 90.00
#
${loop(
  '_struct_conn',
  `conn_type_id ptnr1_auth_asym_id ptnr1_auth_seq_id pdbx_ptnr1_PDB_ins_code ptnr1_label_atom_id ptnr1_symmetry
   ptnr2_auth_asym_id ptnr2_auth_seq_id pdbx_ptnr2_PDB_ins_code ptnr2_label_atom_id ptnr2_symmetry`,
)}disulf A 2 ? SG 1_555 A 2 A SG 1_555
metalc A 2 A SG 1_555 A 101 ? ZN 1_555
metalc A -1 ? N 1_555 A 101 ? ZN 2_655
hydrog A -1 ? N 1_555 A 1001 ? O 1_555
#
${loop(
  '_atom_site',
  `group_PDB id type_symbol label_atom_id label_alt_id label_comp_id label_asym_id label_seq_id pdbx_PDB_ins_code
   Cartn_x Cartn_y Cartn_z occupancy B_iso_or_equiv auth_seq_id auth_asym_id pdbx_PDB_model_num`,
)}ATOM 1 N N . SER A 1 ? -100.500 2.000 3.000 1.00 20.00 -1 A 1
ATOM 2 C "CA" . SER A 1 ? 2.000 2.000 3.000 1.00 20.00 -1 A 1
ATOM 3 O OG A SER A 1 ? 3.000 2.000 3.000 0.40 20.00 -1 A 1
ATOM 4 O OG B SER A 1 ? 4.000 2.000 3.000 0.60 20.00 -1 A 1
ATOM 5 S SG . CYS A 2 ? 5.000 2.000 3.000 1.00 20.00 2 A 1
ATOM 6 S SG . CYS A 3 A 6.000 2.000 3.000 1.00 20.00 2 A 1
HETATM 7 ZN ZN . ZN B . ? 7.000 2.000 3.000 1.00 20.00 101 A 1
HETATM 8 O O . HOH C . ? 8.000 2.000 3.000 1.00 20.00 1001 A 1
#
`;

export const PQR = `REMARK   1 a water molecule and an ion
ATOM      1  O   HOH A   1       0.000   0.000   0.117 -0.8340 1.7683
ATOM      2  H1  HOH A   1       0.000   0.757  -0.469  0.4170 0.0000
ATOM      3  H2  HOH A   1       0.000  -0.757  -0.469  0.4170 0.0000
HETATM    4  NA   NA B   2       3.000   0.000   0.000  1.0000 1.8680
END
`;

export const MOL2 = `# chloroformaldehyde
@<TRIPOS>MOLECULE
formyl chloride
 4 3 1 0 0
SMALL
USER_CHARGES

@<TRIPOS>ATOM
 1 C1   0.0000  0.0000 0.0000 C.2 7 LIG7  0.4500
 2 O1   1.1800  0.0000 0.0000 O.2 7 LIG7 -0.4000
 3 CL1 -0.9800  1.4700 0.0000 Cl  7 LIG7 -0.1500
 4 H1  -0.6600 -0.8700 0.0000 H   7 LIG7  0.1000
@<TRIPOS>BOND
 1 1 2 2
 2 1 3 1
 3 4 1 1
`;

export const XYZQR = '0.000 0.000 0.000 -0.50 1.50\n1.200 0.000 0.000 0.25 1.25\n0.000 1.200 -3.000 0.25 1.25\n';

export const SAMPLES = { pdb: PDB, mmcif: MMCIF, pqr: PQR, mol2: MOL2, xyzqr: XYZQR };
