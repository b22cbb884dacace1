// The terms over two and three bonded atoms.
import type { BondedParameters } from '../bonded/parameters.js';
import { angleOf, bondOf } from './ideal-geometry.js';
import { Columns, cosineColumns, type Row, springColumns } from './rows.js';
import type { Rules } from './rules.js';
import type { TypedMolecule } from './typed-molecule.js';

/** The neighbour of a three-bonded vertex that is not in the angle. */
const fourthAtom = ({ neighbors }: TypedMolecule, [a, b, c]: Row) =>
  neighbors[b].filter((atom) => atom !== a && atom !== c)[0];

export function assignBonds(molecule: TypedMolecule, rules: Rules, bonds: readonly Row[]): BondedParameters {
  const springs = springColumns();
  for (const atoms of bonds) {
    const { stiffness, ideal } = bondOf(molecule, atoms);
    springs.add(atoms, { stiffness: rules.units.bond * stiffness, ideal });
  }
  return { bond: { ...springs.columns, anharmonic: rules.anharmonic.bond } };
}

export function assignAngles(molecule: TypedMolecule, rules: Rules, angles: readonly Row[]): BondedParameters {
  const [plain, inPlane, fourier] = [springColumns(), springColumns(), cosineColumns()];
  for (const atoms of angles) {
    const angle = angleOf(molecule, atoms);
    const { ideal } = angle;
    const stiffness = rules.units.angle * angle.stiffness;
    if (angle.form === 'fourier') {
      const { periodicity } = angle;
      fourier.add(atoms, { amplitude: (2 * stiffness) / periodicity ** 2, periodicity, phase: ideal });
    } else if (angle.form === 'inPlane') inPlane.add([...atoms, fourthAtom(molecule, atoms)], { stiffness, ideal });
    else if (ideal === Math.PI) fourier.add(atoms, { amplitude: 2 * stiffness, periodicity: 1, phase: 0 });
    else plain.add(atoms, { stiffness, ideal });
  }
  const anharmonic = rules.anharmonic.angle;
  return {
    angle: { ...plain.columns, anharmonic },
    inPlaneAngle: { ...inPlane.columns, anharmonic },
    fourierAngle: fourier.columns,
  };
}

export function assignStretchBends(molecule: TypedMolecule, rules: Rules, angles: readonly Row[]): BondedParameters {
  const terms = new Columns(['firstStiffness', 'secondStiffness', 'firstLength', 'secondLength', 'angle']);
  for (const atoms of angles) {
    const found = molecule.findRow('strbnd', molecule.classesOf(atoms));
    if (!found) continue;
    const [first, second] = found.reversed ? found.values.toReversed() : found.values;
    terms.add(atoms, {
      firstStiffness: rules.units.stretchBend * first,
      secondStiffness: rules.units.stretchBend * second,
      firstLength: bondOf(molecule, atoms.slice(0, 2)).ideal,
      secondLength: bondOf(molecule, atoms.slice(1)).ideal,
      angle: angleOf(molecule, atoms).ideal,
    });
  }
  return { stretchBend: terms.columns };
}

export function assignUreyBradleys(molecule: TypedMolecule, rules: Rules, angles: readonly Row[]): BondedParameters {
  const springs = springColumns();
  for (const atoms of angles) {
    const values = molecule.findRow('ureybrad', molecule.classesOf(atoms))?.values;
    if (values) springs.add([atoms[0], atoms[2]], { stiffness: rules.units.ureyBradley * values[0], ideal: values[1] });
  }
  return { ureyBradley: { ...springs.columns, anharmonic: rules.anharmonic.ureyBradley } };
}

/** A class that is the centre of any record needs one for each of its three bonds. Class 0 matches all. */
export function assignOutOfPlaneBends(molecule: TypedMolecule, rules: Rules, angles: readonly Row[]): BondedParameters {
  const centers = new Set(molecule.records.opbend.map((record) => record[1]));
  const terms = new Columns(['stiffness']);
  for (const angle of angles) {
    if (molecule.neighbors[angle[1]].length !== 3 || !centers.has(molecule.classes[angle[1]])) continue;
    const outer = fourthAtom(molecule, angle);
    const [a, b, c, d] = molecule.classesOf([...angle, outer]);
    const values =
      molecule.find('opbend', [d, b, a, c]) ??
      molecule.find('opbend', [d, b, c, a]) ??
      molecule.find('opbend', [d, b, 0, 0]) ??
      molecule.find('opbend', [0, b, 0, 0]);
    if (values) terms.add([...angle, outer], { stiffness: rules.units.outOfPlaneBend * values[0] });
    else molecule.noteMissingRow('opbend', [outer, angle[1], angle[0], angle[2]]);
  }
  return { outOfPlaneBend: { ...terms.columns, anharmonic: rules.anharmonic.outOfPlaneBend, plane: rules.plane } };
}
