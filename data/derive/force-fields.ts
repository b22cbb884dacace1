import { readOpenmm, readPdb2pqrTable, required, type SourceAtom, type SourceResidue } from './sources.js';
import { AMBER, atomNames, CAPS, type End, NUCLEOTIDES } from './variants.js';

/** Parameters under canonical atom names. */
export type Parameters = ReadonlyMap<string, SourceAtom>;

export interface ForceField {
  readonly name: string;
  /** Undefined where the force field has no such variant. */
  variant(state: string, end?: End): Parameters | undefined;
}

/** Finds each canonical atom in the last of `layers` that has it, under the first of its spellings that fits. */
function gather(names: string[], layers: SourceResidue[], spellings: (name: string) => string[]): Parameters {
  return new Map(
    names.map((name) => {
      const found = layers.toReversed().flatMap(({ atoms }) => spellings(name).flatMap((key) => atoms.get(key) ?? []));
      if (found.length === 0) throw new Error(`no parameters for ${name} among ${names.join(' ')}`);
      return [name, found[0]];
    }),
  );
}

/** CHARMM and PARSE number methylene hydrogens 1 and 2, where the PDB has 2 and 3. */
const commonSpellings = (name: string) => [
  name,
  name.replace(/^(H\w+)3$/, '$11'),
  name.replace(/^OP(\d)$/, 'O$1P'),
  name.replace(/^HO(\d)'$/, 'H$1T'),
];

export const amber: ForceField = {
  name: 'amber',
  variant: (state, end) => AMBER.get(end === '5' || end === '3' ? state + end : (end ?? '') + state)?.atoms,
};

const CHARMM = readOpenmm('charmm36.xml');
// OpenMM's copy of CHARMM36 has neither water nor the 5' hydroxyl patch.
const CHARMM27 = readPdb2pqrTable('CHARMM.DAT');
for (const [key, name] of Object.entries({ 'patch 5TER': '5TER', TIP3: 'TIP3' })) {
  CHARMM.set(key, required(CHARMM27, name));
}

const CHARMM_LAYERS: Readonly<Record<string, string[]>> = {
  ...{ HID: ['HSD'], HIE: ['HSE'], HIP: ['HSP'], HOH: ['TIP3'] },
  ...{ ASH: ['ASP', 'patch ASPP'], GLH: ['GLU', 'patch GLUP'], LYN: ['LYS', 'patch LSN'], ARN: ['ARG', 'patch RN1'] },
  ...{ CYM: ['CYS', 'patch CYSD'], CYX: ['CYS', 'patch DISU'] },
  ...{ ACE: ['patch ACE'], NME: ['patch CT3'], NHE: ['patch CT2'], A: ['ADE'], C: ['CYT'], G: ['GUA'], U: ['URA'] },
  ...{ DA: ['ADE', 'patch DEOX'], DC: ['CYT', 'patch DEOX'], DG: ['GUA', 'patch DEOX'], DT: ['THY', 'patch DEOX'] },
};

function charmmSpellings(state: string, end: End | undefined, name: string): string[] {
  if (state === 'ACE')
    return [
      name
        .replace(/^([CO])$/, '$1Y')
        .replace(/^CH3/, 'CAY')
        .replace('HH3', 'HY'),
    ];
  if (CAPS.includes(state)) return [{ N: 'NT', H: 'HNT', CH3: 'CAT' }[name] ?? name.replace(/^H[HN]3?(\d)/, 'HT$1')];
  if (state === 'HOH') return [name === 'O' ? 'OH2' : name];
  if (NUCLEOTIDES.includes(state)) {
    const ribose = state.length === 1 ? { "H2'": "H2''", "HO2'": "H2'" }[name] : undefined;
    return ribose ? [ribose] : [...commonSpellings(name), name.replace('C7', 'C5M').replace('H7', 'H5')];
  }
  if (/^H\d$/.test(name)) return [`HT${name[1]}`, 'HN1'];
  const terminal = end === 'C' || end === 'c' ? { O: 'OT1', OXT: 'OT2', HXT: 'HT2' }[name] : undefined;
  const renamed = terminal ?? { H: 'HN', HG: 'HG1', CD1: 'CD' }[name] ?? name.replace(/^HD1(\d)/, 'HD$1');
  return [...(terminal ? [] : commonSpellings(name)), renamed];
}

function charmmEndPatch(state: string, end: End): string {
  const patches = { N: 'NTER', n: 'NNEU', C: 'CTER', c: 'CNEU', 5: '5TER', 3: '3TER' };
  const special: Record<string, string> = { 'GLY N': 'GLYP', 'GLY n': 'NGNE', 'PRO N': 'PROP' };
  return `patch ${special[`${state} ${end}`] ?? patches[end]}`;
}

export const charmm: ForceField = {
  name: 'charmm',
  variant(state, end) {
    if (state === 'TYM' || state === 'HYP' || (state === 'PRO' && end === 'n')) return undefined;
    const layers = [...(CHARMM_LAYERS[state] ?? [state]), ...(end ? [charmmEndPatch(state, end)] : [])];
    const sources = layers.map((layer) => required(CHARMM, layer));
    return gather(atomNames(state, end), sources, (name) => charmmSpellings(state, end, name));
  },
};

const PARSE = readPdb2pqrTable('PARSE.DAT');
const PARSE_RESIDUES: Readonly<Record<string, string>> = {
  ...{ ARN: 'AR0', ASH: 'AS0', GLH: 'GL0', LYN: 'LY0', CYX: 'CSS', CYM: 'CY-', TYM: 'TY-', HIE: 'HIS', HIP: 'HI+' },
  ...{ NME: 'N-M', NHE: 'BKN', HOH: 'H2O', A: 'RA', C: 'RC', G: 'RG', U: 'RU' },
};
const PARSE_SPELLINGS: Readonly<Record<string, string[]>> = {
  ...{ H: ['HN', 'HN1'], H1: ['HH1'], H2: ['HN', 'HH2'], H3: ['H1'], O: ['O1', 'OH'], OXT: ['O2'], HXT: ['H2'] },
  ...{ CH3: ['CA'], HH31: ['HA1'], HH32: ['HA2'], HH33: ['HA3'] },
  ...{ "H5'": ["H5'1"], "H5''": ["H5'2"], "H2'": ["H2'1"], "HO2'": ["HO'2"] },
};

function parseEndPatch(state: string, end: End): SourceResidue {
  if (end === '5' || end === '3') return required(PARSE, PARSE_RESIDUES[state] + end);
  if (end === 'N') return required(PARSE, state === 'PRO' ? 'PR+' : 'BK+');
  if (end === 'n') return required(PARSE, state === 'PRO' ? 'PRN' : 'BKN');
  const { atoms } = required(PARSE, end === 'C' ? 'BK-' : 'BKC');
  return { atoms: new Map([...atoms].filter(([name]) => /^(C|O\d|H2)$/.test(name))), bonds: [] };
}

export const parse: ForceField = {
  name: 'parse',
  variant(state, end) {
    const residue = PARSE.get(PARSE_RESIDUES[state] ?? state);
    if (!residue) return undefined;
    const layers = end ? [residue, parseEndPatch(state, end)] : [residue];
    return gather(atomNames(state, end), layers, (name) => [
      ...commonSpellings(name),
      ...(PARSE_SPELLINGS[name] ?? []),
    ]);
  },
};
