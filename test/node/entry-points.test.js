import { expect } from 'chai';
import * as nodeModule from 'node:events';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { spawnScript } from '../support/processes.js';

const require = createRequire(import.meta.url);

const core = [
  'default',
  'EventEmitter',
  'EventPipe',
  'EventEmitterAsyncResource',
  'addAbortListener',
  'captureRejectionSymbol',
  'captureRejections',
  'defaultMaxListeners',
  'errorMonitor',
  'getEventListeners',
  'getMaxListeners',
  'init',
  'listenerCount',
  'on',
  'once',
  'setMaxListeners',
  'usingDomains',
];

const entryPoints = {
  'emitpipe/core': core,
  emitpipe: [
    ...core,
    'allowIf',
    'emitParallel',
    'entries',
    'iterate',
    'pattern',
    'intercept',
    'pipe',
    'subscribe',
    'subscriptions',
    'track',
    'waitFor',
    'waitForAny',
  ],
  'emitpipe/bridge': ['bridge'],
  'emitpipe/testing': ['matching', 'record'],
  'emitpipe/bus': [
    'ANY',
    'Bus',
    'addressed',
    'attach',
    'bus',
    'detach',
    'getPipe',
    'onEvent',
    'pipeAware',
  ],
  'emitpipe/pipeline': ['from', 'pipeline', 'stage'],
};

for (const [entry, names] of Object.entries(entryPoints)) {
  describe(`the entry point ${entry}`, () => {
    it('exports these names on Node and on the web', async () => {
      const web = await import(`../../dist/web/${entry.split('/')[1] ?? 'index'}.js`);
      expect(Object.keys(await import(entry))).to.have.members(names);
      expect(Object.keys(web)).to.have.members(names);
    });

    it('gives require the same objects as import', async () => {
      const required = require(entry);
      for (const [name, value] of Object.entries(await import(entry))) {
        expect(name === 'default' ? required : required[name], name)
          .to.equal(value)
          .and.not.to.equal(undefined);
      }
    });
  });
}

describe('the entry point emitpipe/redis', () => {
  it('gives require and import one function', async () => {
    expect({ ...(await import('emitpipe/redis')) })
      .to.eql(require('emitpipe/redis'))
      .and.to.have.keys('redisStream');
  });
});

describe('the entry point emitpipe/eslint', () => {
  it('gives require and import one plugin', async () => {
    const { default: plugin, ...named } = await import('emitpipe/eslint');
    expect(require('emitpipe/eslint')).to.equal(plugin).and.to.eql(named);
  });
});

describe('the entry points', () => {
  it('have every named export of node:events', () => {
    expect(core).to.include.members(
      Object.keys(nodeModule).filter((name) => name !== 'module.exports'),
    );
  });

  it('are marked for compilers, but for those whose require gives their main export', () => {
    for (const entry of ['bus', 'pipeline', 'testing', 'bridge', 'redis']) {
      const required = require(`emitpipe/${entry}`);
      expect([required.__esModule, required.default === required], entry).to.eql([true, true]);
    }
    for (const entry of ['emitpipe', 'emitpipe/core'])
      expect(require(entry).__esModule).to.equal(undefined);
  });

  it('load only what they need', () => {
    const loadedBy = (entry) =>
      spawnScript((name) => [require(name), console.log(Object.keys(require.cache).join('\n'))], {
        args: [entry],
      }).stdout;
    for (const entry of ['emitpipe', 'emitpipe/core']) {
      const files = loadedBy(entry)
        .split('\n')
        .filter((file) => file.includes('dist'));
      expect(files.map((file) => basename(file))).to.eql([
        `${entry.split('/')[1] ?? 'index'}.cjs`,
        'emitter.cjs',
      ]);
    }
  });
});
