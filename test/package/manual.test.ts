// Runs the examples of the manual. Tutorials run as written. Elsewhere small files stand in for the user's, runs of dynamics are cut
// short, and a command whose input has no stand-in must get as far as looking for it.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { prepare, readStructureFile, writeStructure } from '../../src/index-node.js';
import { projectPath, scratchFolder } from '../support/command.js';

const PAGES = [
  'README.md',
  ...readdirSync(projectPath('docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(projectPath(page), 'utf8');
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(sh|js)\n(.*?)^```/gms)].filter(
    ([, , code]) => /\bkirkwood\b/.test(code) && !/^npm /m.test(code),
  );

const toxin = await readStructureFile(projectPath('examples/1tii.pdb'));
const part = async (select) => (await prepare(toxin, { select })).molecule;
const [first, second] = [await part('::D&:;95-97'), await part('::D&:;90-91')];
const bare = { ...first, charges: undefined, radii: undefined, cell: undefined };
const STAND_INS = {
  'protein.pdb': writeStructure(bare, 'pdb'),
  'protein.cif': writeStructure(bare, 'mmcif'),
  ...Object.fromEntries(
    ['protein', 'receptor', 'barnase', 'helix'].map((name) => [`${name}.pqr`, writeStructure(first, 'pqr')]),
  ),
  ...Object.fromEntries(['ligand', 'barstar'].map((name) => [`${name}.pqr`, writeStructure(second, 'pqr')])),
};

const MISSING = 'no such file|no shard has begun';

const commandFor = (isTutorial: boolean) => `set -e
kirkwood() {
  local extra=()
  [[ $* == *--slurm* ]] && return # test/slurm has a cluster of its own
  ${isTutorial ? '' : `[[ $1 == md && $* != *--steps* ]] && extra=(--time 0.004 --minimize-steps 0); [[ $* == *--start* ]] && extra=(--time 0.004)`}
  [[ $1 == view && $* != *" -o "* ]] && extra=(-o served.html)
  "${process.execPath}" "${projectPath('dist/cli.cjs')}" "$@" "\${extra[@]}" 2> messages && return
  ${isTutorial ? '' : `grep -qiE '${MISSING}' messages && return`}
  echo "kirkwood $*" >&2; cat messages >&2; return 1
}
`;

test.each(PAGES.filter((page) => blocksOf(page).length > 0))('the examples of %s run', (page) => {
  const [cwd, isTutorial] = [scratchFolder(), page.includes('tutorials')];
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(projectPath('.'), join(cwd, 'node_modules', 'kirkwood'));
  symlinkSync(projectPath('examples'), join(cwd, 'examples'));
  if (!isTutorial) for (const [name, text] of Object.entries(STAND_INS)) writeFileSync(join(cwd, name), text);
  for (const [, language, code] of blocksOf(page)) {
    const [program, ...args] =
      language === 'sh'
        ? ['bash', '-c', commandFor(isTutorial) + code]
        : [process.execPath, '--input-type=module', '-e', code];
    const { status, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8' });
    const lacksInput = language === 'js' && !isTutorial && new RegExp(MISSING, 'i').test(stderr);
    expect(lacksInput ? 0 : status, `${code}\n${stderr}`).toBe(0);
  }
});

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link of the manual leads somewhere', () => {
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(projectPath(target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
