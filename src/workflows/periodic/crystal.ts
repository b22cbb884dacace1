// From a molecule and its options to the lattice that it is the asymmetric unit of.

import { InputError } from '../../../core/errors.js';
import type { Settings } from '../../../core/options.js';
import { IDENTITY, product, transposed } from '../../../grids/matrix.js';
import { cartesianRotation, NO_SYMMETRY, PeriodicCell } from '../../../grids/periodic-cell.js';
import { length, pointAt, subtract } from '../../../grids/vector.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { PairList } from '../../../solvers/periodic/pair-list.js';
import type { Truncation } from '../../forcefield/nonbonded/listed-term.js';
import { scaledPairs } from '../../forcefield/nonbonded/scaled-pairs.js';
import { findSpecialPositions } from '../../molecule/crystal/special-positions.js';
import { Lattice } from '../../molecule/imaging/lattice.js';
import { findMolecules, makeWhole } from '../../molecule/imaging/molecules.js';
import { boxOfCell } from '../../molecule/periodic-box.js';
import type { Cell, Molecule } from '../../molecule/structure.js';
import type { Periodicity } from '../../polarization/ewald-field.js';
import type { Amoeba } from '../amoeba-input.js';
import { ewaldSettingsOf } from './ewald-settings.js';
import { type PeriodicKeywords, refuseLatticeKeywords } from './keywords.js';
import { numbersIn, type periodicOptions } from './options.js';

type Given = Settings<typeof periodicOptions>;

export interface Crystal extends Periodicity {
  /** With whole molecules, and the cell and group in use. */
  readonly molecule: Molecule;
  readonly truncation: Truncation;
  /** Present if some molecules lie on special positions. */
  readonly occupancies?: Float64Array;
  readonly settings: Given & { readonly pmeGrid: readonly number[]; readonly operators: number };
  readonly warnings: readonly string[];
}

/** Å. */
const VDW_CUTOFF = 9;
const THINNEST_CELL = 1;
const LONGEST_BOND = 3.5;
/** Heavy atoms of two copies that are closer than this mean a wrong cell or group, or disorder. */
const OVERLAP = 0.8;

function cellOf({ cell }: Given, molecule: Molecule, key: PeriodicKeywords): Cell {
  const stated = molecule.cell?.[0] ? molecule.cell : key.cell;
  const [a, b = a, c = a, alpha = 90, beta = 90, gamma = 90] = cell === undefined ? (stated ?? []) : numbersIn(cell);
  if (a === undefined)
    throw new InputError('--method pme needs a cell, and the input has none; give --cell', { file: molecule.source });
  return [a, b, c, alpha, beta, gamma];
}

async function groupOf(name: string | undefined, cell: Cell, file: string) {
  if (name === undefined || /^P ?1$/i.test(name)) return { name: 'P 1', operators: NO_SYMMETRY };
  const group = (await import('../../molecule/crystal/space-groups.js')).findSpaceGroup(name, cell);
  if (!group)
    throw new InputError(`unknown space group "${name}"; give a symbol or a number with --space-group`, { file });
  const turns = group.operators.map(({ rotation }) => cartesianRotation(boxOfCell(cell), rotation));
  if (turns.every((turn) => product(turn, transposed(turn)).every((value, n) => Math.abs(value - IDENTITY[n]) < 1e-4)))
    return group;
  throw new InputError(`the cell ${cell.join(', ')} lacks the symmetry of the space group ${group.name}`, { file });
}

function refuseEndlessBonds(
  { bonds, source, atoms }: Molecule,
  positions: Float64Array,
  nameAtom: (atom: number) => string,
): void {
  for (let end = 0; end < bonds.length; end += 2) {
    const distance = length(subtract(pointAt(positions, bonds[end]), pointAt(positions, bonds[end + 1])));
    if (distance <= LONGEST_BOND) continue;
    const cause = `the bond of ${nameAtom(bonds[end])} and ${nameAtom(bonds[end + 1])} is ${distance.toFixed(1)} Å long`;
    throw new InputError(`${cause}; a molecule cannot be bonded to its own image`, {
      file: source,
      line: atoms.lines[bonds[end]],
    });
  }
}

function refuseOverlaps(
  workspace: Workspace,
  { atoms, positions, source }: Molecule,
  cell: PeriodicCell,
  nameAtom: (atom: number) => string,
): void {
  const owners = [...atoms.elements.keys()].filter((atom) => atoms.elements[atom] !== 'H');
  const points = owners.length;
  if (points === 0) return;
  const pair = workspace.temporary((scratch) => {
    const list = new PairList(scratch, {
      points,
      cell,
      owners,
      cutoff: OVERLAP,
      scaled: scaledPairs(scratch, points, [], []),
    });
    list.update(
      scratch.array(
        Float64Array,
        owners.flatMap((atom) => pointAt(positions, atom)),
      ),
    );
    return list.findImageContact(OVERLAP);
  });
  if (!pair) return;
  const [one, other] = pair.map((site) => owners[site % points]);
  const advice = cell.operators.length > 1 ? 'if the input fills the cell, give --space-group P1' : 'check the cell';
  throw new InputError(`${nameAtom(one)} lies within ${OVERLAP} Å of an image of ${nameAtom(other)}; ${advice}`, {
    file: source,
    line: atoms.lines[one],
  });
}

function truncationOf(
  cell: PeriodicCell,
  { vdwCutoff: cutoff = VDW_CUTOFF, vdwCorrection }: Given,
  taper = 0.9,
): Truncation {
  const taperStart = taper < 1 ? taper * cutoff : taper;
  if (taperStart >= cutoff) throw new InputError(`vdw-taper ${taper} must lie below the cutoff of ${cutoff} Å`);
  return { cell, cutoff, taperStart, corrects: vdwCorrection === 'on' };
}

function occupanciesOf(cell: PeriodicCell, { atoms }: Molecule, nameAtom: (atom: number) => string) {
  if (!cell.special) return { occupancies: undefined, notes: [] };
  const occupancies = Float64Array.from(atoms.names, (_, atom) => 1 / cell.multiplicityOf(atom));
  const count = cell.special.twins.filter((twins) => twins.length > 1).length;
  const first = nameAtom(occupancies.findIndex((share) => share < 1));
  const subject =
    count > 1
      ? `${count} molecules lie on special positions, first that of ${first}, and count`
      : `the molecule of ${first} lies on a special position, and counts`;
  return { occupancies, notes: [`${subject} in part`] };
}

/** An option wins over the key, but the coordinate file's cell over the key's, as in Tinker. */
async function buildCrystal(
  workspace: Workspace,
  { molecule: input, periodicKey: key, typed: { nameAtom } }: Amoeba,
  options: Given,
): Promise<Crystal> {
  const sums = key.sums();
  const given: Given = {
    ...options,
    ...Object.fromEntries(
      Object.entries(sums.options).map(([name, value]) => [name, Reflect.get(options, name) ?? value]),
    ),
  };
  const sides = cellOf(given, input, key);
  const box = boxOfCell(sides);
  const lattice = Lattice.of(box, THINNEST_CELL);
  if (!lattice) throw new InputError(`the cell ${sides.join(', ')} is flat or impossible`, { file: input.source });
  const { name, operators } = await groupOf(given.spaceGroup ?? input.spaceGroup, sides, input.source);
  const molecules = findMolecules(input.atoms.count, input.bonds);
  // In a small cell the nearest image of a bonded atom need not be the bonded one, so only a broken molecule is joined.
  const isBroken = input.bonds.some(
    (atom, end) =>
      length(subtract(pointAt(input.positions, atom), pointAt(input.positions, input.bonds[end ^ 1]))) > LONGEST_BOND,
  );
  const positions = isBroken ? makeWhole(molecules, input.positions, lattice) : input.positions;
  refuseEndlessBonds(input, positions, nameAtom);
  const molecule = { ...input, positions, cell: sides, spaceGroup: name };
  const special = operators.length > 1 ? findSpecialPositions(molecule, molecules, box, operators) : undefined;
  const cell = new PeriodicCell(workspace, box, operators, special);
  const { warnings, ...ewald } = ewaldSettingsOf(box, given, sums.mesh);
  refuseOverlaps(workspace, molecule, cell, nameAtom);
  const truncation = truncationOf(cell, given, sums.taper);
  const { occupancies, notes } = occupanciesOf(cell, molecule, nameAtom);
  return {
    ...{ molecule, cell, ewald, truncation, occupancies, warnings: [...warnings, ...notes] },
    settings: {
      ...{ cell: sides, spaceGroup: name, operators: operators.length },
      ...{
        ewaldCutoff: ewald.cutoff,
        ewaldCoefficient: ewald.coefficient,
        pmeOrder: ewald.order,
        pmeGrid: ewald.shape,
      },
      ...{
        pmeSpacing: given.pmeSpacing,
        vdwCutoff: truncation.cutoff,
        vdwCorrection: truncation.corrects ? 'on' : 'off',
      },
    },
  };
}

/** Absent unless the method is `pme`. */
export async function crystalOf(
  workspace: Workspace,
  amoeba: Amoeba,
  method: string,
  options: Given,
): Promise<Crystal | undefined> {
  if (method !== 'pme') {
    if (!amoeba.isPeriodic) refuseLatticeKeywords(amoeba.periodicKey);
    return undefined;
  }
  const crystal = await buildCrystal(workspace, amoeba, options);
  if (amoeba.settings.dipoleSolver === 'tcg' && crystal.cell.operators.length > 1)
    throw new InputError('--dipole-solver tcg cannot be used with a space group');
  return crystal;
}
