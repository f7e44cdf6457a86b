import { expect } from 'chai';
import EventEmitter, { track } from 'emitpipe';
import { stage } from 'emitpipe/pipeline';
import { runInNewContext } from 'node:vm';
import PLazy from 'p-lazy';
import { createTrace, tick } from '../support/helpers.js';
import { unhandledDuring } from '../support/unhandled.js';

describe('onError', () => {
  let failures, emitter;
  beforeEach(() => {
    failures = [];
    emitter = new EventEmitter({ onError: (failure) => failures.push(failure) });
  });

  const eager = {
    "another realm's promise": runInNewContext('async () => { throw "failed" }'),
    'a Proxy of a promise': () => {
      const promise = Promise.reject('failed');
      return new Proxy(promise, {
        get: (_, key) => (key === 'then' ? promise.then.bind(promise) : promise[key]),
      });
    },
    "a stage's promise with members of its own": stage(() =>
      Object.assign(Promise.reject('failed'), { id: 1 }),
    ),
    'a thenable that a stage has started': stage(() => ({ then: (_, reject) => reject('failed') })),
  };
  for (const [kind, listener] of Object.entries(eager)) {
    it(`gets the rejection of ${kind}`, async () => {
      const unhandled = await unhandledDuring(() => emitter.on('a', listener).emit('a'));
      expect([failures, unhandled]).to.eql([['failed'], []]);
    });
  }

  const lazy = {
    'a promise of p-lazy': (start) => new PLazy(start),
    'a promise with a then of its own': (then) => Object.assign(Promise.resolve(), { then }),
    "an heir of Promise's prototype with a then of its own": (then) => ({
      __proto__: Promise.prototype,
      then,
    }),
    'a thenable that is tagged as a promise': (then) => ({ then, [Symbol.toStringTag]: 'Promise' }),
  };
  for (const [kind, make] of Object.entries(lazy)) {
    it(`does not start ${kind}, and nor does track`, async () => {
      const trace = createTrace();
      for (const source of [emitter, new EventEmitter()]) {
        const work = track(source);
        source.on('a', () => make(trace.of('started'))).emit('a');
        await work.settled({ timeout: 1000 });
      }
      await tick();
      expect(trace).to.eql([]);
    });
  }
});
