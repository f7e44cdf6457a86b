// The passes that `npm test` leaves out: each other way that the code can run, and the tests that
// need a compiler or npm. NODE_OPTIONS reaches the tests' children too.
import { join } from 'node:path';
import { install, mocha, root, runSideBySide } from './tools.js';

const support = (file) => join(root, 'test/support', file);
const runtimeTests = ['test/behaviour', 'test/node', 'test/examples'];

/** Leaves out slow files whose subject is the same in that pass as in `npm test`. */
const without = (...names) => names.flatMap((name) => ['--ignore', `test/node/${name}.test.js`]);

// The compiler, npm, the sandboxes and a second pass on the Node build add nothing to the coverage but a great deal of data.
const uncovered = { NODE_V8_COVERAGE: '' };

const inMocha = (files, env) => [process.execPath, [mocha, '--expose-gc', ...files], { env }];

const inSandbox = (...args) => [process.execPath, args, { env: uncovered }];
const jest = join(install('jest@30', 'jest-environment-jsdom@30'), 'jest/bin/jest.js');
const vitest = join(install('vitest@4'), 'vitest/vitest.mjs');

const hot = { NODE_OPTIONS: `--require ${JSON.stringify(support('force-hot-lists.cjs'))}` };

// The longest come first, so that the cores finish together.
await runSideBySide({
  'with every list hot': inMocha([...runtimeTests, ...without('link-heap', 'memory')], hot),
  types: inMocha(['test/types'], uncovered),
  'docs and packaging': inMocha(['test/package'], uncovered),
  'without code generation': inMocha(
    [...runtimeTests, ...without('link-heap', 'link-lives', 'channels', 'memory')],
    {
      ...uncovered,
      NODE_OPTIONS: '--disallow-code-generation-from-strings',
    },
  ),
  "in Jest's sandbox": inSandbox(
    '--experimental-vm-modules',
    jest,
    '--config=test/sandbox/jest.config.js',
  ),
  "in Vitest's sandbox": inSandbox(vitest, 'run', '--config=test/sandbox/vitest.config.js'),
  'the browser build': inMocha([support('on-web-build.js')]),
  'memory, with every list hot': inMocha(['test/node/memory.test.js'], { ...uncovered, ...hot }),
  'the lint rules': inMocha(['test/lint']),
});
