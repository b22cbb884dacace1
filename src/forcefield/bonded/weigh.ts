import type { BondedParameters, Column, TorsionTorsions } from './parameters.js';

/** The columns that an energy is proportional to. */
const STRENGTHS = ['stiffness', 'firstStiffness', 'secondStiffness', 'amplitude'];

function weighGrids({ atoms, grid, chiralAtom, grids }: TorsionTorsions, weights: Float64Array): TorsionTorsions {
  const all = [...grids];
  const rows = Array.from(grid, (index, row) => {
    const weight = weights[atoms[5 * row]];
    if (weight === 1) return index;
    return all.push({ ...grids[index], energies: Array.from(grids[index].energies, (energy) => weight * energy) }) - 1;
  });
  return { atoms, chiralAtom, grid: rows, grids: all };
}

function weighRows(table: { readonly atoms: Column }, weights: Float64Array): object {
  const entries = Object.entries(table).map(([name, column]) => {
    if (!STRENGTHS.includes(name)) return [name, column];
    const width = table.atoms.length / column.length;
    return [name, Array.from(column, (value, row) => value * weights[table.atoms[width * row]])];
  });
  return Object.fromEntries(entries);
}

/** Multiplies each term by the weight of its atoms, which is the same within a molecule. */
export function weighBonded({ torsionTorsion, ...tables }: BondedParameters, weights: Float64Array): BondedParameters {
  return {
    ...Object.fromEntries(Object.entries(tables).map(([name, table]) => [name, weighRows(table, weights)])),
    torsionTorsion: torsionTorsion && weighGrids(torsionTorsion, weights),
  };
}
