import { readFileSync } from 'node:fs';
import { filter, parse, type TNode, toContentString } from 'txml/txml';

const PACKAGES = process.env.KIRKWOOD_PYTHON_PACKAGES ?? '/usr/lib/python3/dist-packages';

export interface SourceAtom {
  readonly charge: number;
  readonly radius?: number;
  readonly element?: string;
}

/** A residue or patch under its source's own atom names. */
export interface SourceResidue {
  readonly atoms: ReadonlyMap<string, SourceAtom>;
  readonly bonds: readonly (readonly [string, string])[];
}

const readXml = (path: string) => parse(readFileSync(`${PACKAGES}/${path}`, 'utf8'));
const descendants = (nodes: (TNode | string)[], ...tags: string[]): TNode[] =>
  filter(nodes, (node: TNode) => tags.includes(node.tagName));
const attribute = (node: TNode, name: string) => String(node.attributes[name]);
const textOf = (node: TNode, tag: string) => toContentString(descendants(node.children, tag)[0]);

/** Residues and patches of an OpenMM force field. Radii are the Lennard-Jones Rmin/2, where the file is CHARMM's. */
export function readOpenmm(file: string): Map<string, SourceResidue> {
  const root = readXml(`openmm/app/data/${file}`);
  const elements = new Map(descendants(root, 'Type').map((type) => [type.attributes.name, attribute(type, 'element')]));
  const radii = new Map(
    descendants(descendants(root, 'LennardJonesForce'), 'Atom').map((atom) => [
      atom.attributes.type,
      5 * 2 ** (1 / 6) * Number(atom.attributes.sigma),
    ]),
  );
  const residueOf = ({ children }: TNode): SourceResidue => ({
    atoms: new Map(
      descendants(children, 'Atom', 'AddAtom', 'ChangeAtom').map((atom) => {
        const { type, charge } = atom.attributes;
        const name = attribute(atom, 'name').replace(/^\d:/, '');
        return [name, { charge: Number(charge), radius: radii.get(type), element: elements.get(type) }];
      }),
    ),
    bonds: descendants(children, 'Bond').map((bond) => [attribute(bond, 'atomName1'), attribute(bond, 'atomName2')]),
  });
  const keyOf = (node: TNode) => (node.tagName === 'Patch' ? 'patch ' : '') + attribute(node, 'name');
  return new Map(descendants(root, 'Residue', 'Patch').map((node) => [keyOf(node), residueOf(node)]));
}

/** One of PDB2PQR's tables of residue, atom, charge and radius. */
export function readPdb2pqrTable(file: string): Map<string, SourceResidue> {
  const residues = new Map<string, { atoms: Map<string, SourceAtom>; bonds: [] }>();
  for (const line of readFileSync(`${PACKAGES}/pdb2pqr/dat/${file}`, 'utf8').split('\n')) {
    const [name, atom, charge, radius] = line.trim().split(/\s+/);
    if (line.startsWith('#') || radius === undefined) continue;
    const residue = residues.get(name) ?? { atoms: new Map(), bonds: [] };
    residue.atoms.set(atom, { charge: Number(charge), radius: Number(radius) });
    residues.set(name, residue);
  }
  return residues;
}

/** PDB2PQR's model coordinates, by residue and atom. */
export function readPdb2pqrCoordinates(): Map<string, Map<string, number[]>> {
  const residues = ['AA.xml', 'NA.xml'].flatMap((file) => descendants(readXml(`pdb2pqr/dat/${file}`), 'residue'));
  const entryOf = (atom: TNode) =>
    [textOf(atom, 'name'), ['x', 'y', 'z'].map((axis) => Number(textOf(atom, axis)))] as const;
  return new Map(
    residues.map((residue) => [textOf(residue, 'name'), new Map(descendants(residue.children, 'atom').map(entryOf))]),
  );
}

export function required<Value>(source: ReadonlyMap<string, Value>, name: string): Value {
  const value = source.get(name);
  if (value === undefined) throw new Error(`the source has no ${name}`);
  return value;
}
