// What a force field's keywords say about its functional forms. Defaults are Tinker's.
import { InputError } from '../../../core/errors.js';
import { quote } from '../../formats/lines.js';
import type { Keywords } from '../../formats/tinker/keywords.js';
import { COULOMB } from '../../molecule/units.js';
import { DEGREE } from '../geometry.js';

/** The keyword that switches each term. */
const TERM_KEYWORDS = {
  bond: ['bondterm'],
  angle: ['angleterm'],
  stretchBend: ['strbndterm'],
  ureyBradley: ['ureyterm', 'ureybradterm'],
  outOfPlaneBend: ['opbendterm'],
  torsion: ['torsionterm'],
  piTorsion: ['pitorsterm'],
  stretchTorsion: ['strtorterm'],
  angleTorsion: ['angtorterm'],
  torsionTorsion: ['tortorterm'],
  vdw: ['vdwterm'],
  multipole: ['multipoleterm', 'mpoleterm'],
  polarization: ['polarizeterm'],
  solvation: ['solvateterm'],
};

const MODELS = ['amoeba', 'gaussian', 'drude', 'capacity'] as const;

/** How the atoms' electrostatics and polarization are described. */
export type Model = (typeof MODELS)[number];

export type TermName = keyof typeof TERM_KEYWORDS;
const TERM_NAMES = Object.keys(TERM_KEYWORDS) as TermName[];

/** Tinker's switches for terms that AMOEBA lacks. Any other word is left to be reported as unknown. */
const ABSENT_TERM =
  /^(?:angang|opdist|improp(?:er)?|imptors?|x?repuls(?:ion)?|dispersion|charge|chgdpl|dipole|chgtrn|chgflx|rxnfield|metal|restrain|extra)term$/;

/** `NONE` turns a term off, `ONLY` turns all others off, and the bare keyword turns it on again. */
function activeTerms(keywords: Keywords, model: Model): ReadonlySet<TermName> {
  const active = new Set(TERM_NAMES);
  for (const line of keywords.lines) {
    if (line.keyword === 'gkterm') throw new InputError('gkterm is not supported; write "solvate GK"', line);
    const keyword = line.keyword === 'chargeterm' && model !== 'amoeba' ? 'multipoleterm' : line.keyword;
    const term = TERM_NAMES.find((name) => TERM_KEYWORDS[name].includes(keyword));
    if (!term && !ABSENT_TERM.test(line.keyword)) continue;
    keywords.find(line.keyword);
    const value = line.values[0]?.toLowerCase() ?? 'on';
    if (value === 'only') active.clear();
    if (!term) continue;
    if (value === 'none' || value === 'false') active.delete(term);
    else if (['on', 'true', 'only'].includes(value)) active.add(term);
    else throw new InputError(`${line.keyword} is ${quote(line.text)}, not NONE or ONLY`, line);
  }
  return active;
}

function requireValue(keywords: Keywords, keyword: string, value: number): void {
  const given = keywords.number(keyword) ?? value;
  if (Math.abs(given / value - 1) < 1e-7) return;
  throw new InputError(`${keyword} other than ${value} is not supported`, keywords.find(keyword));
}

function bondedRules(keywords: Keywords) {
  const unit = (name: string, standard = 1) => keywords.number(`${name}unit`) ?? standard;
  const series = (name: string, orders: readonly string[], scale: number) =>
    orders.map((order, index) => (keywords.number(`${name}-${order}`) ?? 0) / scale ** (index + 1));
  const orders = ['cubic', 'quartic', 'pentic', 'sextic'];
  keywords.choice('bondtype', ['harmonic']);
  return {
    /** Factors from the records' force constants to kcal/mol, Å and radians. */
    units: {
      bond: unit('bond'),
      angle: unit('angle', DEGREE ** 2) / DEGREE ** 2,
      stretchBend: unit('strbnd', DEGREE) / DEGREE,
      ureyBradley: unit('urey'),
      outOfPlaneBend: unit('opbend', DEGREE ** 2) / DEGREE ** 2,
      torsion: unit('torsion'),
      piTorsion: unit('pitors'),
      stretchTorsion: unit('strtor'),
      angleTorsion: unit('angtor', DEGREE) / DEGREE,
      torsionTorsion: unit('tortor'),
    },
    anharmonic: {
      bond: series('bond', orders.slice(0, 2), 1),
      ureyBradley: series('urey', orders.slice(0, 2), 1),
      angle: series('angle', orders, DEGREE),
      outOfPlaneBend: series('opbend', orders, DEGREE),
    },
    plane: keywords.choice('opbendtype', ['allinger', 'w-d-c']) === 'allinger' ? 'allinger' : 'wilson',
  } as const;
}

type FourScales = readonly [number, number, number, number];

/** Four keywords such as `mpole-12-scale`. A value above 1 stands for its inverse. */
function scalesOf(keywords: Keywords, pattern: string, first: number, standard: FourScales): FourScales {
  const [a, b, c, d] = standard.map((scale, index) => {
    const value = keywords.number(pattern.replace('*', `1${first + index}`), 0) ?? scale;
    return value > 1 ? 1 / value : value;
  });
  return [a, b, c, d];
}

function vanDerWaalsRules(keywords: Keywords, model: Model) {
  const isSigma = keywords.choice('radiustype', ['r-min', 'sigma']) === 'sigma';
  const isDiameter = keywords.choice('radiussize', ['radius', 'diameter']) === 'diameter';
  const distanceFactor = isSigma ? 2 ** (1 / 6) : 1;
  return {
    isBuffered:
      keywords.choice('vdwtype', model === 'amoeba' ? ['buffered-14-7'] : ['buffered-14-7', 'lennard-jones']) ===
      'buffered-14-7',
    byType: keywords.choice('vdwindex', ['class', 'type']) === 'type',
    distanceFactor,
    radiusFactor: isDiameter ? distanceFactor / 2 : distanceFactor,
    radiusRule: keywords.choice('radiusrule', ['arithmetic', 'geometric', 'cubic-mean']) ?? 'arithmetic',
    depthRule: keywords.choice('epsilonrule', ['arithmetic', 'geometric', 'harmonic', 'hhg', 'w-h']) ?? 'geometric',
    scales: scalesOf(keywords, 'vdw-*-scale', 2, [0, 0, 1, 1]),
    delta: keywords.number('delta-halgren', 0) ?? 0.07,
    gamma: keywords.number('gamma-halgren', 0) ?? 0.12,
  } as const;
}

export function readRules(keywords: Keywords) {
  requireValue(keywords, 'dielectric', 1);
  requireValue(keywords, 'electric', COULOMB);
  const model = keywords.choice('electrostatics', MODELS) ?? 'amoeba';
  if (model !== 'amoeba') requireValue(keywords, 'chg-15-scale', 1);
  return {
    model,
    /** Of the models beside AMOEBA. Smeared charges need no exclusions. */
    chargeScales: scalesOf(keywords, 'chg-*-scale', 2, model === 'drude' ? [0, 0, 1, 1] : [1, 1, 1, 1]).slice(0, 3),
    active: activeTerms(keywords, model),
    ...bondedRules(keywords),
    vanDerWaals: vanDerWaalsRules(keywords, model),
    pairScales: {
      multipole: scalesOf(keywords, 'mpole-*-scale', 2, [0, 0, 1, 1]),
      polar: scalesOf(keywords, 'polar-*-scale', 2, [0, 0, 1, 1]),
      polarIntra: scalesOf(keywords, 'polar-*-intra', 2, [0, 0, 0.5, 1]),
      direct: scalesOf(keywords, 'direct-*-scale', 1, [0, 1, 1, 1]),
      mutual: scalesOf(keywords, 'mutual-*-scale', 1, [1, 1, 1, 1]),
    },
  };
}

export type Rules = ReturnType<typeof readRules>;
