import { describe, expect, test } from 'vitest';
import { describeSettings } from '../../../src/workflows/mmpbsa/describe-settings.js';
import { resolveSettings } from '../../../src/workflows/mmpbsa/resolve-settings.js';

const AMBER = { format: 'prmtop', isCharmm: false, hasRadii: true };
const GROMACS = { format: 'top', isCharmm: false, hasRadii: false };
const CHARMM = { format: 'psf', isCharmm: true, hasRadii: false };

/** A bar stands for a line end. */
const resolve = (text: string | undefined, options = {}, topology = AMBER) =>
  resolveSettings(options, text && { name: 'a.in', text: text.replaceAll('|', '\n') }, topology);
const settingsOf = (...request: Parameters<typeof resolve>) => resolve(...request).settings;

describe('defaults, as in the sources of the two programs', () => {
  test('follow the topology, and no file is as good as empty namelists', () => {
    expect(settingsOf(undefined)).toEqual(settingsOf('&gb /|&pb /'));
    expect(settingsOf(undefined)).toMatchObject({
      program: 'MMPBSA.py',
      radii: 'topology',
      gb: { gbModel: 'obc2', solventDielectric: 78.3, nonpolar: { surface: 'lcpo', surfaceTension: 0.0072 } },
      pb: { solventDielectric: 80, spacing: 0.5, tanLuoRadii: true, nonpolar: { pressure: 0.0378, offset: -0.5692 } },
    });
    expect(settingsOf(undefined, {}, GROMACS)).toMatchObject({
      program: 'gmx_MMPBSA',
      radii: 'mbondi2',
      gb: { solventDielectric: 78.5 },
      pb: {
        tanLuoRadii: true,
        nonpolar: { surface: 'accessible', surfaceTension: 0.005, offset: 0, probeRadius: 1.4 },
      },
    });
    expect(settingsOf(undefined, {}, CHARMM)).toMatchObject({ program: 'MMPBSA.py', pb: { tanLuoRadii: false } });
    expect(settingsOf(undefined, { program: 'gmx_MMPBSA' }).gb.solventDielectric).toBe(78.5);
  });

  test("take sander's where MMPBSA.py would run it", () => {
    expect(settingsOf('&pb inp=1 /').pb.tanLuoRadii).toBe(false);
    for (const cause of ['&general use_sander=1 /', '&decomp idecomp=1 /']) {
      expect(settingsOf(`${cause}|&gb /|&pb inp=1 /`)).toMatchObject({
        gb: { solventDielectric: 80 },
        pb: { tanLuoRadii: true },
      });
    }
  });

  test('differ for a membrane and for the residues of a decomposition', () => {
    const text = '&pb memopt=1 /|&decomp /';
    expect(settingsOf(text)).toMatchObject({
      pb: { membraneDielectric: 1, membraneThickness: 40, membraneFollowsSolute: true, freeLigand: 'water' },
      decomposition: { residues: 'all' },
    });
    expect(settingsOf(text, {}, GROMACS)).toMatchObject({
      pb: { membraneDielectric: 4, freeLigand: 'membrane' },
      decomposition: { residues: 'within 6' },
    });
  });

  test('are not changed by a template that spells them out', () => {
    const template = `&general|sys_name = "" # name|endframe = 9999999|PBRadii = 3|exp_ki = 0.0|gmx_path = ""|explicit_waters = 0
      forcefields = "oldff/leaprc.ff99SB,leaprc.gaff"|assign_chainID = 0|ie_segment = 25|/
      &gb|ifqnt = 0|qm_theory = ""|scfconv = 1e-08|ndiis_attempts = None|alpb = 0|msoffset = 0.0|probe = 1.4|/
      &pb|inp = 1|radiopt = 1|memopt = 0|emem = 4.0|mthick = "automatic"|mctrdz = "automatic"|bcopt = 5|cutnb = 0.0
      use_sav = 1|sprob = 0.557|cavity_surften = 0.0378|cavity_offset = -0.5692|/`;
    expect(resolve(template, {}, GROMACS)).toEqual(resolve(undefined, {}, GROMACS));
  });
});

const FULL = `&general sys_name=x, startframe=2, endframe=9, interval=3, receptor_mask=:1-3, ligand_mask=:4, strip_mask=:WAT,Na+
  PBRadii=4, temperature=310, interaction_entropy=1, ie_segment=50, qh_entropy=1, verbose=2 /
  &gb igb=8, intdiel=2, extdiel=70, saltcon=0.1, surften=0.005, surfoff=1, molsurf=1, probe=1.6 /
  &pb indi=4, exdi=75, istrng=0.2, iprob=1, prbrad=1.6, scale=4, npbopt=1, radiopt=0, sasopt=1, bcopt=10, inp=2, vprob=1.2
  memopt=1, emem=7, mthick=30, mctrdz=-10, poretype=0, mprob=3, sprob=0.6, rhow_effect=1, cavity_surften=0.04, cavity_offset=2 /
  &gk saltcon=0.3 /|&decomp idecomp=3, dec_verbose=2, print_res="1-3", csv_format=0 /|&ala mutant=g, mutant_res=A/2 /`;

test('every variable reaches its setting', () => {
  expect(settingsOf(FULL)).toMatchObject({
    ...{ name: 'x', startFrame: 2, endFrame: 9, interval: 3, receptor: ':1-3', ligand: ':4', strip: ':WAT,Na+' },
    ...{ radii: 'mbondi3', temperature: 310, verbosity: 2 },
    gb: {
      ...{ gbModel: 'gbn2', soluteDielectric: 2, solventDielectric: 70, salt: 0.1 },
      nonpolar: { surface: 'excluded', probeRadius: 1.6, surfaceTension: 0.005, offset: 1 },
    },
    pb: {
      ...{ soluteDielectric: 4, solventDielectric: 75, salt: 0.2, ionRadius: 1, probeRadius: 1.6, temperature: 310 },
      ...{ spacing: 0.25, nonlinear: true, tanLuoRadii: false, surface: 'accessible', boundary: 'periodic' },
      ...{ membraneDielectric: 7, membraneThickness: 30, membraneCenter: -10, pores: false, lipidRadius: 3 },
      membraneFollowsSolute: false,
      nonpolar: { probeRadius: 1.2, pressure: 0.04, offset: 2, dispersionProbeRadius: 0.6, waterDensity: 1 },
    },
    gk: { salt: 0.3, solventDielectric: 78.3, temperature: 310 },
    decomposition: { by: 'pair', internal14: true, parts: false, species: true, residues: '1-3', csv: false },
    scan: { mutant: 'GLY', residues: 'A/2' },
    entropy: { interaction: true, segment: 50, c2: false, quasiHarmonic: true },
  });
});

test('options override the file, also to turn things off', () => {
  const options = {
    ...{ method: ['pb'], endFrame: 4, ligand: ':5', salt: 0, nonlinear: false, nonpolar: 'area', membraneCenter: 0 },
    ...{ decomposition: 'none', scan: 'none', entropy: 'c2', radii: 'bondi' },
  };
  expect(settingsOf(FULL.replace('igb=8', 'alpb=1'), options)).toMatchObject({
    ...{ startFrame: 2, endFrame: 4, ligand: ':5', radii: 'bondi' },
    ...{ gb: undefined, gk: undefined, decomposition: undefined, scan: undefined },
    pb: {
      salt: 0,
      nonlinear: false,
      membraneCenter: 0,
      membraneFollowsSolute: false,
      nonpolar: { surfaceTension: 0.005 },
    },
    entropy: { interaction: false, c2: true, quasiHarmonic: false },
  });
  expect(settingsOf('&pb memopt=2, emem=4 /', { membraneProfile: '0:1,20:80' }).pb.membraneProfile).toBe('0:1,20:80');
});

test('names may be shortened as in MMPBSA.py', () => {
  expect(settingsOf('&gen STAR=2, inte=2, entr=1 /|&gb salt=0.1 /|&pb scal=4, memo=1 /|&dec idec=1 /')).toEqual(
    settingsOf(
      '&general startframe=2, interval=2, entropy=1 /|&gb saltcon=0.1 /|&pb scale=4, memopt=1 /|&decomposition idecomp=1 /',
    ),
  );
});

test('the kind of residue sets the dielectric of a scan unless the user does', () => {
  const text = '&gb /|&alanine_scanning cas_intdiel=1, intdiel_polar=2 /';
  expect(settingsOf(text).scan.dielectrics).toEqual({ nonpolar: 1, polar: 2, positive: 5, negative: 5 });
  expect(settingsOf(text, { soluteDielectric: 4 }).scan.dielectrics).toBeUndefined();
});

test.each([
  ['&gb /|&nmode /|&rism x=1 /|&gbnsr6 /', /line 2: &nmode is not supported.*line 3: &rism.*line 4: &gbnsr6/],
  ['&gb|ifqnt=1|/', /a.in, line 2: ifqnt=1 is not supported: .*set it to 0/],
  ['&gb alpb=1 /', /alpb=1 is not supported/],
  ['&gb igb=66 /', /igb=66 is not supported/],
  ['&gb molsurf=1, msoffset=1.4 /', /msoffset=1.4 is not supported/],
  ['&general explicit_waters=10 /|&gb /', /explicit_waters=10 is not supported/],
  ['&general PBRadii=5 /|&pb /', /PBRadii=5 is not supported/],
  ['&general PBRadii=7 /|&gb /', /serve pb alone/],
  ['&pb||memopt=3 /', /line 3: memopt=3 is not supported: .*--membrane-profile/],
  ['&pb memopt=1, mthick=automatic /', /mthick=automatic is not supported/],
  ['&pb sasopt=2 /', /sasopt=2 is not supported/],
  ['&pb use_sav=0 /', /use_sav=0 is not supported/],
  ['&pb istrng=150 /', /istrng must be a number from 0 to 10 mol\/L, not 150/],
  ['&gb saltcon=0,15 /', /decimal point/],
  ['&gb igb=3 /', /igb must be one of 1, 2, 5, 7, 8/],
  ['&gb igb= /', /igb is missing/],
  ['&general keep_files=0,|endframe 2|/|&gb /', /line 1: keep_files is "0,endframe 2", not a number/],
  ['&gb salcon=1 /', /unknown variable salcon in &gb; did you mean saltcon/],
  ['&gb constructor=1 /', /unknown variable constructor/],
  ['&pb igb=5 /', /it belongs in &gb/],
  ['&gb surf=1 /', /surfoff or surften/],
  ['&gb /|&GB /', /line 2: &gb is repeated/],
  ['&cntrl /', /unknown namelist &cntrl/],
  ['&general /', /no method/],
  ['&general startframe=5, endframe=2 /|&gb /', /lies before the first/],
])('refuses %s', (text, message) => {
  expect(() => resolve(text)).toThrow(message);
});

test.each([
  [{ method: 'gb,fd' }, /--method\) must be one or more of gb, pb, gk/],
  [{ method: 'gb', spacing: 0.3 }, /--spacing cannot be used without the method pb/],
  [{ method: 'gk', soluteDielectric: 2 }, /--solute-dielectric cannot be used/],
  [{ membraneCenter: 3 }, /without a membrane/],
  [{ membraneProfile: 'x' }, /--membrane-profile must/],
  [{ residues: 'all' }, /without --decomposition/],
  [{ stability: true, entropy: 'c2' }, /need a binding energy/],
  [{ radii: 'topology' }, /holds no radii/],
])('refuses the options %j', (options, message) => {
  expect(() => resolve(undefined, options, GROMACS)).toThrow(message);
});

test.each([
  ['&gb igb=8 /', /fitted with mbondi3 radii, but mbondi2/],
  ['&gb saltcon=0.1,|saltcon=0.2 /', /line 2: saltcon=0.2 replaces the 0.1 of line 1/],
  ['&gb istrng=0.1 /', /istrng=0.1 has no effect/],
  ['&pb cutnb=8 /', /cutnb=8 is passed over/],
  ['&gb /|&decomp idecomp=0 /', /2 is taken/],
  ['&gb /|&ala mutant_res="A/1,2" /', /one mutant for each residue/],
])('warns of %s', (text, message) => {
  expect(resolve(text, {}, GROMACS).warnings).toEqual([expect.stringMatching(message)]);
});

test('the description gives what was used', () => {
  expect(describeSettings(settingsOf(FULL))).toEqual([
    'Defaults: those of MMPBSA.py',
    'Frames: 2 to 9, in steps of 3',
    'Temperature: 310 K',
    'GB: gbn2 (igb=8), mbondi3 radii, dielectrics 2 and 70, salt 0.1 mol/L, Born radii cut off at 25 Å',
    'GB nonpolar: 0.005 kcal/mol/Å² × solvent-excluded area (probe 1.6 Å) + 1 kcal/mol',
    'PB: nonlinear, mbondi3 radii, dielectrics 4 and 75, salt 0.2 mol/L, ion radius 1 Å',
    'PB grid: spacing 0.25 Å, periodic boundary, solvent-accessible surface (probe 1.6 Å)',
    'PB membrane: 30 Å thick, centred at z = -10 Å, dielectric 7, no pores, free ligand in water',
    'PB nonpolar: 0.04 kcal/mol/Å³ × accessible volume (probe 1.2 Å) + 2 kcal/mol, and dispersion (probe 0.6 Å, water density × 1)',
    'GK: AMOEBA, solvent dielectric 78.3, salt 0.3 mol/L',
    'Decomposition: by pair, residues 1-3, 1-4 terms internal',
    'Scan: A/2 to GLY',
    'Entropy: interaction (segment 50%), quasi-harmonic',
  ]);
});
