// Bundles each constructor for a browser, and fails if one is past its ceiling.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const CEILINGS = { 'emitpipe/core': 7500, emitpipe: 12_500 };

for (const [entry, ceiling] of Object.entries(CEILINGS)) {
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
  console.log(`${entry}: ${size} bytes minified and gzipped, of at most ${ceiling}`);
  if (size > ceiling) console.log(`${entry}: PAST ITS CEILING by ${size - ceiling} bytes`);
  // What the constructor does not need has to be shaken out.
  const stray = /must not be empty|options\.limit|AggregateError/.exec(outputFiles[0].text);
  if (stray)
    console.log(`${entry}: the bundle has code for a feature that it does not import: ${stray}`);
  if (size > ceiling || stray) process.exitCode = 1;
}
