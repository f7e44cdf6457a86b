import { expect } from 'chai';
import EventEmitter, { pattern, subscribe } from 'emitpipe';
import { addressed, ANY } from 'emitpipe/bus';
import Core from 'emitpipe/core';
import { loadCopy } from '../support/copies.js';
import { createTrace, noop, tick } from '../support/helpers.js';

describe('a second copy of the package', () => {
  const other = loadCopy(['emitpipe', 'emitpipe/bus', 'emitpipe/testing']);
  let trace;
  beforeEach(() => (trace = createTrace()));

  const emitters = {
    'an emitter': () => new EventEmitter(),
    'a core emitter': () => new Core(),
    'an async resource': () => new Core.EventEmitterAsyncResource('job'),
    'a mixin': () => Object.assign({}, EventEmitter.prototype),
  };
  for (const [kind, create] of Object.entries(emitters)) {
    it(`subscribes to, intercepts and records ${kind}`, () => {
      const emitter = create().on('a', trace.of('plain'));
      const seen = other.record(emitter);
      other.subscribe(emitter, 'a', (value) => [value * 2], 1);
      other.intercept(emitter, { before: (_, value) => [value + 1] });
      EventEmitter.prototype.emitResult.call(emitter, 'a', 1);
      expect([trace, seen.events]).to.eql([[['plain', 4]], [{ event: 'a', args: [1] }]]);
      expect(other.entries(emitter, 'a').map(({ priority }) => priority)).to.eql([1, 50]);
    });
  }

  it('is another copy', () => {
    expect(other.EventEmitter).not.to.equal(EventEmitter);
    expect(other.ANY).to.equal(ANY);
  });

  it('has its pipes awaited, and forwards errors', async () => {
    const emitter = new EventEmitter().on('error', noop);
    other
      .pipe(emitter, (tap) => tap.pass('a', 'error'))
      .on('a', () => tick().then(trace.of('late')));
    await emitter.emitAsync('a');
    expect([trace.length, emitter.emit('error', new Error())]).to.eql([1, true]);
  });

  it("takes the first one's patterns", () => {
    const emitter = new EventEmitter();
    subscribe(emitter, other.pattern('a.*'), trace.of('first'));
    other.subscribe(emitter, pattern('*.b'), trace.of('second'), 1);
    emitter.emit('a.b');
    expect(trace).to.eql([
      ['second', 'a.b'],
      ['first', 'a.b'],
    ]);
  });

  it('shares addresses', () => {
    const emitter = new EventEmitter();
    addressed(emitter).on('a', {}, trace.of('first'));
    other.addressed(emitter).on('a', { id: 1 }, trace.of('second'));
    other.addressed(emitter).emit('a', { id: 1 });
    expect(trace).to.eql([
      ['first', 'a'],
      ['second', 'a'],
    ]);
  });
});
