// What we take from the host's emitter, and what happens where that is missing.
import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { EventEmitter as NodeEmitter } from 'node:events';
import { inspect } from 'node:util';
import { loadCopy } from '../support/copies.js';
import { createTrace, noop, rejectionOf, thrownBy, tick, withPatched } from '../support/helpers.js';

describe("a host that hides its emitter's symbols", () => {
  let Emitter;
  before(() =>
    withPatched(
      Object,
      'getOwnPropertySymbols',
      () => [],
      () => ({ EventEmitter: Emitter } = loadCopy(['emitpipe'])),
    ),
  );

  it('gets no stray key, and still captures rejections', async () => {
    const trace = createTrace();
    const options = { captureRejections: true, name: 'job' };
    const byDefault = await withPatched(
      NodeEmitter,
      'captureRejections',
      true,
      () => new Emitter(),
    );
    for (const emitter of [
      new Emitter(options),
      new Emitter.EventEmitterAsyncResource(options),
      byDefault,
    ]) {
      emitter
        .on('error', trace.of('error'))
        .on('a', () => Promise.reject('why'))
        .emit('a');
      expect(emitter).not.to.have.property('undefined');
    }
    await tick();
    expect(trace).to.eql(Array(3).fill(['error', 'why']));
  });

  it('skips no listener in its own emit', () => {
    const trace = createTrace();
    const emitter = new Emitter()
      .once('x', trace.of('a'))
      .on('x', trace.of('b'))
      .on('x', trace.of('c'));
    NodeEmitter.prototype.emit.call(emitter, 'x');
    expect(trace).to.eql(['a', 'b', 'c']);
  });
});

describe('a host whose emit reads a list in place', () => {
  const readers = Symbol('readers');
  const emits = {
    'and counts its readers'(name) {
      const list = this._events[name];
      list[readers] = (list[readers] ?? 0) + 1;
      for (let index = 0, { length } = list; index < length; index++) list[index]();
      list[readers]--;
    },
    'and does not say so'(name) {
      const list = this._events[name];
      for (let index = 0, { length } = list; index < length; index++) list[index]();
    },
  };
  for (const [kind, emit] of Object.entries(emits)) {
    it(`${kind} skips no listener`, async () => {
      const copy = await withPatched(NodeEmitter.prototype, 'emit', emit, () =>
        loadCopy(['emitpipe']),
      );
      const trace = createTrace();
      const emitter = new copy.EventEmitter()
        .once('x', trace.of('a'))
        .on('x', trace.of('b'))
        .on('x', trace.of('c'));
      emitter.waitFor('x', () => false);
      emitter._events.x.warned = true;
      emit.call(emitter, 'x');
      expect(trace).to.eql(['a', 'b', 'c']);
      expect({ ...emitter._events.x }).to.include({ warned: true, followers: 1 });
    });
  }
});

describe('an emitter', () => {
  it("prints as Node's does", () => {
    const [ours, nodes] = [EventEmitter, NodeEmitter].map((Emitter) =>
      inspect(new Emitter().on('a', noop).on('b', noop).on('b', noop)),
    );
    expect(ours).to.equal(nodes);
  });

  it('keeps its errors when Error.prepareStackTrace returns no string', () =>
    withPatched(
      Error,
      'prepareStackTrace',
      (_, frames) => frames,
      async () => {
        const emitter = new EventEmitter();
        const errors = [
          thrownBy(() => emitter.on('a')),
          await rejectionOf(emitter.waitFor('a', { timeout: 0 })),
        ];
        expect([errors[0].code, errors[1].name]).to.eql(['ERR_INVALID_ARG_TYPE', 'TimeoutError']);
        for (const { stack } of errors) expect(stack).to.be.an('array');
      },
    ));
});
