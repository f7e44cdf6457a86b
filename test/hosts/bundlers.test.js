import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { rollup } from 'rollup';
import { node, spawn } from '../support/processes.js';
import { inProject, toolsOf } from './project.js';

function esbuild(entry, options) {
  const { outputFiles } = buildSync({
    entryPoints: [inProject(entry)],
    bundle: true,
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}

async function webpack(entry, options) {
  const { default: compile } = await toolsOf('webpack@5')('webpack');
  const output = { path: inProject('out'), filename: 'webpack.js', ...options.output };
  const stats = await promisify(compile)({
    mode: 'production',
    context: inProject(),
    entry: `./${entry}`,
    ...options,
    output,
  });
  expect(stats.toString('errors-warnings')).to.equal('webpack compiled successfully');
  return readFileSync(inProject('out/webpack.js'), 'utf8');
}

const viteConfig = () => ({
  root: inProject(),
  configFile: false,
  logLevel: 'error',
  ssr: { noExternal: true },
});

async function vite(build, config) {
  const tool = await toolsOf('vite@8')('vite');
  const result = await tool.build({
    ...viteConfig(),
    ...config,
    build: { write: false, ...build },
  });
  return [result].flat()[0].output[0].code;
}

async function rolledUp(resolving, format) {
  const load = toolsOf('@rollup/plugin-node-resolve@16', '@rollup/plugin-commonjs@29');
  const { nodeResolve } = await load('@rollup/plugin-node-resolve');
  const { default: commonjs } = await load('@rollup/plugin-commonjs');
  const bundle = await rollup({
    input: inProject('main.js'),
    plugins: [nodeResolve(resolving), commonjs()],
  });
  return (await bundle.generate({ format })).output[0].code;
}

/** Writes a bundle where no package can be found from it, and returns its path. */
function written(code, extension) {
  const path = inProject('..', `bundle.${extension}`);
  expect(code).not.to.match(/(from|require\()\s*["']emitpipe/);
  writeFileSync(path, code);
  return path;
}

const onNode = (extension) => (code) => node([written(code, extension)]).trim();
const withoutNode = (code) =>
  new Promise((log) => runInNewContext(code, { console: { log }, self: {} }));

const library = (entry) => ({ lib: { entry, formats: ['iife'], name: 'app' } });

describe('a program that both imports and requires the package', () => {
  const forNode = {
    'esbuild as an ES module': [
      () => esbuild('main.js', { platform: 'node', format: 'esm' }),
      'mjs',
    ],
    'esbuild as an ES module, with conditions of its own': [
      () => esbuild('main.js', { platform: 'node', format: 'esm', conditions: ['production'] }),
      'mjs',
    ],
    'esbuild as CommonJS': [() => esbuild('main.js', { platform: 'node' }), 'cjs'],
    webpack: [() => webpack('main.js', { target: 'node' }), 'cjs'],
    "Vite's SSR build": [() => vite({ ssr: 'main.js' }), 'mjs'],
    Rollup: [() => rolledUp({ exportConditions: ['node'] }, 'es'), 'mjs'],
  };
  for (const [tool, [bundle, extension]] of Object.entries(forNode)) {
    it(`gets one copy of the Node build from ${tool}`, async () => {
      expect(onNode(extension)(await bundle())).to.equal('42 node one copy');
    });
  }

  const forWeb = {
    esbuild: () => esbuild('main.js', { platform: 'browser' }),
    'esbuild for a worker': () =>
      esbuild('main.js', { platform: 'browser', conditions: ['worker'] }),
    'esbuild for no platform': () => esbuild('main.js', { platform: 'neutral', format: 'iife' }),
    webpack: () => webpack('main.js', { target: 'web' }),
    'webpack for a worker': () => webpack('main.js', { target: 'webworker' }),
    Vite: () => vite(library('main.js')),
    Rollup: () => rolledUp({ browser: true }, 'iife'),
    'Rollup for no platform': () => rolledUp({}, 'iife'),
  };
  for (const [tool, bundle] of Object.entries(forWeb)) {
    it(`gets one copy of the browser build from ${tool}`, async () => {
      expect(await withoutNode(await bundle())).to.equal('42 web one copy');
    });
  }
});

describe("Vite's dev server", () => {
  it('runs the Node build under ssr.noExternal', async () => {
    const { createServer } = await toolsOf('vite@8')('vite');
    const server = await createServer({
      ...viteConfig(),
      server: { middlewareMode: true, ws: false, watch: null },
      optimizeDeps: { noDiscovery: true },
    });
    try {
      const { doubled, build } = await server.ssrLoadModule('/imports.js');
      expect([await doubled, build]).to.eql([[42], 'node']);
    } finally {
      await server.close();
    }
  });
});

describe("the package in the place of 'events' and 'events/'", () => {
  const bundles = {
    webpack: () =>
      webpack('aliased.cjs', {
        resolve: { alias: { events$: 'emitpipe/core', 'events/$': 'emitpipe/core' } },
      }),
    Vite: () =>
      vite(library('aliased.cjs'), {
        resolve: { alias: [{ find: /^events\/?$/, replacement: 'emitpipe/core' }] },
      }),
  };
  for (const [tool, bundle] of Object.entries(bundles)) {
    it(`works by an alias in ${tool}`, async () => {
      expect(await withoutNode(await bundle())).to.equal('42 true');
    });
  }

  it('works by a package of one line, in esbuild and on Node', async () => {
    cpSync(inProject('events-shim'), inProject('node_modules/events'), { recursive: true });
    try {
      expect(await withoutNode(esbuild('aliased.cjs', { platform: 'browser' }))).to.equal(
        '42 true',
      );
      const script = "require('events/') === require('emitpipe/core')";
      expect(node(['--print', script], { cwd: inProject() })).to.equal('true\n');
    } finally {
      rmSync(inProject('node_modules/events'), { recursive: true });
    }
  });
});

describe('a bundle', () => {
  it('names the caller of on under NODE_DEBUG', () => {
    const path = written(esbuild('audited.js', { platform: 'node', format: 'esm' }), 'mjs');
    const { stderr } = spawn(process.execPath, [path], { env: { NODE_DEBUG: 'emitpipe' } });
    expect(stderr).to.match(/returned false.*; added at theCaller \(/);
  });
});
