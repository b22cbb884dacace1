// OpenMM's AMOEBA parameters as the keywords and records of src/formats/tinker/, in Tinker's units.
import type { Source } from './amoeba-source.js';

const KJ = 4.184;
const DEGREE = Math.PI / 180;
/** In nm, as the source's converter has it. */
const BOHR = 0.052917720859;

const ATOMIC_NUMBERS: Readonly<Record<string, number>> = {
  ...{ H: 1, LI: 3, BE: 4, C: 6, N: 7, O: 8, F: 9, NA: 11, MG: 12, P: 15, S: 16, CL: 17 },
  ...{ K: 19, CA: 20, ZN: 30, BR: 35, RB: 37, I: 53, CS: 55 },
};

export function amoebaKeywords(source: Source): Record<string, string> {
  const [bond, angle, bend, vdw, multipole] = ['Bond', 'Angle', 'OutOfPlaneBend', 'Vdw', 'Multipole'].map((name) =>
    source.first(`Amoeba${name}Force`),
  );
  const copied = (force: Source, names: string[]) => names.map((name) => [name, force.text(name)]);
  const orders = (name: string) => ['cubic', 'quartic', 'pentic', 'sextic'].map((order) => `${name}-${order}`);
  const scales = ['direct', 'mutual', 'mpole', 'polar'].flatMap((name) =>
    [11, 12, 13, 14, 15].map((pair) => [`${name}-${pair}-scale`, multipole.text(`${name}${pair}Scale`)]),
  );
  return Object.fromEntries([
    ['bond-cubic', String(bond.number('bond-cubic') / 10)],
    ['bond-quartic', String(bond.number('bond-quartic') / 100)],
    ...copied(angle, orders('angle')),
    ['opbendtype', bend.text('type')],
    ...copied(bend, orders('opbend')),
    ['torsionunit', '0.5'],
    ['vdwtype', vdw.text('type')],
    ...copied(vdw, ['radiusrule', 'radiustype', 'radiussize', 'epsilonrule']),
    ...copied(vdw, ['vdw-13-scale', 'vdw-14-scale', 'vdw-15-scale']),
    ...scales.filter(([, value]) => value !== ''),
    ['polar-14-intra', multipole.text('polar14Intra')],
  ]);
}

function bondedRecords(source: Source) {
  const items = (force: string, tag: string) => source.first(`${force}Force`).all(tag);
  const byClass = (list: Source[], valuesOf: (item: Source) => number[]) =>
    list.map((item) => [...item.series('class'), ...valuesOf(item)]);
  const scaled = (prefix: string, unit: number) => (item: Source) => item.series(prefix).map((value) => value / unit);
  const stretch = (length: string) => (item: Source) => [item.number('k') / (100 * KJ), 10 * item.number(length)];
  const bending = (item: Source) => item.number('k') / (KJ * DEGREE ** 2);
  const angles = (inPlane: string) =>
    byClass(
      items('AmoebaAngle', 'Angle').filter((item) => item.text('inPlane') === inPlane),
      (item) => [bending(item), ...item.series('angle')],
    );
  const cosines = (item: Source) =>
    item
      .series('k')
      .flatMap((k, n) => [k / (0.5 * KJ), item.series('phase')[n] / DEGREE, item.series('periodicity')[n]]);
  const grids = items('AmoebaTorsionTorsion', 'TorsionTorsionGrid').map((grid) =>
    grid.all('Grid').flatMap((point) => [...point.series('angle'), point.number('f') / KJ]),
  );
  return {
    bond: byClass(items('AmoebaBond', 'Bond'), stretch('length')),
    angle: angles('False'),
    anglep: angles('True'),
    anglef: [],
    strbnd: byClass(items('AmoebaStretchBend', 'StretchBend'), scaled('k', 10 * KJ * DEGREE)),
    ureybrad: byClass(items('AmoebaUreyBradley', 'UreyBradley'), stretch('d')),
    opbend: byClass(items('AmoebaOutOfPlaneBend', 'Angle'), (item) => [bending(item)]),
    torsion: byClass(items('PeriodicTorsion', 'Proper'), cosines),
    pitors: byClass(items('AmoebaPiTorsion', 'PiTorsion'), (item) => [item.number('k') / KJ]),
    strtors: byClass(items('AmoebaStretchTorsion', 'Torsion'), scaled('v', 10 * KJ)),
    angtors: byClass(items('AmoebaAngleTorsion', 'Torsion'), scaled('v', KJ)),
    tortors: byClass(items('AmoebaTorsionTorsion', 'TorsionTorsion'), (item) => [
      ...[item.number('nx'), item.number('ny')],
      ...grids[item.number('grid')],
    ]),
  };
}

export function amoebaRecords(source: Source): Record<string, number[][]> {
  const records = (tag: string, valuesOf: (item: Source) => number[]) => source.all(tag).map(valuesOf);
  const well = (item: Source) => [10 * item.number('sigma'), item.number('epsilon') / KJ];
  return {
    atom: records('Type', (item) => [
      ...[item.number('name'), item.number('class')],
      ...[ATOMIC_NUMBERS[item.text('element').toUpperCase()], item.number('mass')],
    ]),
    ...bondedRecords(source),
    vdw: records('Vdw', (item) => [item.number('class'), ...well(item), item.number('reduction') % 1]),
    vdwpair: records('Pair', (item) => [...item.series('class'), ...well(item)]),
    multipole: records('Multipole', (item) => [
      ...['type', 'kz', 'kx', 'ky', 'c0'].map((name) => item.number(name)),
      ...item.series('d').map((value) => value / BOHR),
      ...item.series('q').map((value) => (3 * value) / BOHR ** 2),
    ]),
    polarize: records('Polarize', (item) => [
      ...[item.number('type'), 1000 * item.number('polarizability'), item.number('thole')],
      ...item.series('pgrp'),
    ]),
    polpair: [],
  };
}
