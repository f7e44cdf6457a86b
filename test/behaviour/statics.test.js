// On Node these are Node's own, so the same tests hold the browser build's versions to them.
import { expect } from 'chai';
import {
  countingController,
  createTrace,
  dispose,
  expectBadType,
  expectCoded,
  forBothEntries,
  host,
  noop,
  rejectionOf,
  thrownBy,
  tick,
  warningsOf,
  withPatched,
} from '../support/helpers.js';

forBothEntries('statics', (EventEmitter) => {
  const { once, on, addAbortListener } = EventEmitter;
  const error = new Error('boom');
  let emitter;
  beforeEach(() => (emitter = new EventEmitter()));

  describe('once', () => {
    it('resolves with the args, and leaves nothing', async () => {
      const controller = countingController();
      const waiting = once(emitter, 'a', { signal: controller.signal });
      emitter.emit('a', 1, 2);
      expect([await waiting, emitter.eventNames(), controller.listening()]).to.eql([[1, 2], [], 0]);
    });

    it('rejects on an error, unless that is the event', async () => {
      const waits = [once(emitter, 'a'), once(emitter, 'error')];
      expect(emitter.listenerCount('error')).to.equal(2);
      emitter.emit('error', error);
      expect([await rejectionOf(waits[0]), await waits[1], emitter.eventNames()]).to.eql([
        error,
        [error],
        [],
      ]);
    });

    it('rejects on an abort, before or after', async () => {
      const controller = new AbortController();
      const early = once(emitter, 'a', { signal: controller.signal });
      controller.abort('why');
      for (const waiting of [early, once(emitter, 'a', { signal: controller.signal })]) {
        const { name, code, cause } = await rejectionOf(waiting);
        expect([name, code]).to.eql(['AbortError', 'ABORT_ERR']);
        // Deno's own `once` sets no cause.
        if (!globalThis.Deno) expect(cause).to.equal('why');
      }
      expect(emitter.eventNames()).to.eql([]);
    });

    it('takes an EventTarget, whose error events it ignores', async () => {
      const target = new EventTarget();
      const waiting = once(target, 'a');
      for (const type of ['error', 'a']) target.dispatchEvent(new Event(type));
      expect((await waiting)[0].type).to.equal('a');
    });

    it('rejects bad input', async () => {
      expectCoded(await rejectionOf(once({}, 'a')), 'ERR_INVALID_ARG_TYPE', 'emitter');
      expectCoded(
        await rejectionOf(once(emitter, 'a', { signal: 1 })),
        'ERR_INVALID_ARG_TYPE',
        'options.signal',
      );
    });
  });

  describe('on', () => {
    const ended = { value: undefined, done: true };

    it('yields events, early or late, until a close event', async () => {
      const iterator = on(emitter, 'a', { close: ['end'] });
      const first = iterator.next();
      for (const value of [1, 2, 3]) emitter.emit('a', value);
      emitter.emit('end');
      const rest = [];
      for await (const args of iterator) rest.push(args);
      expect([await first, rest, emitter.eventNames()]).to.eql([
        { value: [1], done: false },
        [[2], [3]],
        [],
      ]);
    });

    it('ends waiting reads on return', async () => {
      const iterator = on(emitter, 'a');
      expect(emitter.eventNames()).to.eql(['a', 'error']);
      expect(await Promise.all([iterator.next(), iterator.next(), iterator.return()])).to.eql([
        ended,
        ended,
        ended,
      ]);
      expect(emitter.eventNames()).to.eql([]);
    });

    it('throws an error once, after the events before it', async () => {
      const iterator = on(emitter, 'a');
      emitter.emit('a', 1);
      emitter.emit('error', error);
      expect([
        (await iterator.next()).value,
        await rejectionOf(iterator.next()),
        await iterator.next(),
      ]).to.eql([[1], error, ended]);
    });

    it('rejects a waiting read on an abort', async () => {
      const controller = new AbortController();
      const reading = on(emitter, 'a', { signal: controller.signal }).next();
      controller.abort();
      expect([(await rejectionOf(reading)).name, emitter.eventNames()]).to.eql(['AbortError', []]);
    });

    it('pauses above the high water mark and resumes below the low one', async () => {
      const trace = createTrace();
      Object.assign(emitter, { pause: trace.of('pause'), resume: trace.of('resume') });
      const iterator = on(emitter, 'a', { highWaterMark: 2, lowWaterMark: 2 });
      for (const value of [1, 2, 3, 4]) {
        trace.push(value);
        emitter.emit('a', value);
      }
      for (let read = 0; read < 4; read++) trace.push((await iterator.next()).value);
      expect(trace).to.eql([1, 2, 3, 'pause', 4, [1], [2], 'resume', [3], [4]]);
    });
  });

  describe('addAbortListener', () => {
    it('calls its listener on an abort, later if that is past, and never once disposed', async () => {
      const trace = [];
      const controller = new AbortController();
      addAbortListener(controller.signal, () => trace.push('before'));
      addAbortListener(controller.signal, () => trace.push('disposed'))[
        host.Symbol.dispose ?? dispose
      ]();
      controller.abort();
      addAbortListener(controller.signal, () => trace.push('after'));
      expect(trace).to.eql(['before']);
      await tick();
      expect(trace).to.eql(['before', 'after']);
    });

    it('refuses bad input', () => {
      expectBadType(() => addAbortListener(undefined, noop), 'signal');
      expectBadType(
        () => addAbortListener(new AbortController().signal, 1),
        'listener',
        'of type function',
      );
    });
  });

  it('lists and counts listeners', () => {
    emitter.once('a', noop, 1);
    expect([
      EventEmitter.getEventListeners(emitter, 'a'),
      EventEmitter.listenerCount(emitter, 'a'),
    ]).to.eql([[noop], 1]);
    expect(EventEmitter.listenerCount(new EventTarget(), 'a')).to.equal(0);
    expect(EventEmitter.listenerCount({ listenerCount: () => 7 }, 'a')).to.equal(7);
  });

  it('sets and gets listener limits', async () => {
    const other = new EventEmitter();
    EventEmitter.setMaxListeners(3, emitter, new EventTarget());
    expect([EventEmitter.getMaxListeners(emitter), other.getMaxListeners()]).to.eql([3, 10]);
    expect(EventEmitter.getMaxListeners(new EventTarget())).to.be.a('number');
    await withPatched(EventEmitter, 'defaultMaxListeners', 5, () => {
      EventEmitter.setMaxListeners();
      expect(other.getMaxListeners()).to.equal(5);
      EventEmitter.setMaxListeners(0);
      expect([EventEmitter.defaultMaxListeners, emitter.getMaxListeners()]).to.eql([0, 3]);
    });
  });

  it('refuses bad limits', () => {
    for (const bad of [-1, NaN]) {
      expectCoded(
        thrownBy(() => emitter.setMaxListeners(bad)),
        'ERR_OUT_OF_RANGE',
        'setMaxListeners',
      );
      expectCoded(
        thrownBy(() => (EventEmitter.defaultMaxListeners = bad)),
        'ERR_OUT_OF_RANGE',
        'defaultMaxListeners',
      );
    }
    expect(emitter.getMaxListeners()).to.equal(10);
  });

  describe('the leak warning', () => {
    function warningsAfter(limit, count) {
      if (limit !== undefined) emitter.setMaxListeners(limit);
      return warningsOf(() => {
        for (let added = 0; added < count; added++) emitter.on('a', noop);
      });
    }

    it('comes once, past the limit', async () => {
      expect([await warningsAfter(undefined, 10), 'warned' in emitter._events.a]).to.eql([
        [],
        false,
      ]);
      const warnings = await warningsAfter(undefined, 3);
      expect([warnings.length, emitter._events.a.warned]).to.eql([1, true]);
      expect(warnings[0]).to.include({
        name: 'MaxListenersExceededWarning',
        emitter,
        type: 'a',
        count: 11,
        message:
          'Possible EventEmitter memory leak detected. 11 a listeners added to [EventEmitter]. MaxListeners is 10. Use emitter.setMaxListeners() to increase limit',
      });
    });

    it("follows the emitter's own limit, where 0 means none", async () => {
      expect(await warningsAfter(0, 12)).to.eql([]);
      expect((await warningsAfter(14, 5))[0].count).to.equal(15);
    });
  });
});
