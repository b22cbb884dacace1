/** Reads `KEY alias alias, KEY alias` as a map from each alias to its key. */
function aliases(text: string): ReadonlyMap<string, string> {
  const rows = text.split(',').map((row) => row.trim().split(/\s+/));
  return new Map(rows.flatMap(([key, ...names]) => names.map((name) => [name, key] as const)));
}

/** Names in Amber, CHARMM and GROMACS that fix a protonation state. */
export const STATE_NAMES = aliases(`
  HID HID HSD HISD HISA, HIE HIE HSE HISE HISB, HIP HIP HSP HISH HISP, ASH ASH ASPP ASPH, GLH GLH GLUP GLUH,
  LYN LYN LSN LYSN, LYS LYSH, CYM CYM, CYX CYX CYS2, CYS CYSH, TYM TYM, ARN ARN AR0 ARGN`);

/** The PDB's codes for D-amino acids. */
export const MIRRORED_NAMES = aliases(`
  ALA DAL, ARG DAR, ASN DSG, ASP DAS, CYS DCY, GLN DGN, GLU DGL, HIS DHI, ILE DIL, LEU DLE, LYS DLY, MET MED,
  PHE DPN, PRO DPR, SER DSN, THR DTH, TRP DTR, TYR DTY, VAL DVA`);

export const OTHER_NAMES = aliases(`
  HIS HIS1, NME NMA NAC CT3, NHE NH2, A ADE RA, C CYT RC, G GUA RG, U URA URI RU, DT THY T, DA DADE, DC DCYT, DG DGUA,
  DT DTHY`);

const WATER_NAMES = new Set(
  'HOH WAT H2O DOD D2O SOL TIP TIP3 TIP4 TIP5 TP3 TP4 TP5 T3P T4P T4E T5P SPC SPCE OPC HO4 HO5'.split(' '),
);

export const isWaterName = (name: string): boolean => WATER_NAMES.has(name.toUpperCase());

/** Other spellings of heavy atoms, by residue or kind of residue. */
export const ATOM_ALIASES: Readonly<Record<string, ReadonlyMap<string, string>>> = {
  amino: aliases("O O1 OT1 OC1 OCT1 O', OXT O2 OT2 OC2 OCT2 OT O''"),
  nucleotide: aliases('OP1 O1P, OP2 O2P, OP3 O3P O5T, C7 C5M C5A'),
  water: aliases('O OW OH2 OH O1'),
  ILE: aliases('CD1 CD'),
  MSE: aliases('SE SED SD'),
  HYP: aliases('OD1 OD OD2'),
  ACE: aliases('CH3 CA CAY, C CY, O OY'),
  NME: aliases('CH3 C CA CAT CT, N NT'),
  NHE: aliases('N NT'),
};

/** Older files write a prime as a star. */
export const normalAtomName = (name: string): string =>
  /^[A-Z0-9']*$/.test(name) ? name : name.toUpperCase().replaceAll('*', "'").replace('"', "''");
