// Writes the small files that give `require` and `import` one and the same copy, in every tool.
import { mainExports, webEntries, write } from './entries.js';

function importOfCommonJs(entry, names) {
  const named = names.filter((name) => name !== 'default');
  return `import entry from './${entry}.cjs';

export const { ${named.join(', ')} } = entry;${names.includes('default') ? '\nexport default entry;' : ''}`;
}

function requireOf(path, entry) {
  const main = mainExports[entry];
  if (!main) return `module.exports = require('${path}');`;
  return `const entry = require('${path}');

module.exports = entry.${main} ?? entry;
for (const name of Object.keys(entry)) {
  if (name !== 'default' && !(name in module.exports)) module.exports[name] = entry[name];
}`;
}

/**
 * Outside Node, a `require` may come from a bundler, which has to get the ES modules, or from Jest
 * with jsdom, which cannot read them. No condition tells them apart, but a folder's fields do:
 * Jest reads `main`, and bundlers read the others or none.
 */
function writeWebRequire(entry) {
  const folder = `dist/web/require/${entry}`;
  const fields = { main: `../../../node/${entry}.cjs`, module: 'index.js', browser: 'index.js' };
  write(`dist/web/${entry}.cjs`, requireOf(`./require/${entry}/`, entry));
  write(`${folder}/package.json`, JSON.stringify({ type: 'module', ...fields }));
  write(`${folder}/index.js`, `export * from '../../${entry}.js';`);
}

export function writeFacades(namesByEntry) {
  for (const [entry, names] of namesByEntry) {
    write(`dist/node/${entry}.mjs`, importOfCommonJs(entry, names));
    write(`dist/node-bundler/${entry}.cjs`, requireOf(`./${entry}.js`, entry));
    if (webEntries.includes(entry)) writeWebRequire(entry);
  }
}
