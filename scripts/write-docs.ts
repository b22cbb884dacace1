import { writeFileSync } from 'node:fs';
import { commandReference } from './command-reference.js';
import { publicApi, releasedApi, SNAPSHOT } from './public-api.js';

writeFileSync('docs/commands.md', commandReference());
// Lines are only ever added here. Taking one out is a decision, and is made by hand.
writeFileSync(SNAPSHOT, `${[...new Set([...releasedApi(), ...(await publicApi())])].sort().join('\n')}\n`);
