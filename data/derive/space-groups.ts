// Writes data/space-groups.json from Debian's python3-gemmi: npx tsx data/derive/space-groups.ts
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

// Each setting gets the first operators that generate the rest.
const PROGRAM = `
import gemmi, json
for group in gemmi.spacegroup_table():
    known, generators = {"x,y,z"}, []
    for operator in group.operations():
        if operator.triplet() in known:
            continue
        generators.append(operator)
        fresh = list(known)
        while fresh:
            products = {(one * gemmi.Op(other)).wrap().triplet() for one in generators for other in fresh}
            fresh = list(products - known)
            known |= products
    assert len(known) == len(group.operations())
    print(json.dumps([group.number, group.xhm(), " ".join(one.triplet() for one in generators)]))
`;

// A name that ends in "a" after a number marks a shifted origin that only old CCP4 files use.
const isTabulated = (line: string) => !/\d\(?a\)?",/.test(line);

const settings = execFileSync('/usr/bin/python3', ['-c', PROGRAM], { encoding: 'utf8' })
  .trim()
  .split('\n')
  .filter(isTabulated);
writeFileSync('data/space-groups.json', `{"version":1,"settings":[\n${settings.join(',\n')}\n]}\n`);
