// Bundles each constructor for a browser, and fails when one outgrows its budget.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const budgets = { 'emitpipe/core': 6000, emitpipe: 9000 };

for (const [entry, budget] of Object.entries(budgets)) {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { EventEmitter } from '${entry}';`,
      resolveDir: import.meta.dirname,
    },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  console.log(`${entry}: ${size} bytes minified and gzipped, of ${budget}`);
  if (size > budget) process.exitCode = 1;
}
