// The terms that depend on one torsion.
import type { BondedParameters } from '../bonded/parameters.js';
import { DEGREE } from '../geometry.js';
import { angleOf, bondOf } from './ideal-geometry.js';
import { Columns, cosineColumns, type Row } from './rows.js';
import type { Rules } from './rules.js';
import type { TypedMolecule, Values } from './typed-molecule.js';

/** Triples of amplitude, phase and periodicity. Class 0 at an end matches all. */
function seriesOf(molecule: TypedMolecule, atoms: Row): Values {
  const classes = molecule.classesOf(atoms);
  const found =
    molecule.findRow('torsion', classes) ??
    molecule.findRow('torsion', classes.with(3, 0)) ??
    molecule.findRow('torsion', classes.with(0, 0)) ??
    molecule.findRow('torsion', classes.with(0, 0).with(3, 0));
  if (!found) molecule.noteMissingRow('torsion', atoms);
  return found?.values ?? [];
}

export function assignTorsions(molecule: TypedMolecule, rules: Rules, torsions: readonly Row[]): BondedParameters {
  const cosines = cosineColumns();
  for (const atoms of torsions) {
    const series = seriesOf(molecule, atoms);
    for (let at = 0; at < series.length; at += 3) {
      const amplitude = rules.units.torsion * series[at];
      if (amplitude !== 0)
        cosines.add(atoms, { amplitude, phase: series[at + 1] * DEGREE, periodicity: series[at + 2] });
    }
  }
  return { torsion: cosines.columns };
}

export function assignPiTorsions(molecule: TypedMolecule, rules: Rules, bonds: readonly Row[]): BondedParameters {
  const terms = new Columns(['amplitude']);
  for (const bond of bonds) {
    if (bond.some((atom) => molecule.neighbors[atom].length !== 3)) continue;
    const values = molecule.findRow('pitors', molecule.classesOf(bond))?.values;
    const [before, after] = bond.map((atom) => molecule.neighbors[atom].filter((other) => !bond.includes(other)));
    if (values) terms.add([...before, ...bond, ...after], { amplitude: rules.units.piTorsion * values[0] });
  }
  return { piTorsion: terms.columns };
}

/** The torsion's own phase for a periodicity; where it has none, 0 for odd and 180° for even ones. */
function phaseOf(series: Values, periodicity: number): number {
  for (let at = 0; at < series.length; at += 3) if (series[at + 2] === periodicity) return series[at + 1] * DEGREE;
  return periodicity % 2 === 0 ? Math.PI : 0;
}

const COUPLINGS = {
  stretchTorsion: { kind: 'strtors', width: 2, springOf: bondOf },
  angleTorsion: { kind: 'angtors', width: 3, springOf: angleOf },
} as const;

/** A record gives the amplitudes of periodicities 1 to 3 for each bond, or each angle, along the torsion. */
export const assignCoupling =
  (name: keyof typeof COUPLINGS) =>
  (molecule: TypedMolecule, rules: Rules, torsions: readonly Row[]): BondedParameters => {
    const { kind, width, springOf } = COUPLINGS[name];
    const centers = new Set(molecule.records[kind].flatMap((record) => record.slice(1, 3)));
    const terms = new Columns(['amplitude', 'periodicity', 'phase', 'part', 'ideal']);
    for (const row of torsions) {
      const found = centers.has(molecule.classes[row[1]]) && molecule.findRow(kind, molecule.classesOf(row));
      if (!found) continue;
      const atoms = found.reversed ? row.toReversed() : row;
      for (const [index, value] of found.values.entries()) {
        if (value === 0) continue;
        const [part, periodicity] = [Math.floor(index / 3), (index % 3) + 1];
        const phase = phaseOf(seriesOf(molecule, atoms), periodicity);
        const { ideal } = springOf(molecule, atoms.slice(part, part + width));
        terms.add(atoms, { amplitude: rules.units[name] * value, periodicity, phase, part, ideal });
      }
    }
    return { [name]: terms.columns };
  };
