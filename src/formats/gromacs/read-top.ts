import { InputError, type Place } from '../../../core/errors.js';
import { quote, splitFields } from '../lines.js';
import { type Include, Preprocessor } from './preprocess.js';
import { Row } from './row.js';

/** The rows under each directive. */
export type Sections = Map<string, Row[]>;

export interface MissingInclude {
  readonly path: string;
  readonly place: Place;
}

/** A topology in the file's own shape. */
export interface TopFile {
  /** `defaults`, the types and `molecules`. */
  readonly global: Sections;
  /** Each has its `moleculetype` row among its sections. */
  readonly moleculeTypes: readonly Sections[];
  readonly hasIntermolecular: boolean;
  readonly missingIncludes: readonly MissingInclude[];
}

const names = (text: string) => new Set(splitFields(text));

// Directives are compared as grompp does, without case, hyphens and underscores.
const GLOBAL = names(`defaults atomtypes bondtypes constrainttypes pairtypes angletypes dihedraltypes nonbondparams
  cmaptypes implicitgenbornparams implicitsurfaceparams system molecules`);
const MOLECULAR = names(`atoms bonds pairs pairsnb angles dihedrals exclusions constraints settles cmap virtualsites1
  virtualsites2 virtualsites3 virtualsites4 virtualsitesn polarization waterpolarization tholepolarization
  positionrestraints distancerestraints dihedralrestraints orientationrestraints anglerestraints anglerestraintsz`);

function rowsOf(sections: Sections, directive: string): Row[] {
  const rows = sections.get(directive) ?? [];
  sections.set(directive, rows);
  return rows;
}

export function readTop(content: Uint8Array | string, name: string, include: Include): TopFile {
  const global: Sections = new Map();
  const moleculeTypes: Sections[] = [];
  const missingIncludes: MissingInclude[] = [];
  const intermolecular: Sections = new Map();
  let molecule: Sections | undefined;
  // Text before the first directive is a banner.
  let rows: Row[] = [];

  function open(heading: string, place: Place): Row[] {
    const title = /^\[([^\]]*)\]/.exec(heading)?.[1] ?? '';
    const directive = title
      .toLowerCase()
      .replace(/[\s_-]/g, '')
      .replace('dummies', 'virtualsites');
    if (GLOBAL.has(directive)) return rowsOf(global, directive);
    if (directive === 'intermolecularinteractions') molecule = intermolecular;
    else if (directive === 'moleculetype') {
      molecule = new Map();
      moleculeTypes.push(molecule);
    } else if (!MOLECULAR.has(directive)) throw new InputError(`${quote(heading)} is not a GROMACS directive`, place);
    if (molecule) return rowsOf(molecule, directive);
    if (missingIncludes.length > 0) return [];
    throw new InputError(`${quote(heading)} comes before any [ moleculetype ]`, place);
  }

  new Preprocessor(include, {
    line(text, place) {
      if (text.startsWith('[')) rows = open(text, place);
      else rows.push(new Row(splitFields(text), place));
    },
    missingInclude: (path, place) => missingIncludes.push({ path, place }),
  }).run(content, name);
  const hasIntermolecular = [...intermolecular.values()].some((section) => section.length > 0);
  return { global, moleculeTypes, hasIntermolecular, missingIncludes };
}
