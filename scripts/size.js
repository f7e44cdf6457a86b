// Bundles each constructor for a browser. One that is over its budget is reported, and fails the
// check if it is also larger than the docs say.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const budgets = { 'emitpipe/core': 7000, emitpipe: 11000 };
const docs = readFileSync(new URL('../docs/performance.md', import.meta.url), 'utf8');

function publishedSize(entry) {
  const rows = docs.slice(docs.indexOf('## Size')).split('\n');
  return Number(
    rows
      .find((row) => row.includes(`\`${entry}\``) && row[0] === '|')
      .split('|')[2]
      .replace(',', ''),
  );
}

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
  if (size > budget) console.log(`${entry}: OVER ITS BUDGET by ${size - budget} bytes`);
  // What the constructor does not need has to be shaken out.
  const stray = /must not be empty|options\.limit|AggregateError/.exec(outputFiles[0].text);
  if (stray)
    console.log(`${entry}: the bundle has code for a feature that it does not import: ${stray}`);
  // Versions of zlib differ by a few bytes.
  const hasGrown = size > budget && !(size <= publishedSize(entry) * 1.005);
  if (hasGrown || stray) process.exitCode = 1;
}
