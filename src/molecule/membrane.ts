import { InputError } from '../../core/errors.js';
import { numberOption, type Settings, switchOption, textOption } from '../../core/options.js';
import type { Structure } from './structure.js';
import { subset } from './subset.js';

/** Any of these asks for a membrane. */
export const slabOptions = {
  membrane: switchOption('add a membrane normal to z, between the planes that an OPM file marks'),
  membraneThickness: numberOption({ help: 'add a membrane of this thickness', unit: 'Å', min: 1, max: 200 }),
  membraneProfile: textOption(
    'add a membrane whose dielectric runs linearly between distances from its middle, such as 0:2,12:2,16:40',
    'Å:DIELECTRIC,...',
  ),
};

export const lipidOptions = {
  membraneCenter: numberOption({
    help: "z of the membrane's middle (default: the OPM file's, or 0)",
    unit: 'Å',
    min: -1e5,
    max: 1e5,
  }),
  membraneDielectric: numberOption({ help: 'dielectric constant of the membrane', default: 2, min: 1, max: 10000 }),
  pores: switchOption('fill the pores that lipids cannot reach with membrane too, in place of water', true),
  lipidRadius: numberOption({
    help: 'radius of the probe that finds where lipids reach',
    unit: 'Å',
    default: 2.7,
    min: 1,
    max: 10,
  }),
};

export const membraneOptions = { ...slabOptions, ...lipidOptions };

export type MembraneSettings = Settings<typeof membraneOptions>;

/** A membrane normal to z, which ions cannot enter. */
export interface Slab {
  /** z of its faces, Å. */
  readonly bottom: number;
  readonly top: number;
  /** For a z between the faces. */
  dielectricAt(z: number): number;
}

export const NO_MEMBRANE = { membrane: false, membraneThickness: undefined, membraneProfile: undefined };

export const hasMembrane = ({ membrane, membraneThickness, membraneProfile }: MembraneSettings): boolean =>
  membrane || membraneThickness !== undefined || membraneProfile !== undefined;

function profileOf({ membraneProfile, membraneDielectric }: MembraneSettings): number[][] {
  if (membraneProfile === undefined) return [[0, membraneDielectric]];
  if (membraneDielectric !== lipidOptions.membraneDielectric.default) {
    throw new InputError('choose one of --membrane-dielectric and --membrane-profile');
  }
  const points = membraneProfile.split(',').map((point) => point.split(':').map((text) => Number(text.trim() || 'x')));
  const isValid = ([depth, dielectric, ...rest]: number[], index: number) =>
    rest.length === 0 &&
    (index === 0 ? depth >= 0 : depth > points[index - 1][0]) &&
    depth <= 100 &&
    lipidOptions.membraneDielectric.accepts(dielectric);
  if (points.every(isValid)) return points;
  throw new InputError(
    `--membrane-profile must list rising distances up to 100 Å with dielectrics of at least 1, such as 0:2,12:2,16:40, not "${membraneProfile}"`,
  );
}

/** Without a thickness, the membrane ends where its profile does. */
export function slabOf(settings: MembraneSettings): Slab | undefined {
  if (!hasMembrane(settings)) return undefined;
  const points = profileOf(settings);
  const { membraneCenter = 0, membraneThickness = 2 * points[points.length - 1][0] } = settings;
  if (membraneThickness === 0) {
    if (settings.membraneProfile !== undefined) {
      throw new InputError('a --membrane-profile that ends at 0 Å needs --membrane-thickness');
    }
    throw new InputError('the input marks no membrane planes, as the DUM atoms of OPM do; give --membrane-thickness');
  }
  return {
    bottom: membraneCenter - membraneThickness / 2,
    top: membraneCenter + membraneThickness / 2,
    dielectricAt(z) {
      const depth = Math.abs(z - membraneCenter);
      const next = points.findIndex(([at]) => at > depth);
      if (next <= 0) return points[next === 0 ? 0 : points.length - 1][1];
      const [[from, first], [to, second]] = [points[next - 1], points[next]];
      return first + ((second - first) * (depth - from)) / (to - from);
    },
  };
}

/** How far a marker may lie from its plane, Å. */
const FLATNESS = 0.1;

/**
 * Takes the DUM atoms, with which OPM marks the faces of the membrane, out of a structure. They give the thickness and
 * the centre that the settings leave open; a profile alone sets its own thickness. Without a membrane in the settings, nothing changes.
 */
export function takeMarkedPlanes<Given extends MembraneSettings>(
  structure: Structure,
  settings: Given,
): { structure: Structure; settings: Given } {
  const { atoms, residues, positions, source } = structure;
  const isKept = Uint8Array.from(atoms.residues, (residue) => Number(residues.names[residue] !== 'DUM'));
  const markers = [...isKept.keys()].filter((atom) => !isKept[atom]);
  if (!hasMembrane(settings) || markers.length === 0) return { structure, settings };
  const heights = markers.map((atom) => positions[3 * atom + 2]);
  const [bottom, top] = [Math.min, Math.max].map((pick) => heights.reduce((a, b) => pick(a, b)));
  const stray = heights.findIndex((z) => Math.min(z - bottom, top - z) > FLATNESS);
  const isGiven = settings.membraneThickness !== undefined && settings.membraneCenter !== undefined;
  if (!isGiven && (stray >= 0 || top - bottom < 1)) {
    throw new InputError(
      'the DUM atoms do not mark the two flat faces of one membrane normal to z; give --membrane-thickness and --membrane-center',
      { file: source, line: atoms.lines[markers[Math.max(stray, 0)]] },
    );
  }
  const { membraneCenter = (bottom + top) / 2 } = settings;
  const { membraneThickness = settings.membrane ? top - bottom : undefined } = settings;
  return { structure: subset(structure, isKept), settings: { ...settings, membraneCenter, membraneThickness } };
}
