import { expect } from 'chai';
import { createTrace, expectBadType, forBothEntries, noop, thrownBy } from '../support/helpers.js';

const ADDERS = ['on', 'addListener', 'once', 'prependListener', 'prependOnceListener'];

forBothEntries('listeners', (EventEmitter) => {
  let emitter, trace;
  beforeEach(() => {
    emitter = new EventEmitter();
    trace = createTrace();
  });

  it('run in the order added, after the prepended ones', () => {
    emitter.on('a', trace.of(1)).once('a', trace.of(2));
    emitter.prependListener('a', trace.of(3)).prependOnceListener('a', trace.of(4));
    expect([emitter.emit('a'), emitter.emit('a'), emitter.emit('b')]).to.eql([true, true, false]);
    expect(trace).to.eql([4, 3, 1, 2, 3, 1]);
  });

  it('run once when added twice and removed once', () => {
    const listener = trace.of('twice');
    emitter
      .on('a', listener)
      .on('a', trace.of('between'))
      .on('a', listener)
      .off('a', listener)
      .emit('a');
    expect(trace).to.eql(['twice', 'between']);
  });

  for (const method of ['on', 'once']) {
    it(`lose their last copy to off, wherever ${method} has put it in a long list`, () => {
      const others = Array.from({ length: 9 }, (_, index) => trace.of(index));
      for (let place = 0; place <= others.length; place++) {
        emitter.removeAllListeners().setMaxListeners(0).on('a', noop).on('a', Object);
        for (const other of others.slice(0, place)) emitter.on('a', other);
        emitter[method]('a', noop);
        for (const other of others.slice(place)) emitter.on('a', other);
        expect(emitter.off('a', noop).listeners('a')).to.eql([noop, Object, ...others]);
        expect(emitter.off('a', noop).off('a', noop).listeners('a')).to.eql([Object, ...others]);
      }
    });
  }

  it('still run when removed during an emit, and wait when added during it', () => {
    const removed = trace.of('removed');
    emitter.once('a', () => void emitter.off('a', removed).on('a', trace.of('added')));
    emitter.on('a', removed).on('a', trace.of('kept'));
    emitter.emit('a');
    emitter.emit('a');
    expect(trace).to.eql(['removed', 'kept', 'kept', 'added']);
  });

  for (const options of [undefined, { priority: 1 }]) {
    it(`run once each when the first of three once listeners emits again (options: ${!!options})`, () => {
      emitter.once('a', () => void (trace.push(1), emitter.emit('a')), options);
      emitter.once('a', trace.of(2), options).once('a', trace.of(3), options).emit('a');
      expect(trace).to.eql([1, 2, 3]);
      expect(emitter.eventNames()).to.eql([]);
    });
  }

  it('get exactly the emitted arguments, and the emitter as this', () => {
    function listener(...args) {
      trace.push([this === emitter, ...args]);
    }
    emitter.on('single', listener).on('list', listener).on('list', listener, 60);
    for (let count = 0; count <= 11; count++) {
      const args = Array.from({ length: count }, (_, index) => index || undefined);
      emitter.once('list', listener);
      emitter.emit('single', ...args);
      emitter.emit('list', ...args);
      expect(trace.splice(0)).to.eql(Array(4).fill([true, ...args]));
    }
  });

  it('are called even when they have no prototype or their own apply', () => {
    const odd = Object.assign(trace.of('odd'), { apply: noop, call: noop });
    emitter.on('a', odd).emit('a');
    emitter.on('a', Object.setPrototypeOf(trace.of('bare'), null)).emit('a');
    expect(trace).to.eql(['odd', 'odd', 'bare']);
  });

  for (const name of ['__proto__', 'constructor', 'toString', '', 7, Symbol('event')]) {
    it(`hear an event named "${String(name)}" like any other`, () => {
      expect([emitter.emit(name), emitter.listenerCount(name)]).to.eql([false, 0]);
      const listener = trace.of('heard');
      emitter.on(name, listener).emit(name);
      expect(emitter.eventNames()).to.eql([name === 7 ? '7' : name]);
      expect(emitter.off(name, listener).emit(name)).to.equal(false);
      expect(trace).to.eql(['heard']);
    });
  }

  it('are listed unwrapped, or raw, in copies', () => {
    const listener = () => 'result';
    emitter.once('a', listener).on('a', noop);
    emitter.listeners('a').pop();
    emitter.rawListeners('a').pop();
    expect(emitter.listeners('a')).to.eql([listener, noop]);
    const [wrapper, plain] = emitter.rawListeners('a');
    expect([{ ...wrapper }, plain]).to.eql([{ listener }, noop]);
    expect([wrapper(), wrapper()]).to.eql(['result', undefined]);
    expect(emitter.rawListeners('a')).to.eql([noop]);
    expect(emitter.listeners('other')).to.eql([]);
  });

  it('are counted, in all or by function', () => {
    emitter
      .on('a', noop)
      .once('a', noop)
      .on('a', noop, 1)
      .on('a', () => {})
      .on('b', noop);
    const counts = [undefined, null, noop, () => {}].map((given) =>
      emitter.listenerCount('a', given),
    );
    expect(counts).to.eql([4, 4, 3, 0]);
    expect(emitter.listenerCount('b')).to.equal(1);
  });

  it('are left alone by the removal of another function', () => {
    emitter
      .on('one', noop)
      .on('two', noop)
      .once('two', noop)
      .on('removeListener', trace.of('told'));
    const stranger = Object.assign(() => {}, { listener: noop });
    for (const name of ['none', 'one', 'two'])
      expect(emitter.off(name, stranger)).to.equal(emitter);
    expect([emitter.listenerCount('one'), emitter.listenerCount('two'), trace]).to.eql([1, 2, []]);
  });

  it('are removed from any position', () => {
    const listeners = [0, 1, 2, 3, 4].map((label) => trace.of(label));
    for (const listener of listeners) emitter.on('a', listener);
    for (const index of [2, 0, 4, 1]) emitter.off('a', listeners[index]).emit('a');
    expect(trace).to.eql([0, 1, 3, 4, 1, 3, 4, 1, 3, 3]);
  });

  it('of the event undefined are all that removeAllListeners(undefined) removes', () => {
    emitter.on(undefined, noop).on('a', noop).removeAllListeners('absent');
    expect(emitter.removeAllListeners(undefined).eventNames()).to.eql(['a']);
    expect(emitter._eventsCount).to.equal(1);
    expect(emitter.removeAllListeners().eventNames()).to.eql([]);
  });

  for (const method of [...ADDERS, 'off']) {
    it(`must be functions for ${method}`, () => {
      for (const bad of [undefined, null, 'text', {}]) {
        expectBadType(() => emitter[method]('a', bad), 'listener', 'of type function');
      }
      expect(emitter.eventNames()).to.eql([]);
    });
  }

  describe('meta events', () => {
    it('announce a listener before it is added, and after it is removed', () => {
      const note = (label) => (name, listener) => {
        if (name === 'a') trace.push([label, listener, emitter.listenerCount('a')]);
      };
      emitter.on('removeListener', note('removed')).on('newListener', note('new'));
      emitter.once('a', noop).on('a', Object, 60).emit('a');
      emitter.off('a', Object);
      expect(trace).to.eql([
        ['new', noop, 0],
        ['new', Object, 1],
        ['removed', noop, 1],
        ['removed', Object, 0],
      ]);
    });

    it('let a handler clear the emitter ahead of an addition', () => {
      emitter.on('newListener', () => emitter.removeAllListeners()).on('a', noop);
      expect([emitter.eventNames(), emitter._eventsCount]).to.eql([['a'], 1]);
    });

    it('hear removeAllListeners newest first, and their own removal last', () => {
      const symbol = Symbol();
      emitter.on('removeListener', trace.of('told')).on('removeListener', noop);
      emitter.on('a', noop).on('a', Object).on(symbol, noop).removeAllListeners();
      expect(trace.map(([, ...args]) => args)).to.eql([
        ['a', Object],
        ['a', noop],
        [symbol, noop],
        ['removeListener', noop],
      ]);
      expect(emitter.eventNames()).to.eql([]);
    });

    it('add nothing when a handler throws', () => {
      const error = new Error();
      emitter.once('newListener', () => {
        throw error;
      });
      expect(thrownBy(() => emitter.on('a', noop))).to.equal(error);
      expect(emitter.eventNames()).to.eql([]);
    });
  });

  describe('storage', () => {
    it('holds one function or an array, in a table that inherits nothing', () => {
      expect(Object.keys(emitter)).to.eql(['_events', '_eventsCount', '_maxListeners']);
      expect(emitter._events).not.to.be.instanceOf(Object);
      expect(emitter.on('a', noop)._events.a).to.equal(noop);
      expect([...emitter.on('a', Object).on('b', noop)._events.a]).to.eql([noop, Object]);
      expect(emitter._eventsCount).to.equal(2);
      expect(emitter.off('a', noop)._events.a).to.equal(Object);
      expect([Object.keys(emitter.off('a', Object)._events), emitter._eventsCount]).to.eql([
        ['b'],
        1,
      ]);
      expect([Object.keys(emitter.off('b', noop)._events), emitter._eventsCount]).to.eql([[], 0]);
    });

    it('may be written by other code', () => {
      emitter._events = { a: [trace.of('outside')], vacant: undefined };
      emitter._eventsCount = 1;
      emitter.emit('a');
      expect([trace, emitter.eventNames()]).to.eql([['outside'], ['a']]);
      expect(emitter.off('a', emitter._events.a[0])._eventsCount).to.equal(0);
      expect(emitter.emit('a')).to.equal(false);
    });
  });
});
