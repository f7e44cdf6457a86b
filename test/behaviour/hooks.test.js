import { expect } from 'chai';
import EventEmitter, { errorMonitor, intercept } from 'emitpipe';
import Core from 'emitpipe/core';
import Emitter3 from 'eventemitter3';
import {
  countingController,
  createTrace,
  dispose,
  expectBadType,
  host,
  noop,
  throwing,
} from '../support/helpers.js';

const error = new host.Error('boom');

describe('all', () => {
  let emitter, trace;
  beforeEach(() => {
    emitter = new EventEmitter();
    trace = createTrace();
  });

  it('observes each event ahead of its listeners, in the order added', () => {
    emitter.on('a', trace.of('listener'), -Infinity);
    emitter.all(trace.of('first', false));
    emitter.all(trace.of('second', [9]));
    emitter.emit('a', 1);
    expect(trace).to.eql([
      ['first', 'a', 1],
      ['second', 'a', 1],
      ['listener', 1],
    ]);
  });

  it('has the emitter as this', () => {
    emitter.all(function () {
      trace.push(this);
    });
    emitter.emit('a');
    expect(trace).to.have.members([emitter]);
  });

  it('is no listener, and misses the meta events', () => {
    emitter.all(trace.of('all'));
    expect([emitter.emit('a'), emitter.eventNames()]).to.eql([false, []]);
    emitter
      .on(errorMonitor, noop)
      .on('removeListener', noop)
      .on('newListener', noop)
      .on('b', noop)
      .off('b', noop);
    expect(() => emitter.emit('error', error)).to.throw(error);
    expect(trace).to.eql([
      ['all', 'a'],
      ['all', 'error', error],
    ]);
  });

  it('changes later emits only, when it adds or removes', () => {
    const stop = emitter.all(() => {
      stop();
      stopSecond();
      emitter.on('a', trace.of('added'));
    });
    const stopSecond = emitter.all(trace.of('second'));
    emitter.emit('a');
    emitter.emit('a');
    expect(trace).to.eql([['second', 'a'], 'added']);
  });

  const waysOut = {
    'its Unsubscribe': (stop) => (stop(), stop()),
    'Symbol.dispose': (stop) => stop[dispose](),
    'an abort': (_, controller) => controller.abort(),
    'removeAllListeners()': () => emitter.removeAllListeners(),
  };
  for (const [way, leave] of Object.entries(waysOut)) {
    it(`ends with ${way}, and leaves its signal`, () => {
      const controller = countingController();
      const stop = emitter.all(trace.of('all'), { signal: controller.signal });
      emitter.removeAllListeners('a').emit('a');
      leave(stop, controller);
      emitter.emit('b');
      expect([trace, controller.listening()]).to.eql([[['all', 'a']], 0]);
    });
  }

  it('ends one registration at a time, and all with removeAllListeners()', () => {
    const listener = trace.of('all');
    const [stop] = [1, 2, 3].map(() => emitter.all(listener));
    stop();
    stop();
    emitter.emit('a');
    emitter.removeAllListeners().emit('b');
    expect(trace).to.eql([
      ['all', 'a'],
      ['all', 'a'],
    ]);
  });

  it('adds nothing for an aborted signal or bad input', () => {
    emitter.all(trace.of('all'), { signal: AbortSignal.abort() });
    expectBadType(() => emitter.all('a'), 'listener', 'of type function');
    expectBadType(() => emitter.all(trace.of('all'), 1), 'options', 'of type object');
    expectBadType(() => emitter.all(trace.of('all'), { signal: 1 }), 'options.signal');
    emitter.emit('a');
    expect(trace).to.eql([]);
  });
});

describe('intercept', () => {
  let emitter, trace;
  beforeEach(() => {
    emitter = new EventEmitter();
    trace = createTrace();
  });
  const result = (changes) => ({ args: [], stopped: false, handled: true, errors: [], ...changes });

  it('wraps an event: befores in order, then all, the listeners, and afters in reverse', () => {
    emitter.on('a', trace.of('listener', [3])).all(trace.of('all'));
    intercept(emitter, { before: trace.of('before 1', [1]), after: trace.of('after 1') });
    intercept(emitter, { before: trace.of('before 2', [2]), after: trace.of('after 2') });
    emitter.emit('a', 0);
    expect(trace).to.eql([
      ['before 1', 'a', 0],
      ['before 2', 'a', 1],
      ['all', 'a', 2],
      ['listener', 2],
      ['after 2', 'a', result({ args: [3] })],
      ['after 1', 'a', result({ args: [3] })],
    ]);
  });

  it('drops an event on false, and skips the after of a before that did not run', () => {
    emitter.once('a', trace.of('listener')).all(trace.of('all'));
    intercept(emitter, { before: () => false, after: trace.of('dropper') });
    intercept(emitter, { before: trace.of('paired'), after: trace.of('paired') });
    intercept(emitter, { after: trace.of('alone') });
    expect([emitter.emit('a'), emitter.listenerCount('a')]).to.eql([true, 1]);
    expect(trace).to.eql([
      ['alone', 'a', result({ stopped: true })],
      ['dropper', 'a', result({ stopped: true })],
    ]);
  });

  it('does not silence an unheard error', () => {
    intercept(emitter, { before: () => false });
    expect(() => emitter.emit('error', error)).to.throw(error);
  });

  it('misses the meta events, outlasts removeAllListeners(), and ends with its Unsubscribe', () => {
    const stop = intercept(emitter, { before: trace.of('before') });
    emitter.on('newListener', noop).on('a', noop).removeAllListeners().emit('a');
    stop();
    emitter.emit('b');
    expect(trace).to.eql([['before', 'a']]);
  });

  it('calls the methods of an interceptor object on that object', () => {
    function note() {
      trace.push(this);
    }
    const interceptor = { before: note, after: note };
    intercept(emitter, interceptor);
    emitter.emit('a');
    expect(trace).to.have.members([interceptor, interceptor]);
  });

  it('hands its throws to onError', () => {
    emitter = new EventEmitter({ onError: noop }).on('a', trace.of('listener'));
    intercept(emitter, { before: throwing(error), after: throwing(error) });
    expect([emitter.emitResult('a').errors, trace]).to.eql([[error, error], ['listener']]);
  });

  it('works on the core, on mixins, on overriding subclasses and under pipeline: false', () => {
    class Overriding extends Core {
      rawListeners() {}
    }
    for (const target of [
      new Core(),
      Object.assign({}, Core.prototype),
      new Overriding(),
      new Core({ pipeline: false }),
    ]) {
      intercept(target.on('a', trace.of('listener')), { before: () => [2] });
      target.emit('a', 1);
    }
    expect(trace).to.eql(Array(4).fill(['listener', 2]));
  });

  it('refuses bad input', () => {
    for (const foreign of [new Emitter3(), undefined])
      expectBadType(() => intercept(foreign, {}), 'emitter', 'an emitpipe emitter');
    expectBadType(() => intercept(emitter, noop), 'options');
    expectBadType(() => intercept(emitter, null), 'options');
    expectBadType(() => intercept(emitter, { before: 1 }), 'options.before', 'of type function');
    expectBadType(() => intercept(emitter, { after: 1 }), 'options.after', 'of type function');
  });
});
