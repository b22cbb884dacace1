import { execFileSync } from 'node:child_process';

export const helpOf = (...command: string[]) =>
  execFileSync(process.execPath, ['dist/cli.cjs', ...command, '--help'], { encoding: 'utf8' });

const INTRODUCTION = `# Commands

This page is each command's \`--help\`; \`npm run docs\` rewrites it. Results go to standard output, and progress and
warnings to standard error. The exit status is 0 on success, 2 for bad input or options, and 1 for a calculation that
failed. In the library each flag is an option in camel case: \`--solvent-dielectric\` is \`solventDielectric\`.
`;

export const commandNames = (): string[] =>
  [
    ...helpOf()
      .split('Commands:')[1]
      .matchAll(/^ {2}(?!help)(\w+)/gm),
  ].map(([, name]) => name);

/** The text of docs/commands.md, from the built command. */
export function commandReference(): string {
  return [INTRODUCTION, ...commandNames().map((name) => `## ${name}\n\n\`\`\`text\n${helpOf(name)}\`\`\`\n`)].join(
    '\n',
  );
}
