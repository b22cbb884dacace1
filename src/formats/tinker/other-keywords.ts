// Tinker's keywords that Kirkwood does not act on, by what ignoring them would do.
import { InputError } from '../../../core/errors.js';
import type { Keywords } from './keywords.js';
import type { KeywordLine } from './read-keywords.js';

const anyOf = (words: string) => new RegExp(`^(?:${words.trim().split(/\s+/).join('|')})$`);

const CHANGING = anyOf(`
  (?:[a-z]+-)?(?:cutoff|taper) truncate smoothing deform diffuse-[a-z]+ restrain-[a-z]+ enforce-chirality basin wall
  group group-[a-z]+ active inactive (?:in)?active-sphere sphere mutate ligand (?:[a-z]+-)?lambda vdw-annihilate
  external-field exfld-freq reactionfield bond[345] angle[345] torsion[45] angang opdist improper imptors electneg
  vdw14 hbond dipole repulsion xrepulsion dispersion chgpen chgtrn bndcflux angcflux exchpol metal
  piatom pibond[45]? pisystem mmff[a-z-]+ polarizable d-equals-p direct-damp exchange-polar
  gkr solute-radii radius-scale radius-offset onion-p nn-?[a-z]+ cavmodel dewald octahedron dodecahedron`);

/** Output, speed, sampling, and settings of terms that cannot be on. */
const HARMLESS = anyOf(`
  parameters? forcefield biotype verbose debug digits echo archive noarchive dcd-archive overwrite noversion
  printout writeout save-[a-z]+ exit-pause openmp-threads cuda-[a-z]+ gpu-package (?:[a-z]+-)?list lights
  (?:[a-z]+-)?buffer randomseed integrator thermostat barostat tau-[a-z]+ friction friction-scaling collision compress
  volume-[a-z]+ aniso-pressure remove-inertia degrees-freedom beeman-mixing respa-inner heavy-hydrogen rattle
  rattle-[a-z]+ rigid-water freeze maxiter nextiter fctmin step(?:min|max) cappa slopemax angmax intmax lbfgs-vectors
  steepest-descent newhess hess-cutoff hessian-cutoff polar-predict polar-print polar-sor pcg-[a-z]+ usolve-[a-z]+
  [pd]?ewald-[a-z]+ [pd]?pme-[a-z]+ fft-package apbs-[a-z]+ pb-[a-z]+ mg-[a-z]+ opt-coeff tcg-[a-z]+ potential-[a-z]+
  fix-[a-z]+ target-[a-z]+ (?:chg|rep|disp|induce)-1[2-5]-scale (?:angang|opdist|improp|imptor)unit opdist-[a-z]+
  dielectric-offset`);

function refuse(line: KeywordLine): void {
  const { keyword } = line;
  if (HARMLESS.test(keyword)) return;
  if (CHANGING.test(keyword)) throw new InputError(`${keyword} would change the energy, and is not supported`, line);
}

/** Refuses what would change the energy, and returns a warning for each line of a key that is not understood. */
export function checkOtherKeywords(keywords: Keywords): string[] {
  // In a parameter file a keyword without a number is a word of its prose.
  const isSetting = ({ values }: KeywordLine) => values.length === 0 || /^[+-]?\.?\d/.test(values[0]);
  const keyLines = keywords.unread('key');
  for (const line of [...keywords.unread('parameters').filter(isSetting), ...keyLines]) refuse(line);
  return keyLines
    .filter(({ keyword }) => !HARMLESS.test(keyword))
    .map(({ file, line, keyword }) => `${file}, line ${line}: ignored the unknown keyword ${keyword}`);
}
