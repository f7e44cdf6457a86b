import { expect } from 'chai';
import EventEmitter, { entries, waitFor, waitForAny } from 'emitpipe';
import Emitter3 from 'eventemitter3';
import sinon from 'sinon';
import {
  countingController,
  createTrace,
  deferred,
  expectCoded,
  rejectionOf,
  throwing,
  tick,
  withPatched,
} from '../support/helpers.js';

const error = new Error('boom');

describe('waiting', () => {
  let emitter, clock;
  beforeEach(() => {
    emitter = new EventEmitter({ name: 'shop' });
    clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  });
  afterEach(() => clock.restore());

  it('gets the final args, and misses stopped events', async () => {
    const waiting = emitter.waitFor('a');
    emitter.on('a', (value) => value > 1 && [value * 10, 'more'], 1000);
    for (const value of [1, 2, 3]) emitter.emit('a', value);
    expect(await waiting).to.eql([20, 'more']);
  });

  it('can listen earlier, and never disturbs the pipeline', async () => {
    emitter.on('a', (value) => [value + 1]);
    const waiting = emitter.waitFor('a', { priority: 0, predicate: (value) => value > 1 });
    expect([1, 2].map((value) => emitter.emitResult('a', value).args)).to.eql([[2], [3]]);
    expect(await waiting).to.eql([2]);
  });

  it('stands among the listeners at its priority, and can be removed like any', () => {
    emitter.waitFor('a', { priority: 7 });
    const [{ priority, proc }] = entries(emitter, 'a');
    expect([priority, proc.listener, emitter.listeners('a')]).to.eql([7, undefined, [proc]]);
    emitter.on('a', Object).on('a', String).off('a', proc);
    expect(emitter.listeners('a')).to.eql([Object, String]);
  });

  it('leaves nothing when a newListener handler refuses one of its listeners', async () => {
    const controller = countingController();
    emitter.on('newListener', (name) => name === 'error' && throwing(error)());
    const waiting = emitter.waitFor('a', { timeout: 100, signal: controller.signal });
    const left = [emitter.listenerCount('a'), controller.listening(), clock.countTimers()];
    expect([await rejectionOf(waiting), left]).to.eql([error, [0, 0, 0]]);
  });

  it('gives each of two waits its own event', async () => {
    const waits = [emitter.waitFor('a', (id) => id === 2), emitter.waitFor('a', (id) => id === 1)];
    for (const id of [1, 2]) emitter.emit('a', id);
    expect(await Promise.all(waits)).to.eql([[2], [1]]);
  });

  const waysOut = {
    'a match': [() => emitter.emit('a', 'match'), { event: 'a', args: ['match'] }],
    'a match of another name': [() => emitter.emit('b', 'match'), { event: 'b', args: ['match'] }],
    'a timeout': [() => clock.tick(100), 'TimeoutError'],
    'an abort': [(controller) => controller.abort(), 'AbortError'],
    'a rejectOn event': [() => emitter.emit('error', new RangeError()), 'RangeError'],
    'a throwing predicate': [() => emitter.emit('a', null), 'TypeError'],
  };
  for (const [way, [leave, outcome]] of Object.entries(waysOut)) {
    it(`leaves no listener and no timer after ${way}`, async () => {
      const controller = countingController();
      const options = {
        timeout: 100,
        signal: controller.signal,
        predicate: (value) => value.length,
      };
      const waiting = waitForAny(emitter, ['a', 'b'], options);
      leave(controller);
      expect([emitter.eventNames(), controller.listening(), clock.countTimers()]).to.eql([
        [],
        0,
        0,
      ]);
      expect(await waiting.catch(({ name }) => name)).to.eql(outcome);
    });
  }

  it('leaves nothing when an override of on delivers the event at once', async () => {
    const trace = createTrace();
    emitter.on = (name, listener) => {
      trace.push(name);
      emitter.addListener(name, listener).emit(name, 'replayed');
    };
    expect([await emitter.waitFor('a'), emitter.eventNames(), trace]).to.eql([
      ['replayed'],
      [],
      ['a'],
    ]);
  });

  it('does not ask the predicate once it has ended', async () => {
    const trace = createTrace();
    const waiting = emitter.waitFor('a', trace.of('asked', true));
    emitter.once('a', () => void emitter.emit('a', 'nested')).emit('a', 'outer');
    expect([await waiting, trace]).to.eql([['outer'], [['asked', 'outer']]]);
  });

  describe('with an async predicate', () => {
    let waiting;
    beforeEach(() => {
      waiting = emitter.waitFor('a', (verdict) => verdict());
    });

    it('takes the earliest match, though later verdicts come first', async () => {
      const slow = deferred();
      const verdicts = [
        async () => false,
        () => slow.promise,
        async () => true,
        () => true,
        throwing(error),
        () => Promise.reject(error),
      ];
      for (const verdict of verdicts) emitter.emit('a', verdict);
      await tick();
      slow.resolve(true);
      expect([await waiting, emitter.eventNames()]).to.eql([[verdicts[1]], []]);
    });

    for (const [kind, failing] of Object.entries({
      rejects: () => Promise.reject(error),
      throws: throwing(error),
    })) {
      it(`rejects when the verdict whose turn it is ${kind}`, async () => {
        for (const verdict of [async () => false, failing, () => true]) emitter.emit('a', verdict);
        expect([await rejectionOf(waiting), emitter.eventNames()]).to.eql([error, []]);
      });
    }
  });

  describe('rejectOn', () => {
    it('passes on whatever an error event carries', async () => {
      const waiting = emitter.waitFor('a');
      emitter.emit('error', 'text');
      expect(await rejectionOf(waiting)).to.equal('text');
    });

    it('does not apply to the awaited name', async () => {
      const waiting = emitter.waitFor('error', (value) => value === 2);
      for (const value of [1, 2]) emitter.emit('error', value);
      expect(await waiting).to.eql([2]);
    });

    it('replaces the default, and explains an event that carries no error', async () => {
      const waits = ['close', 'end', 'fail'].map((name) =>
        rejectionOf(emitter.waitFor('a', { rejectOn: [name] })),
      );
      expect(emitter.listenerCount('error')).to.equal(0);
      emitter.emit('close', 1006);
      emitter.emit('end');
      emitter.emit('fail', error);
      const [closed, ended, failed] = await Promise.all(waits);
      expect(closed.message).to.match(/^Got '?close'? while waiting for '?a'? on shop$/);
      expect([closed.cause, ended.name, failed]).to.eql([1006, 'Error', error]);
    });
  });

  describe('a timeout', () => {
    it('names the event, the emitter and the time, and starts its stack at the caller', async () => {
      function theCaller() {
        return [emitter.waitFor('a', { timeout: 0 }), waitFor(emitter, 'a', { timeout: 0 })];
      }
      const waits = theCaller().map(rejectionOf);
      clock.tick(0);
      for (const { message, stack } of await Promise.all(waits)) {
        expect(message).to.match(/^Timed out after 0 ms waiting for '?a'? on shop$/);
        expect(stack).to.match(/^TimeoutError: Timed out[^]*theCaller/);
        // Bun drops our frame as a tail call, which leaves nothing to trim the stack at.
        if (!globalThis.Bun) expect(stack.split('\n')[1]).to.include('theCaller');
      }
    });

    it('has the caller in its stack where stacks cannot be trimmed', async () => {
      const theCaller = () => [rejectionOf(emitter.waitFor('a', { timeout: 0 }))];
      const [waiting] = await withPatched(Error, 'captureStackTrace', undefined, theCaller);
      clock.tick(0);
      expect((await waiting).stack).to.match(/^TimeoutError: Timed out[^]*theCaller/);
    });

    it('tells what the predicate turned down', async () => {
      const options = { timeout: 5, predicate: () => false };
      const waits = [waitForAny(emitter, ['a', 'b'], options), emitter.waitFor('c', options)].map(
        rejectionOf,
      );
      emitter.emit('a', 1);
      emitter.emit('b', '$&');
      clock.tick(5);
      const [some, none] = await Promise.all(waits);
      expect(some.message).to.match(
        /for '?a'? or '?b'? on shop; the predicate turned down 2 event\(s\), the last with \[/,
      );
      expect(some.stack).to.include(some.message);
      expect(none.message).to.match(/turned down 0 event\(s\)$/);
    });

    it('sets no timer for Infinity, which is the default', () => {
      emitter.waitFor('a');
      emitter.waitFor('a', { timeout: Infinity });
      expect(clock.countTimers()).to.equal(0);
    });

    for (const timeout of [2 ** 31 - 1, 2 ** 31, 2 ** 33]) {
      it(`of ${timeout} ms fires on time`, async () => {
        const waiting = rejectionOf(emitter.waitFor('a', { timeout }));
        clock.tick(timeout - 1);
        expect(emitter.listenerCount('a')).to.equal(1);
        clock.tick(1);
        expect((await waiting).name).to.equal('TimeoutError');
      });
    }
  });

  it('rejects with the reason for an abort, and subscribes nothing if that is past', async () => {
    const trace = createTrace();
    const controller = new AbortController();
    const early = emitter.waitFor('a', { signal: controller.signal });
    controller.abort('why');
    const late = emitter
      .on('newListener', trace.of('told'))
      .waitFor('a', { signal: controller.signal });
    for (const waiting of [early, late]) {
      expect(await rejectionOf(waiting)).to.include({
        name: 'AbortError',
        code: 'ABORT_ERR',
        cause: 'why',
        message: 'The operation was aborted',
      });
    }
    expect(trace).to.eql([]);
  });

  it('rejects bad input and subscribes nothing', async () => {
    const cases = [
      [emitter.waitFor('a', { timeout: -1 }), 'options.timeout', 'ERR_OUT_OF_RANGE'],
      [emitter.waitFor('a', { timeout: NaN }), 'options.timeout', 'ERR_OUT_OF_RANGE'],
      [emitter.waitFor('a', { timeout: '1' }), 'options.timeout'],
      [emitter.waitFor('a', { predicate: 1 }), 'options.predicate'],
      [emitter.waitFor('a', { rejectOn: [{}] }), 'options.rejectOn'],
      [emitter.waitFor('a', 100), 'options'],
      [emitter.waitFor(['a']), 'eventName'],
      [emitter.waitFor(), 'eventName'],
      [waitForAny(emitter, []), 'eventNames'],
      [waitFor({}, 'a', { timeout: 5 }), 'emitter'],
      [waitFor(null, 'a'), 'emitter'],
    ];
    for (const [waiting, argument, code = 'ERR_INVALID_ARG_TYPE'] of cases)
      expectCoded(await rejectionOf(waiting), code, argument);
    expect([emitter.eventNames(), clock.countTimers()]).to.eql([[], 0]);
  });

  it('works on eventemitter3, and on a subclass that shadows waitFor', async () => {
    for (const source of [new Emitter3(), Object.assign(emitter, { waitFor: null })]) {
      const waiting = waitFor(source, 'a');
      source.emit('a', 1);
      expect([await waiting, source.eventNames()]).to.eql([[1], []]);
    }
  });

  it('works on an EventTarget', async () => {
    const { signal: target, listening } = countingController();
    const waiting = waitForAny(target, ['a', 'b']);
    target.dispatchEvent(new Event('b'));
    const { event, args } = await waiting;
    expect([event, args[0].type, listening()]).to.eql(['b', 'b', 0]);
  });
});

describe('a wait on a name that is a number', () => {
  it('takes its string for the same event, and no other', async () => {
    const emitter = new EventEmitter();
    const waits = [
      emitter.waitFor(1, { rejectOn: ['1'] }),
      emitter.waitFor(2, { rejectOn: ['3'] }),
    ];
    emitter.emit(1);
    emitter.emit('3');
    const outcomes = await Promise.allSettled(waits);
    expect(outcomes.map(({ status }) => status)).to.eql(['fulfilled', 'rejected']);
  });

  it('settles where a list has both', async () => {
    const emitter = new EventEmitter();
    const wait = waitForAny(emitter, [1, '1']);
    expect(emitter.listenerCount(1)).to.equal(1);
    emitter.emit(1, 'heard');
    expect((await wait).args).to.eql(['heard']);
  });
});
