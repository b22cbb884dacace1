import type { Psf } from '../../formats/charmm/read-psf.js';
import type { BondedParameters, Column } from '../bonded/parameters.js';
import { cmapGrid } from '../topology/cmap.js';
import { renumberRows } from '../topology/term-rows.js';
import type { ParameterLookup } from './parameter-lookup.js';

const DEGREE = Math.PI / 180;

class SpringRows {
  readonly columns = { atoms: [] as number[], stiffness: [] as number[], ideal: [] as number[] };

  add(atoms: readonly number[], stiffness: number, ideal: number): void {
    this.columns.atoms.push(...atoms);
    this.columns.stiffness.push(stiffness);
    this.columns.ideal.push(ideal);
  }
}

class CosineRows {
  readonly columns = {
    atoms: [] as number[],
    amplitude: [] as number[],
    periodicity: [] as number[],
    phase: [] as number[],
  };

  /** A line of periodicity 0 is harmonic, and goes to `springs`. */
  add(atoms: readonly number[], lines: readonly number[][], springs: SpringRows): void {
    for (const [amplitude, periodicity, phase] of lines) {
      if (periodicity === 0) springs.add(atoms, amplitude, phase * DEGREE);
      else {
        this.columns.atoms.push(...atoms);
        this.columns.amplitude.push(amplitude);
        this.columns.periodicity.push(Math.abs(periodicity));
        this.columns.phase.push(phase * DEGREE);
      }
    }
  }
}

/** The bonded terms among the atoms that have a new index. */
export function psfBonded(psf: Psf, newIndices: Int32Array, lookup: ParameterLookup): BondedParameters {
  const terms = (list: Column, width: number) => {
    const atoms = Array.from(renumberRows({ atoms: list }, width, newIndices).atoms);
    return Array.from({ length: atoms.length / width }, (_, row) => atoms.slice(row * width, (row + 1) * width));
  };
  const [bond, angle, ureyBradley, harmonic] = [0, 1, 2, 3].map(() => new SpringRows());
  const [torsion, improper] = [new CosineRows(), new CosineRows()];
  for (const atoms of terms(psf.bonds, 2)) {
    const [[stiffness, ideal]] = lookup.require('bond', atoms);
    bond.add(atoms, stiffness, ideal);
  }
  for (const atoms of terms(psf.angles, 3)) {
    const [[stiffness, ideal, endStiffness, endDistance]] = lookup.require('angle', atoms);
    angle.add(atoms, stiffness, ideal * DEGREE);
    if (endStiffness) ureyBradley.add([atoms[0], atoms[2]], endStiffness, endDistance);
  }
  // X-PLOR lists a dihedral once for each of its cosines.
  const dihedrals = new Map(terms(psf.dihedrals, 4).map((atoms) => [atoms.join(), atoms]));
  for (const atoms of dihedrals.values()) torsion.add(atoms, lookup.require('dihedral', atoms), harmonic);
  for (const atoms of terms(psf.impropers, 4)) improper.add(atoms, lookup.require('improper', atoms), harmonic);
  const crossTerms = terms(psf.crossTerms, 5);
  const maps = crossTerms.map((atoms) => lookup.require('cmap', [...atoms.slice(0, 4), ...atoms.slice(1)]));
  const distinct = [...new Set(maps)];
  return {
    bond: bond.columns,
    angle: angle.columns,
    ureyBradley: ureyBradley.columns,
    torsion: torsion.columns,
    improperTorsion: improper.columns,
    harmonicImproper: harmonic.columns,
    torsionTorsion: {
      atoms: crossTerms.flat(),
      grid: maps.map((map) => distinct.indexOf(map)),
      chiralAtom: maps.map(() => -1),
      grids: distinct.map(([values]) => cmapGrid(values.slice(1))),
    },
  };
}
