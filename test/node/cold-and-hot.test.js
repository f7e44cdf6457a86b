import { expect } from 'chai';
import fc from 'fast-check';
import { loadCopy } from '../support/copies.js';
import { tick } from '../support/helpers.js';
import { emitterDriver, programs, traceOf } from '../support/programs.js';

/** A copy whose lists get hot after that many emits. The padding keeps the positions for coverage. */
function hotAfter(emits) {
  return loadCopy(['emitpipe'], (text) =>
    text
      .replace('SAMPLE_EVERY = 61', 'SAMPLE_EVERY = 1 ')
      .replace('HOT_AFTER = 8;', `HOT_AFTER=${emits.padEnd(3)};`),
  );
}

describe('random programs', function () {
  this.timeout(60_000);
  const [cold, hot] = ['9e9', '1'].map(hotAfter);

  for (const rejecting of [false, true]) {
    it(`give the same trace on hot lists as on cold ones${rejecting ? ', with rejections' : ''}`, () => {
      async function traceOn(library, { options, behaviours, operations }) {
        const trace = [];
        const onError = rejecting ? (error) => trace.push(['onError', error]) : options.onError;
        const repeated = operations.flatMap((one) => Array(one.kind === 'emit' ? 4 : 1).fill(one));
        const driver = emitterDriver(library, { ...options, onError }, 'emit');
        await traceOf({ behaviours, operations: repeated }, driver, { trace });
        await tick();
        return JSON.stringify(trace);
      }
      const arbitrary = programs({ nested: true, hooked: true, rejecting, thenable: rejecting });
      const property = fc.asyncProperty(arbitrary, async (program) => {
        expect(await traceOn(hot, program)).to.equal(await traceOn(cold, program));
      });
      return fc.assert(property, { seed: 20260, numRuns: 250 });
    });
  }

  it('are run by generated code in the hot copy alone', () => {
    const usesRunner = ({ EventEmitter }) => {
      let stack;
      const emitter = new EventEmitter()
        .on('a', Object)
        .on('a', () => void ({ stack } = new Error()));
      for (let count = 0; count < 4; count++) emitter.emit('a');
      return stack.includes('hotListRunner');
    };
    const canGenerate = !process.env.NODE_OPTIONS?.includes('disallow-code-generation');
    expect([cold, hot].map(usesRunner)).to.eql([false, canGenerate]);
  });
});
