// Inside Kirkwood lengths are in Å, energies in kcal/mol, charges in e and times in ps. Constants are from CODATA 2018.

/** e²/(4π ε₀), in kcal·Å/mol. */
export const COULOMB = 332.0637133;

/** The same as Amber has it, 332.0522. */
export const AMBER_COULOMB = 18.2223 ** 2;

/** kcal/(mol·K). */
export const BOLTZMANN = 1.987204259e-3;

/** Particles in one Å³ at 1 mol/L. */
export const MOLAR = 6.02214076e-4;

/** 1 kcal/mol in Da·Å²/ps². */
export const KCAL_PER_MOL = 418.4;

/** 1 kcal in kJ. */
export const KILOJOULES = 4.184;

/** 1 kcal/mol/Å³ in atm. */
export const ATMOSPHERES = 4184 / (6.02214076e-7 * 101_325);
