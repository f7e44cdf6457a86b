// Bundles each constructor for a browser, and fails when one outgrows its budget.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const budgets = { 'emitpipe/core': 7000, emitpipe: 11000 };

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
  // What the constructor does not need has to be shaken out.
  const stray = /must not be empty|options\.limit|AggregateError/.exec(outputFiles[0].text);
  if (stray)
    console.log(`${entry}: the bundle has code for a feature that it does not import: ${stray}`);
  if (size > budget || stray) process.exitCode = 1;
}
