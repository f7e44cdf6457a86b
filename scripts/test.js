// Runs the suite in each way that the code can run. NODE_OPTIONS reaches the tests' children too.
import { join } from 'node:path';
import { mocha, root, runChecks, succeeds } from './tools.js';

const support = (file) => join(root, 'test/support', file);
const runtimeTests = ['test/behaviour', 'test/node', 'test/examples'];

const suite = (folders, env) => () =>
  succeeds(process.execPath, [mocha, '--expose-gc', ...folders], { env });

await runChecks({
  'as shipped': suite(runtimeTests),
  'with every list hot': suite(runtimeTests, {
    NODE_OPTIONS: `--require ${JSON.stringify(support('force-hot-lists.cjs'))}`,
  }),
  'without code generation': suite(runtimeTests, {
    NODE_OPTIONS: '--disallow-code-generation-from-strings',
  }),
  'the browser build': suite([support('on-web-build.js')]),
  'the lint rule': suite(['test/lint']),
  // The compiler and npm add nothing to the coverage but a great deal of data.
  'types, docs and packaging': suite(['test/types', 'test/package'], { NODE_V8_COVERAGE: '' }),
});
