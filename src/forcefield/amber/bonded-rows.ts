import { nameAtoms, soluteError } from '../../molecule/check-solute.js';
import type { Molecule } from '../../molecule/structure.js';
import type { BondedParameters } from '../bonded/parameters.js';
import { DEGREE } from '../geometry.js';
import type { Graph } from '../graph.js';
import type { AtomType } from './atom-types.js';
import { improperFinder } from './impropers.js';

type Kind = 'bonds' | 'angles' | 'torsions';

class SpringRows {
  readonly atoms: number[] = [];
  readonly stiffness: number[] = [];
  readonly ideal: number[] = [];

  add(atoms: readonly number[], values: readonly number[], unit: number): void {
    this.atoms.push(...atoms);
    this.stiffness.push(values[0]);
    this.ideal.push(values[1] * unit);
  }
}

class CosineRows {
  readonly atoms: number[] = [];
  readonly amplitude: number[] = [];
  readonly periodicity: number[] = [];
  readonly phase: number[] = [];

  add(atoms: readonly number[], cosines: readonly number[]): void {
    for (let at = 0; at < cosines.length; at += 3) {
      this.atoms.push(...atoms);
      this.amplitude.push(cosines[at]);
      this.periodicity.push(cosines[at + 1]);
      this.phase.push(cosines[at + 2] * DEGREE);
    }
  }
}

/** The values for a path of atoms read in either direction; a torsion falls back on its two middle types. */
function valuesOf(molecule: Molecule, types: readonly AtomType[], kind: Kind, path: number[]): readonly number[] {
  const { family } = types[path[0]];
  const find = (names: string[]) => family[kind][names.join(' ')] ?? family[kind][names.toReversed().join(' ')];
  const names = path.map((atom) => types[atom].name);
  const values = find(names) ?? (kind === 'torsions' ? find(['X', names[1], names[2], 'X']) : undefined);
  if (values && path.every((atom) => types[atom].family === family)) return values;
  const term = `the ${kind.slice(0, -1)} of ${nameAtoms(molecule, path)}`;
  throw soluteError(molecule, `Amber has no parameters for ${term} (types ${names.join('-')})`, path[0]);
}

/** `valuesOf`, looked up once for each sequence of types. */
function valueFinder(molecule: Molecule, types: readonly AtomType[]) {
  const keys = [...new Set(types.map(({ key }) => key))];
  const digits = types.map(({ key }) => keys.indexOf(key) + 1);
  const found = new Map<number, readonly number[]>();
  return (kind: Kind, path: number[]) => {
    let code = 0;
    for (let at = 0; at < path.length; at++) code = code * (keys.length + 1) + digits[path[at]];
    const values = found.get(code) ?? valuesOf(molecule, types, kind, path);
    found.set(code, values);
    return values;
  };
}

/** Every bond, angle and torsion of a typed molecule. As in Amber, the torsions include the improper ones. */
export function bondedRows(molecule: Molecule, graph: Graph, types: readonly AtomType[]): BondedParameters {
  const [bond, angle] = [new SpringRows(), new SpringRows()];
  const torsion = new CosineRows();
  const values = valueFinder(molecule, types);
  const improperAt = improperFinder(molecule.atoms, types);
  const forEachPath = (visit: (a: number, b: number) => void) => {
    for (let b = 0; b < graph.length; b++) for (const a of graph[b]) visit(a, b);
  };
  forEachPath((a, b) => {
    if (a < b) bond.add([a, b], values('bonds', [a, b]), 1);
  });
  forEachPath((a, b) => {
    for (const c of graph[b]) {
      if (a < c) angle.add([a, b, c], values('angles', [a, b, c]), DEGREE);
      if (c === a || c < b) continue;
      for (const d of graph[c]) if (d !== b && d !== a) torsion.add([a, b, c, d], values('torsions', [a, b, c, d]));
    }
  });
  graph.forEach((neighbors, center) => {
    const improper = neighbors.length === 3 && improperAt(center, neighbors);
    if (improper) torsion.add(improper.atoms, improper.cosines);
  });
  return { bond, angle, torsion };
}
