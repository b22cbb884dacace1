// The atom types of each residue. An entry lists heavy atoms as NAME:TYPE, or NAME:TYPE:TYPE with that of its hydrogens.
import type { Source } from './amoeba-source.js';

const RESIDUE_NAMES: Readonly<Record<string, string>> = {
  ...{ CYD: 'CYM', HIS: 'HIP', LYD: 'LYN', TYD: 'TYM', RA: 'A', RC: 'C', RG: 'G', RU: 'U' },
};
const ATOM_NAMES: Readonly<Record<string, string>> = { O1P: 'OP1', O2P: 'OP2' };

/** The source has these types but no residue that uses them. */
const AMIDE_CAP = 'N:225:226';
const CARBOXYLIC_END = 'C:235 O:236 OXT:237:238';
/** The source leaves an amide's types on the N-terminal forms of His, Cys and the rarer states, and so loses a charge. */
const AMMONIUM_END = 'N:231:232';

function heavyAtoms(residue: Source, hydrogenTypes: ReadonlySet<string>): string[] {
  const atoms = residue.all('Atom');
  const bonds = residue.all('Bond').map((bond) => [bond.number('from'), bond.number('to')]);
  return atoms.flatMap((atom, index) => {
    const [name, type] = [atom.text('name'), atom.text('type')];
    if (hydrogenTypes.has(type)) return [];
    const bonded = bonds.filter((bond) => bond.includes(index)).flat();
    const hydrogens = new Set(bonded.map((other) => atoms[other].text('type')).filter((t) => hydrogenTypes.has(t)));
    if (hydrogens.size > 1) throw new Error(`the hydrogens on ${name} of ${residue.text('name')} differ in type`);
    return [[ATOM_NAMES[name] ?? name, type, ...hydrogens].join(':')];
  });
}

/** Keys are states such as `ALA`, what an end changes in them such as `ALA/N` or `DA/5`, and ions such as `ion/ZN`. */
export function amoebaResidues(source: Source): Record<string, string> {
  const hydrogens = source.all('Type').filter((type) => type.text('element') === 'H');
  const hydrogenTypes = new Set(hydrogens.map((type) => type.text('name')));
  const forms = new Map(source.all('Residue').map((item) => [item.text('name'), heavyAtoms(item, hydrogenTypes)]));
  const table: Record<string, string> = { NHE: AMIDE_CAP };
  for (const [name, atoms] of forms) {
    const state = RESIDUE_NAMES[name] ?? name;
    if (/^[NC]\w{3}$|^[DR][ACGTU][35N]$/.test(name)) continue;
    if (atoms.length === 1 && name !== 'HOH') {
      table[`ion/${name.toUpperCase()}`] = atoms[0].split(':')[1];
      continue;
    }
    table[state] = atoms.join(' ');
    const ends = name.length === 3 ? { N: `N${name}`, C: `C${name}` } : { 5: `${name}5`, 3: `${name}3` };
    for (const [end, form] of Object.entries(ends)) {
      const changes = forms.get(form)?.filter((atom) => !atoms.includes(atom));
      if (changes) table[`${state}/${end}`] = changes.join(' ');
    }
    if (table[`${state}/N`] === '') table[`${state}/N`] = AMMONIUM_END;
    if (table[`${state}/C`]) table[`${state}/c`] = CARBOXYLIC_END;
  }
  // Its multipoles lack the charge of the thiolate.
  delete table['CYM/C'];
  return table;
}
