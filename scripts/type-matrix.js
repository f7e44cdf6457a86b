// Runs the type tests under each supported TypeScript, with each kind of @types/node.
import { join } from 'node:path';
import { install, mocha, runChecks, succeeds } from './tools.js';

const checks = {};
for (const typescript of ['5.4', '6', '7']) {
  for (const nodeTypes of ['20', 'latest', 'none']) {
    checks[`TypeScript ${typescript}, @types/node ${nodeTypes}`] = () => {
      const env = {
        TYPES_COMPILER: join(install(`typescript@${typescript}`), 'typescript/bin/tsc'),
        TYPES_ROOT:
          nodeTypes === 'none' ? nodeTypes : join(install(`@types/node@${nodeTypes}`), '@types'),
      };
      // The tests of each way to import use no types of Node's.
      const tests = nodeTypes === 'none' ? ['types', 'imports'] : ['types'];
      const files = tests.map((name) => `test/types/${name}.test.js`);
      return succeeds(process.execPath, [mocha, ...files], { env });
    };
  }
}
await runChecks(checks);
