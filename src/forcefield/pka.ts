export const NEUTRAL_PH = 7;

/** Model pKa values of PROPKA 3: those of the free group in water, which ignore its surroundings. */
export const MODEL_PKA = {
  ASP: 3.8,
  GLU: 4.5,
  HIS: 6.5,
  CYS: 9,
  TYR: 10,
  LYS: 10.5,
  ARG: 12.5,
  aminoTerminus: 8,
  carboxylTerminus: 3.2,
  phosphate: 6,
  carboxyl: 4.5,
  amine: 10,
  amidine: 11.5,
  thiol: 10,
} as const;
