import { InputError } from '../../core/errors.js';
import type { Structure } from '../molecule/structure.js';
import { CELL_ITEMS, CifParser, type TableReader } from './cif.js';
import { optionalNumber, quote } from './lines.js';
import { statedElement } from './pdb-atom.js';
import type { ReadSettings } from './read-options.js';
import { SiteCollector, standardCase } from './site-collector.js';
import type { AtomAddress } from './stated-bonds.js';

type Row = readonly string[];

/** Reads the first of the named items that has a value in a row; '' if none has. */
function getter(items: Row, ...names: string[]): (row: Row) => string {
  const [first, second] = names.map((name) => items.indexOf(name)).filter((column) => column >= 0);
  if (first === undefined) return () => '';
  return second === undefined ? (row) => row[first] : (row) => row[first] || row[second];
}

/** The authors' names and numbers come first, because they are those of the entry's PDB form. */
function atomGetters(items: Row) {
  const get = (...names: string[]) => getter(items, ...names);
  return {
    group: get('group_pdb'),
    serial: get('id'),
    element: get('type_symbol'),
    name: get('auth_atom_id', 'label_atom_id'),
    location: get('label_alt_id'),
    residueName: get('auth_comp_id', 'label_comp_id'),
    chain: get(items.includes('auth_asym_id') ? 'auth_asym_id' : 'label_asym_id'),
    number: get('auth_seq_id', 'label_seq_id'),
    insertionCode: get('pdbx_pdb_ins_code'),
    molecule: get('label_asym_id'),
    placeInPolymer: get('label_seq_id'),
    x: get('cartn_x'),
    y: get('cartn_y'),
    z: get('cartn_z'),
    occupancy: get('occupancy'),
    bFactor: get('b_iso_or_equiv'),
    formalCharge: get('pdbx_formal_charge'),
    model: get('pdbx_pdb_model_num'),
    segment: get('kirkwood_segment'),
    charge: items.includes('pqr_partial_charge') ? get('pqr_partial_charge') : undefined,
    radius: items.includes('pqr_radius') ? get('pqr_radius') : undefined,
  };
}

type AtomGetters = ReturnType<typeof atomGetters>;

const wholeNumber = (field: string) => (/^[+-]?\d{1,9}$/.test(field) ? Number(field) + 0 : Number.NaN);

function partnerGetter(items: Row, partner: string): (row: Row) => AtomAddress {
  const chain = getter(items, `${partner}_auth_asym_id`, `${partner}_label_asym_id`);
  const number = getter(items, `${partner}_auth_seq_id`, `${partner}_label_seq_id`);
  const insertionCode = getter(items, `pdbx_${partner}_pdb_ins_code`);
  const name = getter(items, `${partner}_auth_atom_id`, `${partner}_label_atom_id`);
  const location = getter(items, `pdbx_${partner}_label_alt_id`);
  return (row) => ({
    chain: chain(row),
    number: wholeNumber(number(row)),
    insertionCode: insertionCode(row),
    name: standardCase(name(row)),
    location: location(row),
  });
}

class MmcifReader {
  private readonly parser: CifParser;
  private readonly collector: SiteCollector;
  /** The model numbers of the current data block, each with its place among all models of the file. */
  private models = new Map<string, number>();
  private modelCount = 0;
  /** The label_asym_id of the last atom, if that belongs to a polymer. */
  private openPolymer: string | undefined;
  private hasSequence = false;

  constructor(
    private readonly text: string,
    file: string,
    settings: ReadSettings,
  ) {
    this.parser = new CifParser(text, file);
    this.collector = new SiteCollector(this.parser, settings);
  }

  read(): Structure {
    const tables = new Map<string, TableReader>([
      ['_atom_site', (items) => this.atomTable(items)],
      ['_struct_conn', (items) => this.linkTable(items)],
      ['_geom_bond', (items) => this.bondTable(items)],
      ['_cell', (items) => this.cellTable(items)],
      ['_symmetry', (items) => this.groupTable(items, 'space_group_name_h-m')],
      ['_space_group', (items) => this.groupTable(items, 'name_h-m_alt')],
      ['_entity_poly_seq', () => () => (this.hasSequence = true)],
    ]);
    this.parser.parse({ tables, block: () => this.models.clear() });
    if (this.modelCount === 0) {
      const cause = 'found no _atom_site table: the file is truncated, or is a CIF of another kind than a structure';
      throw new InputError(cause, { file: this.parser.file });
    }
    this.checkEnd();
    if (this.openPolymer !== undefined) this.collector.endChain();
    return this.collector.finish(this.modelCount);
  }

  /** In a deposited entry a line of `#` closes each table. */
  private checkEnd(): void {
    const lastLine = this.text.slice(-1000).trimEnd().split('\n').at(-1) ?? '';
    if (!this.hasSequence || !/^(?:ATOM|HETATM)\s/.test(lastLine) || !/^#\s*\nloop_\s*\n_atom_site\./m.test(this.text))
      return;
    throw this.parser.error(
      'the file is truncated: it stops inside the table of atoms (if it is whole, add a line "#")',
    );
  }

  private atomTable(items: Row): (row: Row) => void {
    const missing = ['x', 'y', 'z'].find((axis) => !items.includes(`cartn_${axis}`));
    if (missing) throw this.parser.error(`the _atom_site table has no item Cartn_${missing}`);
    const get = atomGetters(items);
    return (row) => {
      const group = get.group(row);
      if (group !== 'ATOM' && !/^(?:ATOM|HETATM|)$/i.test(group)) {
        throw this.parser.error(`expected ATOM or HETATM, not ${quote(group)}; a row may have too few or many values`);
      }
      const model = get.model(row);
      if (!this.models.has(model)) this.models.set(model, ++this.modelCount);
      if (this.models.get(model) === this.collector.model) this.addAtom(row, get);
    };
  }

  private addAtom(row: Row, get: AtomGetters): void {
    const { parser, collector } = this;
    const polymer = get.placeInPolymer(row) ? get.molecule(row) : undefined;
    if (this.openPolymer !== undefined && polymer !== this.openPolymer) collector.endChain();
    this.openPolymer = polymer;
    collector.bonds.serials.push(get.serial(row));
    collector.add(
      {
        name: standardCase(get.residueName(row)),
        chain: get.chain(row),
        number: wholeNumber(get.number(row)),
        insertionCode: get.insertionCode(row),
        segment: get.segment(row),
        hetero: /^H/i.test(get.group(row)),
      },
      {
        name: standardCase(get.name(row)) || get.element(row),
        element: statedElement(get.element(row)),
        x: parser.number(get.x(row), 'the x coordinate'),
        y: parser.number(get.y(row), 'the y coordinate'),
        z: parser.number(get.z(row), 'the z coordinate'),
        line: parser.line,
        charge: get.charge && parser.number(get.charge(row), 'the charge'),
        radius: get.radius && parser.radius(get.radius(row)),
        occupancy: optionalNumber(get.occupancy(row)),
        bFactor: optionalNumber(get.bFactor(row)),
        formalCharge: optionalNumber(get.formalCharge(row)),
      },
      get.location(row),
    );
  }

  /** The bonds that a PDB file lists as SSBOND and LINK: covalent or to a metal, within one asymmetric unit. */
  private linkTable(items: Row): (row: Row) => void {
    const [kind, ...symmetry] = ['conn_type_id', 'ptnr1_symmetry', 'ptnr2_symmetry'].map((name) => getter(items, name));
    const [first, second] = [partnerGetter(items, 'ptnr1'), partnerGetter(items, 'ptnr2')];
    return (row) => {
      const [a, b] = symmetry.map((operation) => operation(row) || '1_555');
      if (a === b && /^(?:disulf|covale|metalc)/i.test(kind(row))) this.collector.bonds.link(first(row), second(row));
    };
  }

  private bondTable(items: Row): (row: Row) => void {
    const [first, second] = [getter(items, 'atom_site_id_1'), getter(items, 'atom_site_id_2')];
    return (row) => this.collector.bonds.connect(first(row), second(row));
  }

  private groupTable(items: Row, item: string): (row: Row) => void {
    return (row) => (this.collector.spaceGroup ||= getter(items, item)(row));
  }

  private cellTable(items: Row): (row: Row) => void {
    return (row) => this.collector.setCell(CELL_ITEMS.map((name) => getter(items, name)(row)));
  }
}

export function readMmcif(text: string, file: string, settings: ReadSettings): Structure {
  return new MmcifReader(text, file, settings).read();
}
