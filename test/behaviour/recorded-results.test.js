import { expect } from 'chai';
import EventEmitter, { allowIf, intercept, subscriptions } from 'emitpipe';
import { addressed } from 'emitpipe/bus';
import { record } from 'emitpipe/testing';
import Emitter3 from 'eventemitter3';
import { deferred, noop, range, rejectionOf, throwing, thrownBy } from '../support/helpers.js';
import { waysToEmit } from '../support/ways.js';

describe("a record's result", () => {
  const error = new Error('expected 1 to equal 2');
  let emitter, seen;
  beforeEach(() => (seen = record((emitter = new EventEmitter({ onError: noop })))));
  const results = () => seen.events.map(({ result }) => result);

  const ways = waysToEmit(() => emitter);
  for (const [way, emit] of Object.entries(ways)) {
    it(`shows what onError swallowed in ${way}`, async () => {
      emitter.on('a', throwing(error));
      await emit('a', 1);
      await emit('b');
      expect(results()).to.eql([
        { args: [1], stopped: false, handled: true, errors: [error] },
        { args: [], stopped: false, handled: false, errors: [] },
      ]);
    });

    it(`is missing where ${way} throws`, async () => {
      seen = record((emitter = new EventEmitter().on('a', throwing(error))));
      await rejectionOf((async () => emit('a'))());
      await rejectionOf((async () => emit('error', error))());
      expect(results()).to.eql([undefined, undefined]);
    });
  }

  it('has the final args and who stopped the event, and is not enumerable', () => {
    emitter.on('a', (id) => [id + 1]).on('a', () => false, { label: 'stock' });
    allowIf(emitter, 'b', () => false, { label: 'admin' });
    intercept(emitter, { before: (name) => name !== 'c', label: 'filter' });
    const given = ['a', 'b', 'c'].map((name) => emitter.emitResult(name, 1));
    expect(results()).to.eql(given);
    expect(results().map(({ stoppedBy }) => stoppedBy.label)).to.eql(['stock', 'admin', 'filter']);
    expect([seen.events[0], results()[0].args]).to.eql([{ event: 'a', args: [1] }, [2]]);
  });

  it('belongs to its own emit where emits nest and overlap, and is there once that has ended', async () => {
    const slow = deferred();
    emitter.on('a', (id) => (id === 1 ? slow.promise : void emitter.emit('b', id)));
    const emitting = emitter.emitAsync('a', 1);
    emitter.emit('a', 2);
    expect(results().map((result) => result?.args)).to.eql([undefined, [2], [2]]);
    slow.resolve(['late']);
    await emitting;
    expect(results()[0].args).to.eql(['late']);
  });

  it("includes the failure of an interceptor's after, and no later change by the caller", () => {
    intercept(emitter, { after: throwing(error) });
    const given = emitter.emitResult('a', 1);
    given.args.pop();
    given.errors.pop();
    expect(results()[0]).to.deep.include({ args: [1], errors: [error] });
  });

  it('is there on a busy list, at an address, and on a derived emitter', () => {
    const derived = record(emitter.pipe((tap) => tap.pass('b')));
    emitter.on('a', noop).on('a', noop);
    for (const id of range(700)) emitter.emit('a', id);
    addressed(emitter).emit('a', { id: 1 });
    emitter.emit('b');
    expect(results().map(({ handled }) => handled)).to.eql([...Array(700).fill(true), false, true]);
    expect(derived.events[0].result.handled).to.equal(false);
  });

  it('is copied under snapshot', () => {
    seen = record(emitter, { snapshot: true });
    const order = { step: 0 };
    emitter.on('a', () => void order.step++).emit('a', order);
    order.step++;
    expect([seen.events[0].args, results()[0].args]).to.eql([[{ step: 0 }], [{ step: 1 }]]);
  });

  it("is missing on another package's emitter", () => {
    const other = new Emitter3().on('a', throwing(error));
    seen = record(other);
    thrownBy(() => other.emit('a'));
    other.emit('b');
    expect(results()).to.eql([undefined, undefined]);
  });

  it('is left out of a record that has been frozen', () => {
    emitter.on('a', () => void Object.freeze(seen.events[0]));
    expect([emitter.emitResult('a').errors, results()]).to.eql([[], [undefined]]);
  });

  it('costs no further subscription', () => {
    expect(subscriptions(emitter).map(({ kind }) => kind)).to.eql(['recorder']);
    seen.stop();
    expect(subscriptions(emitter)).to.eql([]);
  });
});
