// Runs the tests against the packed package on each runtime: `node scripts/runtimes.js [name...]`.
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { passesInChromium } from './chromium.js';
import { createProject, runtimeBinaries } from './packed.js';
import { mocha, root, runChecks, succeeds } from './tools.js';

const passesOn = (command, args) =>
  [['--version'], args].every((given) => succeeds(command, given, { cwd: project }));

const onNode = (version) => () =>
  passesOn(runtimeBinaries.node(version), [
    mocha,
    '--expose-gc',
    '--parallel',
    '--jobs=2',
    'test/behaviour',
    'test/node',
    'test/examples',
  ]);

const portable = [
  'test/behaviour',
  'test/node/decorators.test.js',
  'test/node/async-context.test.js',
];

const runtimes = {
  node20: onNode(20),
  node22: onNode(22),
  node24: onNode(24),
  node26: onNode(26),
  bun: () => passesOn(runtimeBinaries.bun(), [mocha, ...portable]),
  deno: () => passesOn(runtimeBinaries.deno(), ['run', '--allow-all', mocha, ...portable]),
  chromium: () => passesInChromium(project),
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(runtimes);
const unknown = wanted.filter((name) => !Object.hasOwn(runtimes, name));
if (unknown.length)
  throw new Error(`Unknown runtime ${unknown}. Choose from ${Object.keys(runtimes)}`);

const project = createProject('packed');
for (const copied of ['test', 'examples', '.mocharc.json']) {
  cpSync(join(root, copied), join(project, copied), { recursive: true });
}
symlinkSync(join(project, 'node_modules/emitpipe/dist'), join(project, 'dist'), 'junction');
await runChecks(Object.fromEntries(wanted.map((name) => [name, runtimes[name]])));
