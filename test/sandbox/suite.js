// Runs inside the sandbox of Jest and of Vitest's vmThreads pool, where `Error`, `Promise` and the
// other classes are not those of Node's own modules.
import './mocha-globals.js';
import { expect } from 'chai';
import { EventEmitter } from 'emitpipe';
import { readdirSync } from 'node:fs';
import { noop, thrownBy, tick, warningsOf } from '../support/helpers.js';

describe('the sandbox', () => {
  it("has the package inside it, and Node's modules outside", () => {
    expect(thrownBy(() => new EventEmitter().on('a'))).to.be.instanceOf(Error);
    expect(thrownBy(() => readdirSync())).not.to.be.instanceOf(Error);
  });

  it('gets the warning of an unknown option', async () => {
    // Jest's own warning about ES modules may still be on its way.
    await tick();
    const warnings = await warningsOf(() => new EventEmitter().on('a', noop, { prority: 1 }));
    expect(warnings.map(({ code }) => code)).to.eql(['EMITPIPE_UNKNOWN_OPTION']);
  });
});

const behaviour = readdirSync(new URL('../behaviour/', import.meta.url));
// The other tests of test/node start processes, or load the package again behind the runner's back.
const besideNode = [
  'async-context',
  'leak-warnings',
  'messages',
  'node-objects',
  'on-error',
  'parity',
  'pipes',
  'stage-rejections',
  'tracers',
  'track',
  'unheard-errors',
];

for (const file of behaviour) await import(/* @vite-ignore */ `../behaviour/${file}`);
for (const name of besideNode) await import(`../node/${name}.test.js`);
