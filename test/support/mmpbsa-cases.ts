// The complexes of the outside reference data, as input for `mmpbsa`.
import { readFileSync } from 'node:fs';
import { bytesSource, mmpbsa } from '../../src/index.js';
import { readTopologyFile } from '../../src/node/topology-files.js';
import { referencePath } from './reference-data.js';

const gromacs = {
  topology: 'com.tpr',
  trajectory: 'com_traj.xtc',
  index: 'index.ndx',
  receptor: '3',
  ligand: '4',
};

export const CASES = {
  amber_er_raloxifene: { topology: 'com.prmtop', trajectory: 'com.mdcrd', receptor: ':1-240', ligand: ':241' },
  amber_tripeptides_multitraj: {
    ...{ topology: 'complex_solvated.prmtop', trajectory: 'complex_solvated.mdcrd' },
    ...{ receptor: ':4-6', ligand: ':1-3' },
  },
  amber_ras_raf: {
    ...{ topology: 'ras-raf_complex.prmtop', trajectory: 'prod_complex.mdcrd' },
    ...{ receptor: ':1-166', ligand: ':167-242' },
  },
  amber_fabi_netcdf: {
    ...{ topology: 'FtuFabI.NAD.TCL.parm7', trajectory: 'FtuFabI.NAD.TCL.nc' },
    ...{ receptor: ':1-269', ligand: ':270' },
  },
  gmx_protein_ligand: gromacs,
  gmx_protein_peptide: { ...gromacs, topology: 'topol.top' },
  gmx_protein_dna: gromacs,
  gmx_hiv_protease: { topology: '1EBZ.tpr', trajectory: '1EBZ.xtc', index: '1EBZ.ndx', receptor: '1', ligand: '13' },
  charmm_avidin_biotin: { topology: 'com.psf', trajectory: 'com.dcd', receptor: '::PRO', ligand: '::LIG' },
  membrane_channel_ligand: { topology: 'com.prmtop', trajectory: 'com_traj.nc', receptor: ':1-492', ligand: ':493' },
};

export const casePath = (name, file) => referencePath(`mmpbsa/${name}/${file}`);
export const caseText = (name, file) => ({ name: file, text: readFileSync(casePath(name, file), 'utf8') });
export const caseReferences = (name) =>
  JSON.parse(readFileSync(referencePath('mmpbsa/references.json'), 'utf8')).cases[name];

export const caseSimulation = async (name, topology, trajectory) => ({
  topology: await readTopologyFile(casePath(name, topology)),
  trajectories: trajectory ? [bytesSource(trajectory, readFileSync(casePath(name, trajectory)))] : [],
});

/** `files` replaces the case's usual ones, and may name an `input` file. */
export async function openCase(name, files = {}) {
  const { topology, trajectory, index, input, receptor, ligand } = { ...CASES[name], ...files };
  return {
    input: {
      ...(await caseSimulation(name, topology, trajectory)),
      index: index && caseText(name, index),
      input: input && caseText(name, input),
    },
    partners: { receptor, ligand },
  };
}

export const GB_MODELS = { 1: 'hct', 2: 'obc1', 5: 'obc2', 7: 'gbn', 8: 'gbn2' };

export async function runCase(name, options, files = {}) {
  const { input, partners } = await openCase(name, files);
  return mmpbsa(input, { ...partners, ...options });
}
