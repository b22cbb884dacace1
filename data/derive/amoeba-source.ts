import { readFileSync } from 'node:fs';
import { filter, parse, type TNode } from 'txml/txml';

const PACKAGES = process.env.KIRKWOOD_PYTHON_PACKAGES ?? '/usr/lib/python3/dist-packages';

/** An element of OpenMM's amoeba2018.xml. */
export class Source {
  constructor(private readonly node: Pick<TNode, 'attributes' | 'children'>) {}

  all(tag: string): Source[] {
    return filter(this.node.children, ({ tagName }: TNode) => tagName === tag).map((node: TNode) => new Source(node));
  }

  first(tag: string): Source {
    return this.all(tag)[0];
  }

  text(name: string): string {
    return this.node.attributes[name] ?? '';
  }

  /** 0 where the attribute is empty or absent. */
  number(name: string): number {
    return Number(this.text(name));
  }

  /** The attributes `prefix`1, `prefix`2 and so on. */
  series(prefix: string): number[] {
    const names = Object.keys(this.node.attributes).filter((name) => new RegExp(`^${prefix}\\d+$`).test(name));
    return names.map((name) => this.number(name));
  }
}

export function readAmoebaSource(): Source {
  const children = parse(readFileSync(`${PACKAGES}/openmm/app/data/amoeba2018.xml`, 'utf8'));
  return new Source({ attributes: {}, children });
}
