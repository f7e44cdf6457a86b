// publint, strictly, but for one rule that the package departs from on purpose.
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { root } from './tools.js';

// A bundler's `require` has to return the constructor, so under `module` it gets a CommonJS facade
// of the ES module. test/hosts tries that with each bundler.
const isIntended = ({ code, path }) =>
  code === 'EXPORTS_MODULE_SHOULD_BE_ESM' && path.at(-1) === 'require';

const { messages, pkg } = await publint({ pkgDir: root, level: 'warning' });
const problems = messages.filter((message) => !isIntended(message));
for (const problem of problems) console.log(formatMessage(problem, pkg));
console.log(`publint: ${problems.length} problem(s)`);
if (problems.length) process.exitCode = 1;
