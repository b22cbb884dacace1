import type { EnergyFunction } from '../../formats/gromacs/functions.js';
import type { GromacsSystem } from '../../formats/gromacs/system.js';
import { KILOJOULES } from '../../molecule/units.js';
import type { BondedParameters } from '../bonded/parameters.js';
import type { Pairs14 } from '../nonbonded/parameters.js';
import { cmapGrid } from '../topology/cmap.js';

/** 1 nm in Å. */
const NANOMETRE = 10;
const DEGREE = Math.PI / 180;

export const dispersionOf = (c6: number) => (c6 * NANOMETRE ** 6) / KILOJOULES;
export const repulsionOf = (c12: number) => (c12 * NANOMETRE ** 12) / KILOJOULES;

type Values = readonly number[];

const column = (): number[] => [];
const springs = () => ({ atoms: column(), stiffness: column(), ideal: column() });
const cosines = () => ({ atoms: column(), amplitude: column(), periodicity: column(), phase: column() });

/** GROMACS' spring is k Δ²/2, with Δ in nm or radians. */
function addSpring(table: ReturnType<typeof springs>, atoms: Values, ideal: number, k: number): void {
  const isLength = atoms.length === 2;
  table.atoms.push(...atoms);
  table.ideal.push(ideal * (isLength ? NANOMETRE : DEGREE));
  table.stiffness.push(k / (2 * KILOJOULES * (isLength ? NANOMETRE ** 2 : 1)));
}

function addCosine(table: ReturnType<typeof cosines>, atoms: Values, [phase, k, periodicity]: Values): void {
  if (k === 0) return;
  table.atoms.push(...atoms);
  table.amplitude.push(k / KILOJOULES);
  table.periodicity.push(Math.abs(periodicity));
  table.phase.push((periodicity < 0 ? -phase : phase) * DEGREE);
}

/** Σ Cₙ (−cos φ)ⁿ as the amplitudes of 1 + cos nφ. That of n = 0 makes up the constant. */
function cosineSeries([c0, c1, c2, c3, c4, c5]: Values): number[] {
  const waves = [-c1 - (3 * c3) / 4 - (5 * c5) / 8, (c2 + c4) / 2, -c3 / 4 - (5 * c5) / 16, c4 / 8, -c5 / 16];
  const constant = waves.reduce((rest, amplitude) => rest - amplitude, c0 + c2 / 2 + (3 * c4) / 8);
  return [constant / 2, ...waves];
}

const unlessEmpty = <Table extends { atoms: Values }>(name: keyof BondedParameters, table: Table) =>
  table.atoms.length > 0 ? { [name]: table } : {};

/** Gathers GROMACS' interactions as terms in kcal/mol, Å and radians. */
export class TermCollector {
  private readonly bond = springs();
  private readonly angle = springs();
  private readonly ureyBradley = springs();
  private readonly harmonicImproper = springs();
  private readonly torsion = cosines();
  private readonly improperTorsion = cosines();
  private readonly maps = { atoms: column(), grid: column(), chiralAtom: column() };
  private readonly usedGrids = column();
  private readonly pairs = { atoms: column(), repulsion: column(), dispersion: column(), chargeScale: column() };

  constructor(
    private readonly system: GromacsSystem,
    private readonly charges: Float64Array,
  ) {}

  /** Returns why the term cannot be taken, if it cannot. */
  add(name: EnergyFunction, atoms: Values, values: Values): string | undefined {
    switch (name) {
      case 'bond':
      case 'angle':
        addSpring(this[name], atoms, values[0], values[1]);
        break;
      case 'Urey-Bradley angle':
        addSpring(this.angle, atoms, values[0], values[1]);
        if (values[3] !== 0) addSpring(this.ureyBradley, [atoms[0], atoms[2]], values[2], values[3]);
        break;
      case 'harmonic improper':
        if (values[1] !== 0) addSpring(this.harmonicImproper, atoms, values[0], values[1]);
        break;
      case 'proper dihedral':
      case 'periodic improper':
        if (!Number.isInteger(values[2])) return `has multiplicity ${values[2]}, not a whole number`;
        addCosine(name === 'proper dihedral' ? this.torsion : this.improperTorsion, atoms, values);
        break;
      case 'Ryckaert-Bellemans dihedral':
        for (const [n, k] of cosineSeries(values).entries()) addCosine(this.torsion, atoms, [0, k, n]);
        break;
      case 'Fourier dihedral':
        for (const [index, k] of values.entries())
          addCosine(this.torsion, atoms, [180 * (index % 2), k / 2, index + 1]);
        break;
      case 'cmap':
        this.addMap(atoms, values[0]);
        break;
      case 'pair':
        this.addPair(atoms, this.system.fudgeQQ, values);
        break;
      case 'pair with charges': {
        const [wanted, own] = [values[0] * values[1] * values[2], this.charges[atoms[0]] * this.charges[atoms[1]]];
        if (own === 0 && wanted !== 0) return 'gives a charge to an atom without one, which is not supported';
        this.addPair(atoms, own === 0 ? 0 : wanted / own, values.slice(3));
      }
    }
    return undefined;
  }

  private addMap(atoms: Values, grid: number): void {
    if (!this.usedGrids.includes(grid)) this.usedGrids.push(grid);
    this.maps.atoms.push(...atoms);
    this.maps.grid.push(this.usedGrids.indexOf(grid));
    this.maps.chiralAtom.push(-1);
  }

  private addPair(atoms: Values, chargeScale: number, [c6, c12]: Values): void {
    this.pairs.atoms.push(...atoms);
    this.pairs.dispersion.push(dispersionOf(c6));
    this.pairs.repulsion.push(repulsionOf(c12));
    this.pairs.chargeScale.push(chargeScale);
  }

  get pairs14(): Pairs14 {
    return this.pairs;
  }

  get bonded(): BondedParameters {
    const grids = this.usedGrids.map((grid) => cmapGrid(Array.from(this.system.cmap(grid), (e) => e / KILOJOULES)));
    return {
      bond: this.bond,
      angle: this.angle,
      torsion: this.torsion,
      ...unlessEmpty('ureyBradley', this.ureyBradley),
      ...unlessEmpty('improperTorsion', this.improperTorsion),
      ...unlessEmpty('harmonicImproper', this.harmonicImproper),
      ...unlessEmpty('torsionTorsion', { ...this.maps, grids }),
    };
  }
}
