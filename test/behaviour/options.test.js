import { expect } from 'chai';
import {
  countingController,
  createTrace,
  expectBadType,
  expectCoded,
  forBothEntries,
  noop,
  throwing,
  thrownBy,
} from '../support/helpers.js';
import { revokedProxy } from '../support/values.js';

forBothEntries('listener options', (EventEmitter) => {
  let emitter, trace;
  beforeEach(() => {
    emitter = new EventEmitter();
    trace = createTrace();
  });

  describe('priority', () => {
    it('runs lower first, with 50 as the default', () => {
      for (const priority of [51, Infinity, -1.5, 49, -Infinity, 0])
        emitter.on('a', trace.of(priority), priority);
      emitter
        .on('a', trace.of('default'))
        .once('a', trace.of('object'), { priority: 50.5 })
        .emit('a');
      expect(trace).to.eql([-Infinity, -1.5, 0, 49, 'default', 'object', 51, Infinity]);
    });

    for (const priority of [Infinity, -Infinity, 50]) {
      it(`keeps ties at ${priority} in order, with prepended ones first`, () => {
        emitter
          .on('a', trace.of(1), priority)
          .on('a', trace.of(2), priority)
          .on('a', trace.of(3), priority);
        emitter
          .prependListener('a', trace.of(4), priority)
          .prependOnceListener('a', trace.of(5), priority);
        emitter.emit('a');
        expect(trace).to.eql([5, 4, 1, 2, 3]);
      });
    }

    it('does not let a prepended listener pass a lower priority', () => {
      emitter.on('a', trace.of('low'), 1).prependListener('a', trace.of('prepended')).emit('a');
      expect(trace).to.eql(['low', 'prepended']);
    });

    it("is not read from a plain listener's own properties", () => {
      emitter.on('a', trace.of(1), 50).on('a', Object.assign(trace.of(2), { priority: 0 }));
      emitter.on('a', Object.assign(trace.of(3), { proc: noop })).emit('a');
      expect(trace).to.eql([1, 2, 3]);
    });

    it('makes off remove the last in running order', () => {
      const listener = trace.of('twice');
      emitter.on('a', listener, 90).on('a', trace.of('between')).on('a', listener, 10);
      emitter.off('a', listener).emit('a');
      expect(trace).to.eql(['twice', 'between']);
    });
  });

  describe('predicate', () => {
    it('sees the current args, and skips the listener', () => {
      emitter.on('a', (value) => [value * 2], 1).on('a', trace.of('big'), (value) => value > 2);
      for (const value of [1, 2, 3]) emitter.emit('a', value);
      expect(trace).to.eql([
        ['big', 4],
        ['big', 6],
      ]);
    });

    it('leaves a skipped once listener armed', () => {
      emitter.once('a', trace.of('once'), { predicate: (value) => value === 2 });
      expect([1, 2, 2].map((value) => emitter.emit('a', value))).to.eql([true, true, false]);
      expect(trace).to.eql([['once', 2]]);
    });

    it('is not asked again once a nested emit has spent the listener', () => {
      emitter.once('a', () => void emitter.emit('a', 'nested'));
      emitter.once('a', trace.of('once'), trace.of('asked', true)).emit('a', 'outer');
      expect(trace).to.eql([
        ['asked', 'nested'],
        ['once', 'nested'],
      ]);
    });

    it('cannot fire a once listener twice by emitting', () => {
      emitter.once('a', trace.of('once'), (depth) => depth || emitter.emit('a', 1)).emit('a', 0);
      expect(trace).to.eql([['once', 1]]);
    });

    it('must not return a promise', () => {
      emitter.once('a', trace.of('once'), async () => true);
      expectCoded(
        thrownBy(() => emitter.emit('a')),
        'ERR_INVALID_RETURN_VALUE',
        'predicate',
      );
      expect([trace, emitter.listenerCount('a')]).to.eql([[], 1]);
    });
  });

  describe('signal', () => {
    let controller, signal;
    beforeEach(() => {
      controller = countingController();
      signal = controller.signal;
    });

    it('removes its listeners, and no other registration of them', () => {
      emitter.on('a', noop, { signal }).on('a', noop).once('b', noop, { signal });
      expect(controller.listening()).to.equal(1);
      controller.abort();
      expect([emitter.eventNames(), emitter.rawListeners('a'), controller.listening()]).to.eql([
        ['a'],
        [noop],
        0,
      ]);
    });

    it('removes them in running order, each once', () => {
      emitter.on('a', noop, { signal, priority: 2 }).on('a', Object, { signal, priority: 1 });
      emitter
        .on('a', String, { signal, priority: 3 })
        .on('removeListener', () => emitter.off('a', String));
      emitter.removeListener = function (name, listener) {
        if (name === 'a') trace.push(listener.listener);
        return EventEmitter.prototype.removeListener.call(this, name, listener);
      };
      controller.abort();
      expect([trace, emitter.listenerCount('a')]).to.eql([[Object, noop], 0]);
    });

    it('adds nothing when already aborted', () => {
      controller.abort();
      emitter
        .on('newListener', trace.of('told'))
        .on('a', noop, { signal })
        .once('a', noop, { signal });
      expect([emitter.listenerCount('a'), trace]).to.eql([0, []]);
    });

    it('still works after its other listeners have gone', () => {
      emitter.on('a', noop, { signal }).off('a', noop);
      emitter.on('a', noop, { signal }).on('b', noop, { signal }).off('a', noop);
      controller.abort();
      expect(emitter.eventNames()).to.eql([]);
    });

    const waysOut = {
      off: () => emitter.off('a', noop),
      'firing once': () => emitter.emit('a'),
      'removeAllListeners(name)': () => emitter.removeAllListeners('a'),
      'removeAllListeners()': () => emitter.removeAllListeners(),
      'an announced removeAllListeners()': () =>
        emitter.on('removeListener', noop).removeAllListeners(),
    };
    for (const [way, leave] of Object.entries(waysOut)) {
      it(`keeps nothing after ${way}`, () => {
        emitter.once('a', noop, { signal });
        leave();
        expect(controller.listening()).to.equal(0);
      });
    }

    it('keeps nothing when a newListener handler throws', () => {
      emitter.on('newListener', throwing(new Error('refused')));
      expect(() => emitter.on('a', noop, { signal })).to.throw('refused');
      expect(controller.listening()).to.equal(0);
    });

    it('may be aborted by a newListener handler', () => {
      emitter.on('newListener', () => controller.abort()).on('a', noop, { signal });
      expect(emitter.listenerCount('a')).to.equal(0);
    });

    for (const added of ['a priority', 'a second signal']) {
      it(`keeps nothing when an override has added ${added}`, () => {
        const second = countingController();
        emitter.on = (name, listener) =>
          emitter.addListener(
            name,
            listener,
            added === 'a priority' ? 1 : { signal: second.signal },
          );
        emitter.once('a', noop, { signal }).off('a', noop);
        expect([controller.listening(), second.listening()]).to.eql([0, 0]);
      });
    }
  });

  it('ignores what an observer returns', () => {
    emitter.on('a', () => false, { observe: true }).once('a', () => [2], { observe: true });
    expect(emitter.rawListeners('a')[0]()).to.equal(undefined);
    emitter.on('a', () => [3], { observe: false, priority: 70 });
    emitter.on('a', trace.of('before'), 60).on('a', trace.of('after'), 80).emit('a', 1);
    expect(trace).to.eql([
      ['before', 1],
      ['after', 3],
    ]);
  });

  it('binds the listener and its predicate to a context', () => {
    function note() {
      return trace.push(this);
    }
    const context = {};
    emitter.on('a', note, { context, predicate: note }).once('a', note, { context: null });
    emitter.on('a', note, { context: 0 }).emit('a');
    expect(trace).to.have.ordered.members([context, context, null, 0]);
  });

  it('binds a once listener to the emitter that it was added to', () => {
    function note() {
      trace.push(this);
    }
    const heir = Object.create(emitter.once('a', note).once('a', note, 60).on('a', note, 70));
    heir.emit('a');
    expect(trace).to.have.ordered.members([emitter, emitter, heir]);
  });

  it('ignores any other third argument, as Node does', () => {
    class Component {
      priority = 'high';
    }
    for (const ignored of [null, true, false, new Component(), [1], Symbol()])
      emitter.on('a', noop, ignored);
    expect(emitter.rawListeners('a')).to.eql(Array(6).fill(noop));
  });

  it('reads options that have no prototype', () => {
    emitter.on('a', trace.of(1)).on('a', trace.of(2), { __proto__: null, priority: 1 }).emit('a');
    expect(trace).to.eql([2, 1]);
  });

  for (const method of ['on', 'once', 'prependListener', 'prependOnceListener']) {
    it(`makes ${method} refuse bad options and add nothing`, () => {
      const add = (options) => () => emitter[method]('a', noop, options);
      expectCoded(thrownBy(add(NaN)), 'ERR_OUT_OF_RANGE', 'priority');
      expectCoded(thrownBy(add({ priority: NaN })), 'ERR_OUT_OF_RANGE', 'options.priority');
      expectBadType(add('1'), 'priority', 'of type number');
      expectBadType(add({ priority: null }), 'options.priority', 'of type number');
      expectBadType(add({ predicate: true }), 'options.predicate', 'of type function');
      expectBadType(add({ observe: 1 }), 'options.observe', 'of type boolean');
      expectBadType(
        add({ signal: new EventTarget() }),
        'options.signal',
        'an instance of AbortSignal',
      );
      expectBadType(add({ signal: null }), 'options.signal');
      expect(emitter.eventNames()).to.eql([]);
    });
  }
});

forBothEntries('a wrong argument that cannot be looked at', (EventEmitter) => {
  it('is refused as any other is', () => {
    expectBadType(() => new EventEmitter().on('a', revokedProxy()), 'listener');
  });
});
