import { InputError } from '../../../core/errors.js';
import type { Include } from '../../formats/gromacs/preprocess.js';
import { readTop, type Sections, type TopFile } from '../../formats/gromacs/read-top.js';
import type { Row } from '../../formats/gromacs/row.js';
import type { GromacsSystem, MoleculeType } from '../../formats/gromacs/system.js';
import { quote } from '../../formats/lines.js';
import type { TopologyFile } from '../topology/topology.js';
import { AtomTypes } from './atom-types.js';
import { BondedTypes } from './bonded-types.js';
import { checkMissingIncludes, missingIncludeError, standIn } from './missing-includes.js';
import { type TopTypes, topMolecule } from './top-molecule.js';
import { topologyFromSystem } from './topology-from-system.js';

export interface TopOptions {
  /** The file's name, for messages and as the `from` of its includes. */
  readonly name: string;
  readonly include?: Include;
}

function definitionsOf({ moleculeTypes }: TopFile): Map<string, readonly [Sections, Row]> {
  const definitions = new Map<string, readonly [Sections, Row]>();
  for (const sections of moleculeTypes) {
    const heading = sections.get('moleculetype')?.[0];
    if (!heading) continue;
    const [name] = heading.fields;
    if (definitions.has(name)) throw heading.error(`molecule ${quote(name)} is defined a second time`);
    definitions.set(name, [sections, heading]);
  }
  return definitions;
}

function blocksOf(top: TopFile, rows: readonly Row[], types: TopTypes): GromacsSystem['blocks'] {
  const definitions = definitionsOf(top);
  const molecules = new Map<string, MoleculeType>();

  function define(name: string, row: Row): MoleculeType {
    const similar = [...definitions].filter(([known]) => known.toLowerCase() === name.toLowerCase());
    const definition = definitions.get(name) ?? (similar.length === 1 ? similar[0][1] : undefined);
    const molecule = definition ? topMolecule(...definition, types) : standIn(name, top.missingIncludes);
    if (molecule) return molecule;
    const missing = top.missingIncludes.at(-1);
    throw missing ? missingIncludeError(missing) : row.error(`molecule ${quote(name)} has no [ moleculetype ]`);
  }

  return rows.flatMap((row) => {
    const [name] = row.fields;
    const count = row.count(1, 'the number of molecules');
    if (count === 0) return [];
    const molecule = molecules.get(name) ?? define(name, row);
    molecules.set(name, molecule);
    return [{ molecule, count }];
  });
}

/** Reads a GROMACS top file with its includes. */
export function topologyFromTop(content: Uint8Array | string, { name, include }: TopOptions): TopologyFile {
  const top = readTop(content, name, include ?? (() => undefined));
  checkMissingIncludes(top.missingIncludes);
  const rows = top.global.get('molecules') ?? [];
  if (rows.length === 0) {
    const cause = 'there is no [ molecules ] list: the file is truncated, or it is an itp file and not the whole top';
    throw new InputError(cause, { file: name });
  }
  const atomTypes = new AtomTypes(top.global, name);
  const bondedTypes = new BondedTypes(top.global);
  return topologyFromSystem({
    format: 'top',
    source: name,
    blocks: blocksOf(top, rows, { atomTypes, bondedTypes }),
    fudgeQQ: atomTypes.defaults.fudgeQQ,
    hasIntermolecular: top.hasIntermolecular,
    lennardJones: (first, second) => atomTypes.lennardJones(first, second),
    cmap: (grid) => bondedTypes.cmap(grid),
  });
}
