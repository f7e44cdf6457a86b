// Joins lib/ into a few readable files for each kind of host, with maps back to the source.
import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { rollup } from 'rollup';
import ts from 'typescript';
import { entries, mainExports, webEntries } from './entries.js';
import { shortNames } from './short-names.js';

/** Compiles TypeScript. `name.web.ts` takes the place of `name.ts` where `suffixes` says so. */
const typescript = (suffixes, options) => ({
  resolveId(specifier, importer) {
    if (!importer) return null;
    const stem = resolve(dirname(importer), specifier.replace(/\.js$/, ''));
    return suffixes.map((suffix) => stem + suffix).find(existsSync);
  },
  transform(text, fileName) {
    const compilerOptions = { target: 'es2022', module: 'esnext', sourceMap: true, ...options };
    const { outputText, sourceMapText } = ts.transpileModule(text, { compilerOptions, fileName });
    return { code: outputText.replace(/\/\/# sourceMappingURL.*$/, ''), map: sourceMapText };
  },
});

// An ES module bundle has no `require`, and Jest's hands out mocks.
const builtinsFromProcess = {
  renderChunk: (code) => ({
    code: code.replace(/require\(('node:\w+')\)/g, 'process.getBuiltinModule?.($1) ?? $&'),
    map: null,
  }),
};

/** Makes `require` return an entry point's main export, with the others as its properties, if it has one. */
function mainExportFooter({ isEntry, name, exports }) {
  if (!isEntry) return '';
  const main = mainExports[name];
  // A compiler's default import reads `default` where it finds `__esModule`.
  if (!main)
    return 'Object.defineProperties(exports, { __esModule: { value: true }, default: { value: exports } });';
  const others = exports.filter((other) => other !== 'default');
  return `module.exports = exports.${main};
for (const name of ${JSON.stringify(others)}) {
  if (!(name in module.exports)) module.exports[name] = exports[name];
}`;
}

function sharedFileOf(path) {
  const [folder, file] = relative('lib', path).split(/[\\/]/);
  // Only buses and stages need AsyncLocalStorage.
  if (file?.startsWith('scope.')) return 'scope';
  if (['platform', 'tools', 'core'].includes(folder)) return 'core';
  return ['subscriptions', 'features'].includes(folder) ? 'features' : undefined;
}

function bundle(names, suffixes, { treeshake = false, ...compilerOptions } = {}) {
  return rollup({
    input: Object.fromEntries(names.map((name) => [name, resolve(`lib/${name}.ts`)])),
    external: /^node:/,
    plugins: [typescript(suffixes, compilerOptions)],
    preserveEntrySignatures: 'strict',
    treeshake,
    onwarn(warning) {
      if (warning.code !== 'EMPTY_BUNDLE') throw new Error(warning.message);
    },
  });
}

const outputTo = (dir, extension) => ({
  dir,
  entryFileNames: `[name].${extension}`,
  chunkFileNames: `shared/[name].${extension}`,
  manualChunks: sharedFileOf,
  generatedCode: { preset: 'es2015', symbols: false },
  hoistTransitiveImports: false,
  minifyInternalExports: false,
  sourcemap: true,
  sourcemapExcludeSources: true,
});

/** Returns the names that each entry point exports. */
export async function writeBundles() {
  // Shaking drops the calls of what does nothing on the web, which users' bundlers would keep.
  const web = await bundle(webEntries, ['.web.ts', '.ts'], {
    treeshake: { propertyReadSideEffects: false },
    // A field with no value is there for V8's sake.
    useDefineForClassFields: false,
  });
  // Reading a static may have an effect, for all that a bundler knows, but it can drop a whole file.
  const webFileOf = (path) => (path.endsWith('statics.ts') ? 'statics' : sharedFileOf(path));
  await web.write({
    ...outputTo('dist/web', 'js'),
    manualChunks: webFileOf,
    plugins: [shortNames],
  });
  const node = await bundle(entries, ['.ts']);
  const { output } = await node.write(outputTo('dist/node-bundler', 'js'));
  // Node parses this build at every start, and the maps lead to the comments.
  const commonJs = await bundle(entries, ['.ts'], { removeComments: true });
  await commonJs.write({
    ...outputTo('dist/node', 'cjs'),
    format: 'cjs',
    exports: 'named',
    esModule: false,
    // Nothing is shaken out of CommonJS, and each file adds to the time that loading takes.
    manualChunks: (path) => sharedFileOf(path)?.replace(/core|features/, 'emitter'),
    footer: mainExportFooter,
    plugins: [builtinsFromProcess],
  });
  return new Map(
    output.filter(({ isEntry }) => isEntry).map(({ name, exports }) => [name, exports]),
  );
}
