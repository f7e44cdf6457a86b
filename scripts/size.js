// Bundles each entry point for a browser, and fails when one outgrows its budget.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

// Just above today's sizes, so that any growth is a decision.
const budgets = { 'emitpipe/core': 5000, emitpipe: 7500 };

for (const [entry, budget] of Object.entries(budgets)) {
  const { outputFiles } = await build({
    stdin: {
      contents: `export * from '${entry}'; export { default } from '${entry}';`,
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
