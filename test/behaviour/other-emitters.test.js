import { expect } from 'chai';
import EventEmitter, {
  iterate,
  pattern,
  pipe,
  subscribe,
  track,
  waitFor,
  waitForAny,
} from 'emitpipe';
import { record } from 'emitpipe/testing';
import OtherEmitter from 'eventemitter3';
import sinon from 'sinon';
import {
  createTrace,
  drain,
  expectCoded,
  noop,
  rejectionOf,
  thrownBy,
  warningsOf,
} from '../support/helpers.js';

function onAndOffOnly() {
  const inner = new OtherEmitter();
  return {
    on: inner.on.bind(inner),
    off: inner.off.bind(inner),
    emit: inner.emit.bind(inner),
    inner,
  };
}

const kinds = {
  emitpipe: () => new EventEmitter(),
  eventemitter3: () => new OtherEmitter(),
  'an emitter with only on and off': onAndOffOnly,
};

for (const [kind, create] of Object.entries(kinds)) {
  describe(`on ${kind}`, () => {
    let emitter, trace;
    beforeEach(() => ([emitter, trace] = [create(), createTrace()]));
    afterEach(() => expect((emitter.inner ?? emitter).eventNames()).to.eql([]));

    it('rejectOn and until hold beside a pattern that matches them', async () => {
      const options = { rejectOn: ['job.failed'] };
      const waiting = rejectionOf(waitForAny(emitter, pattern('job.*'), options));
      const events = iterate(emitter, pattern('job.*'), { ...options, until: 'end' });
      emitter.emit('job.failed', 1);
      expect([(await waiting).cause, await drain(events)]).to.eql([1, ['Error']]);
    });

    it('once means once in all, for a list and for a pattern', () => {
      for (const names of [
        ['a', 'b'],
        ['a', pattern('*')],
      ]) {
        subscribe(emitter, names, (...args) => void trace.push(args.at(-1)), {
          once: true,
          predicate: Boolean,
        });
        for (const [name, value] of [
          ['a', 0],
          ['b', 1],
          ['a', 2],
          ['b', 3],
        ])
          emitter.emit(name, value);
      }
      expect(trace).to.eql([1, 1]);
    });

    it('waits and pipes clean up', async () => {
      const waiting = waitFor(emitter, 'a');
      const derived = pipe(emitter, (tap) => tap.pass('a')).on('a', trace.of('derived'));
      emitter.emit('a', 1);
      derived.close();
      expect([await waiting, trace]).to.eql([[1], [['derived', 1]]]);
    });
  });
}

describe('an emitter with no prototype', () => {
  it('can be recorded, and gets its own emit back', () => {
    const emitter = Object.assign(Object.create(null), onAndOffOnly());
    const { emit } = emitter;
    const seen = record(emitter);
    emitter.emit('a', 1);
    seen.stop();
    expect([seen.events, emitter.emit]).to.eql([[{ event: 'a', args: [1] }], emit]);
  });
});

describe('an emitter whose listeners are a field', () => {
  it("rejects a wait with its 'error'", async () => {
    for (const remover of ['off', 'removeListener']) {
      const listeners = {};
      const emitter = {
        listeners,
        on: (name, listener) => (listeners[name] = listener),
        [remover]: noop,
      };
      const waiting = waitFor(emitter, 'a');
      listeners.error('failed');
      expect(await rejectionOf(waiting)).to.equal('failed');
    }
  });
});

describe('an EventTarget', () => {
  it('takes subscribe with its options, and pipe', () => {
    const [target, trace] = [new EventTarget(), createTrace()];
    function listener({ type }) {
      this.push(type);
    }
    subscribe(target, ['a', 'b'], listener, {
      once: true,
      context: trace,
      predicate: ({ type }) => type === 'b',
    });
    pipe(target, (tap) => tap.pass('c')).on('c', listener, { context: trace });
    for (const type of ['a', 'b', 'b', 'c']) target.dispatchEvent(new Event(type));
    expect(trace).to.eql(['b', 'c']);
  });
});

describe("another tool's spy on emit", () => {
  let emitter;
  beforeEach(() => (emitter = new OtherEmitter()));
  const namesIn = ({ events }) => events.map(({ event }) => event);

  it('that came first may be restored under a recorder and a pattern', () => {
    const [spy, trace] = [sinon.spy(emitter, 'emit'), createTrace()];
    const seen = record(emitter);
    const stop = subscribe(emitter, pattern('*'), trace.of('heard'));
    emitter.emit('a');
    spy.restore();
    emitter.emit('b');
    seen.stop();
    stop();
    expect([namesIn(seen), trace.length, spy.callCount]).to.eql([['a', 'b'], 2, 1]);
    expect(emitter).not.to.have.own.property('emit');
    expect(Object.getPrototypeOf(emitter)).to.equal(OtherEmitter.prototype);
  });

  it('that came between two recorders doubles nothing, nested or after it is restored', () => {
    const first = record(emitter.once('a', () => emitter.emit('nested')));
    const spy = sinon.spy(emitter, 'emit');
    const second = record(emitter);
    emitter.emit('a');
    spy.restore();
    emitter.emit('b');
    expect([first, second].map(namesIn)).to.eql(Array(2).fill(['a', 'nested', 'b']));
  });

  it('that is overwritten with the inherited emit gives a warning, and is heard from then on', async () => {
    const seen = record(emitter);
    emitter.emit = OtherEmitter.prototype.emit;
    const warnings = await warningsOf(() => Promise.all([seen.none('a'), seen.none('a')]));
    emitter.emit('a', 1);
    expect([warnings.map(({ code }) => code), await seen.next('a')]).to.eql([
      ['EMITPIPE_EMIT_RESTORED'],
      [1],
    ]);
    expect(warnings[0].message).to.include('may have missed events');
  });

  it('that came later stays in its place, and gives no warning', async () => {
    const seen = record(emitter);
    const spy = sinon.spy(emitter, 'emit');
    const warnings = await warningsOf(async () => {
      const next = seen.next('a');
      expect(emitter.emit).to.equal(spy);
      emitter.emit('a');
      await Promise.all([next, seen.none('a')]);
      seen.exactly([]);
    });
    expect([warnings, emitter.emit, spy.callCount]).to.eql([[], spy, 1]);
  });

  it('that is written by hand stays in its place once it has passed an event on', async () => {
    const seen = record(emitter);
    const inner = emitter.emit;
    const outer = (emitter.emit = (...args) => inner.apply(emitter, args));
    emitter.emit('a');
    await seen.next('a');
    expect(emitter.emit).to.equal(outer);
  });

  it('that is written by hand, and passes the recorder by, is wrapped once', async () => {
    const seen = record(emitter);
    emitter.emit = (...args) => OtherEmitter.prototype.emit.apply(emitter, args);
    await seen.none('a');
    const { emit } = emitter;
    await seen.none('a');
    emitter.emit('a', 1);
    expect([await seen.next('a'), emitter.emit]).to.eql([[1], emit]);
  });

  const gaps = {
    EMITPIPE_EMIT_RESTORED: () => (emitter.emit = OtherEmitter.prototype.emit),
    EMITPIPE_EMIT_STUBBED: () => sinon.stub(emitter, 'emit'),
  };
  for (const [code, deafen] of Object.entries(gaps)) {
    it(`that has hidden events makes exactly throw, with the warning ${code}`, async () => {
      const seen = record(emitter);
      deafen();
      emitter.emit('a');
      const warnings = await warningsOf(() => {
        expect(() => seen.exactly([])).to.throw('but cannot tell');
        expect(() => seen.exactly([])).to.throw('may have missed some');
        emitter.emit.restore?.();
        seen.clear();
        seen.exactly([]);
      });
      expect(warnings.map((warning) => warning.code)).to.eql([code]);
    });

    it(`that has hidden events makes exactly throw after the stop, as for ${code}`, async () => {
      const seen = record(emitter);
      deafen();
      emitter.emit('a');
      seen.stop();
      const warnings = await warningsOf(() =>
        expect(() => seen.exactly([])).to.throw('but cannot tell'),
      );
      expect(warnings.map((warning) => warning.code)).to.eql([code]);
    });
  }
});

for (const Emitter of [EventEmitter, OtherEmitter]) {
  describe(`a stub on the emit of ${Emitter === EventEmitter ? 'our' : 'another'} emitter`, () => {
    let emitter, seen, stub;
    beforeEach(() => {
      seen = record((emitter = new Emitter()));
      emitter.emit('hidden');
      seen.clear();
      stub = sinon.stub(emitter, 'emit').callThrough();
      stub.withArgs('hidden').returns(true);
    });

    it('is no gap while it passes all on, meta events aside', () => {
      for (const name of ['a', 'newListener', 'a']) emitter.emit(name);
      seen.exactly([['a'], ['a']]);
      expect(emitter.emit).to.equal(stub);
    });

    it('fails exactly, and none for what it has taken, and is named by a timeout', async () => {
      const watching = rejectionOf(seen.none('hidden', { within: 5 }));
      for (const name of ['a', 'hidden', 'hidden']) emitter.emit(name);
      const warnings = await warningsOf(async () => {
        expect((await watching).message).to.include('a stub took the call');
        expect(() => seen.exactly([['a']])).to.throw('but cannot tell');
        const { message } = await rejectionOf(seen.next('hidden', { timeout: 0 }));
        expect(message).to.include('A stub took calls of emit, so it may have been missed');
        await seen.none('b');
      });
      expect(warnings.map(({ code }) => code)).to.eql(['EMITPIPE_EMIT_STUBBED']);
    });
  });
}

describe('a spy over an override of emit', () => {
  it('is not taken for a stub', () => {
    class Renaming extends EventEmitter {
      emit(name) {
        return super.emit(name.toUpperCase());
      }
    }
    const emitter = new Renaming();
    const seen = record(emitter);
    sinon.spy(emitter, 'emit');
    emitter.emit('a');
    seen.exactly([['A']]);
  });
});

describe('a recorder that starts under a stub', () => {
  it("hears what is called on another package's emitter, though an earlier one runs", () => {
    const emitter = new OtherEmitter();
    record(emitter);
    sinon.stub(emitter, 'emit');
    const seen = record(emitter);
    emitter.emit('a');
    seen.exactly([['a']]);
  });

  it('does not count earlier calls on ours', () => {
    const emitter = new EventEmitter();
    sinon.stub(emitter, 'emit')('a');
    record(emitter).exactly([]);
  });
});

describe('a sealed emitter', () => {
  const uses = {
    patterns: (emitter) => subscribe(emitter, pattern('*'), noop),
    record,
    'tap.all': (emitter) => pipe(emitter, (tap) => tap.all(noop)),
  };
  for (const [use, add] of Object.entries(uses)) {
    it(`is refused with a code by ${use}`, () => {
      for (const Emitter of [EventEmitter, OtherEmitter]) {
        const emitter = Object.seal(new Emitter());
        const error = thrownBy(() => add(emitter));
        expectCoded(error, 'ERR_INVALID_ARG_VALUE', 'emitter');
        expect(error.message).to.include('must not be sealed or frozen');
        expect(emitter.emit('a')).to.equal(false);
      }
    });
  }

  it('takes everything if it was made with a setting, and waits in any case', async () => {
    const emitter = Object.seal(new EventEmitter({ pipeline: true }));
    const trace = createTrace();
    const stops = [
      emitter.all(trace.of('all')),
      subscribe(emitter, pattern('*'), trace.of('pattern')),
      track(emitter).stop,
    ];
    emitter.emit('a');
    stops.forEach((stop) => stop());
    const bare = Object.seal(new EventEmitter());
    const waiting = bare.waitFor('a');
    expect([trace.length, emitter.emit('a'), bare.emit('a', 1), await waiting]).to.eql([
      2,
      false,
      true,
      [1],
    ]);
  });
});

describe('subscriptions to one pattern', () => {
  const add = (emitter, count, text = 'a.*') =>
    Array.from({ length: count }, () => subscribe(emitter, pattern(text), noop));

  it('count those that are left, and warn anew once all have gone, as plain ones do', async () => {
    const emitter = new EventEmitter();
    const warnings = await warningsOf(() => {
      for (let round = 0; round < 2; round++) {
        const [first, ...others] = add(emitter, 10);
        first();
        [...others, ...add(emitter, 2)].forEach((stop) => stop());
      }
    });
    expect(warnings.map(({ count }) => count)).to.eql([11, 11]);
  });

  it('warn once past the limit, as plain ones do', async () => {
    const emitter = new EventEmitter();
    const warnings = await warningsOf(() => {
      add(emitter, 10).forEach((stop) => stop());
      add(emitter, 10, 'b.*');
      add(emitter, 12);
      add(new EventEmitter().setMaxListeners(0), 12);
      add(new OtherEmitter(), 12);
    });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include({
      name: 'MaxListenersExceededWarning',
      type: 'a.*',
      count: 11,
      emitter,
    });
  });
});
