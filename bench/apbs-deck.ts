import { boundingBox, centerOf, sidesOf } from '../grids/box.js';

/** Å between the atoms and the edge of the box, at least. */
const MARGIN = 8;

/** The usual two solves for a solvation energy, in dielectrics 1 and 80, on 32n + 1 points along each axis. */
export function apbsDeck(file: string, positions: Float64Array, spacing: number): string {
  const box = boundingBox(positions);
  const points = sidesOf(box).map((side) => 32 * Math.ceil((side + 2 * MARGIN) / spacing / 32) + 1);
  const geometry = `dime ${points.join(' ')} grid ${spacing} ${spacing} ${spacing} gcent ${centerOf(box).join(' ')}`;
  const model = 'mol 1 lpbe bcfl mdh pdie 1 chgm spl0 srfm mol srad 1.4 swin 0.3 sdens 10 temp 298.15';
  const solve = (name: string, dielectric: number) =>
    `elec name ${name} mg-manual ${geometry} ${model} sdie ${dielectric} calcenergy total calcforce no end`;
  return [
    `read mol pqr ${file} end`,
    solve('solvent', 80),
    solve('vacuum', 1),
    'print elecEnergy solvent - vacuum end',
    'quit\n',
  ].join('\n');
}
