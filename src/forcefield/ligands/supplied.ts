import { InputError } from '../../../core/errors.js';
import { pointAt, type Vector } from '../../../grids/vector.js';
import type { Structure } from '../../molecule/structure.js';
import { covalentBonds } from '../assign-radii.js';
import { angle, DEGREE } from '../geometry.js';
import { graphOf } from '../graph.js';
import type { Shape } from '../preparation/draft.js';
import type { Model } from '../templates.js';

/** A molecule whose charges the user supplied. Its hydrogens and virtual sites are part of the model. */
export interface SuppliedLigand extends Model {
  readonly source: string;
  readonly residueNames: ReadonlySet<string>;
  readonly charges: Float64Array;
  readonly shapes: readonly Shape[];
  /** The indices of the heavy atoms. */
  readonly heavy: readonly number[];
}

const PLANAR_ANGLE_SUM = 348 * DEGREE;
const LINEAR_ANGLE = 160 * DEGREE;

function shapeOf(element: string, center: Vector, around: readonly Vector[]): Shape {
  if (element !== 'C' && element !== 'N' && element !== 'B') return 'tetrahedral';
  if (around.length === 2) return angle(around[0], center, around[1]) > LINEAR_ANGLE ? 'linear' : 'planar';
  if (around.length !== 3) return around.length === 1 ? 'linear' : 'tetrahedral';
  const angleSum = around.reduce((sum, point, index) => sum + angle(point, center, around[(index + 1) % 3]), 0);
  return angleSum > PLANAR_ANGLE_SUM ? 'planar' : 'tetrahedral';
}

export function suppliedLigand(structure: Structure): SuppliedLigand {
  const { source, atoms, residues, charges } = structure;
  if (!charges || (atoms.count > 2 && charges.every((charge) => charge === 0))) {
    throw new InputError('the ligand has no charges; --estimate-charges makes approximate ones', { file: source });
  }
  const { names, elements } = atoms;
  const positions = names.map((_, atom) => pointAt(structure.positions, atom));
  const neighbors = graphOf(atoms.count, covalentBonds(structure));
  const real = (atom: number) => neighbors[atom].filter((other) => elements[other] !== '');
  const shapes = elements.map((element, atom) =>
    shapeOf(
      element,
      positions[atom],
      real(atom).map((other) => positions[other]),
    ),
  );
  return {
    ...{ source, names, elements, positions, neighbors, charges, shapes },
    residueNames: new Set(residues.names.map((name) => name.toUpperCase())),
    planar: shapes.map((shape) => shape === 'planar'),
    heavy: [...elements.keys()].filter((atom) => elements[atom] !== 'H' && elements[atom] !== ''),
  };
}
