import { expect } from 'chai';
import { createTrace, forBothEntries, noop } from '../support/helpers.js';

function argumentsOf() {
  return arguments;
}

forBothEntries('what a listener returns', (EventEmitter) => {
  /** The args of the next listener after one that returns `result`, or `undefined` if it did not run. */
  function argsAfter(result, { method = 'on', name = 'a', options } = {}) {
    let seen;
    const emitter = new EventEmitter(options);
    emitter[method](name, () => result).on(name, (...args) => void (seen = args));
    seen = undefined;
    expect(emitter.emit(name, 'emitted')).to.equal(true);
    return seen;
  }

  for (const method of ['on', 'once']) {
    it(`stops the event when it is false (${method})`, () => {
      expect(argsAfter(false, { method })).to.equal(undefined);
    });

    it(`replaces the args when it is an array or like one (${method})`, () => {
      const after = (result) => argsAfter(result, { method });
      expect([after([8]), after([]), after([1, [2], 3])]).to.eql([[8], [], [1, [2], 3]]);
      expect(after(argumentsOf(1, 2))).to.eql([1, 2]);
      expect(after({ length: 2, 0: 'a', 1: 'b', 2: 'beyond' })).to.eql(['a', 'b']);
      expect(after({ __proto__: null, length: 0 })).to.eql([]);
      expect(after(Object.freeze([9]))).to.eql([9]);
    });
  }

  const inert = {
    'a falsy value': [undefined, null, 0, '', NaN],
    'a truthy primitive': [true, 2, 'text', 1n, Symbol()],
    'a function': [noop, Object.assign(() => {}, { 0: 'a' })],
    'a typed array': [new Uint8Array(2)],
    'a promise': [Promise.resolve(false), Promise.resolve([1])],
    'a class instance with a length': [
      Object.assign(new (class {})(), { length: 1, 0: 'a' }),
      new String('ab'),
      new Boolean(false),
    ],
    'an object with gaps': [{}, { length: 2, 0: 'a' }, { length: 2 ** 32 }, { length: Infinity }],
    'an object with an odd length': [
      { length: -1 },
      { length: 0.5, 0: 'a' },
      { length: '1', 0: 'a' },
    ],
    'an object with an inherited length': [Object.create({ __proto__: null, length: 0 })],
  };
  for (const [kind, results] of Object.entries(inert)) {
    it(`changes nothing when it is ${kind}`, () => {
      for (const result of results) expect(argsAfter(result)).to.eql(['emitted']);
    });
  }

  it('carries through every later stage', () => {
    const trace = createTrace();
    const emitter = new EventEmitter().on('a', (a) => [a, 2]).on('a', trace.of(1, 'ignored'));
    emitter
      .on('a', (a, b) => [a + b])
      .on('a', trace.of(2, false))
      .on('a', trace.of(3))
      .emit('a', 1);
    expect(trace).to.eql([
      [1, 1, 2],
      [2, 3],
    ]);
  });

  it('is read once, so a later change to it is not seen', () => {
    const returned = [1];
    const trace = createTrace();
    const emitter = new EventEmitter().on('a', () => returned).on('a', () => void returned.fill(2));
    emitter.on('a', trace.of('last')).emit('a', 0);
    expect(trace).to.eql([['last', 1]]);
  });

  it('leaves later once listeners armed when it stops the event', () => {
    const trace = createTrace();
    const emitter = new EventEmitter().once('a', () => false).once('a', trace.of('later'));
    for (const value of [1, 2, 3]) emitter.emit('a', value);
    expect(trace).to.eql([['later', 2]]);
  });

  it('is ignored for the meta events', () => {
    for (const name of ['newListener', 'removeListener', EventEmitter.errorMonitor]) {
      expect([argsAfter(false, { name }), argsAfter([1], { name })]).to.eql([
        ['emitted'],
        ['emitted'],
      ]);
    }
  });

  it('counts for an error event', () => {
    expect([argsAfter(false, { name: 'error' }), argsAfter([1], { name: 'error' })]).to.eql([
      undefined,
      [1],
    ]);
  });

  it('is ignored under pipeline: false, while priorities hold', () => {
    const options = { pipeline: false };
    expect([argsAfter(false, { options }), argsAfter([1], { options })]).to.eql([
      ['emitted'],
      ['emitted'],
    ]);
    expect(argsAfter([1], { options: { pipeline: true } })).to.eql([1]);
    const trace = createTrace();
    new EventEmitter(options).on('a', trace.of(2)).on('a', trace.of(1, false), 1).emit('a');
    expect(trace).to.eql([1, 2]);
  });
});
