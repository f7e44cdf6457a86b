import { expect } from 'chai';
import EventEmitter, { entries, subscribe } from 'emitpipe';
import Core from 'emitpipe/core';
import Emitter3 from 'eventemitter3';
import {
  countingController,
  createTrace,
  dispose,
  expectBadType,
  noop,
  throwing,
} from '../support/helpers.js';

for (const [kind, Emitter] of Object.entries({
  emitpipe: EventEmitter,
  core: Core,
  eventemitter3: Emitter3,
})) {
  describe(`subscribe on ${kind}`, () => {
    let emitter, trace;
    beforeEach(() => {
      emitter = new Emitter();
      trace = createTrace();
    });

    it('hears several names, once each, until unsubscribed', () => {
      const symbol = Symbol();
      const stop = subscribe(emitter, ['a', symbol, 7, 'a'], trace.of('heard'));
      for (const name of ['a', symbol, 7]) emitter.emit(name, name);
      stop[dispose]();
      expect([trace, emitter.eventNames()]).to.eql([
        [
          ['heard', 'a'],
          ['heard', symbol],
          ['heard', 7],
        ],
        [],
      ]);
    });

    it('ends its own subscription alone, however often it is told to', () => {
      const listener = trace.of('heard');
      const stop = subscribe(emitter, 'a', listener);
      subscribe(emitter, 'a', listener);
      stop();
      stop();
      emitter.emit('a');
      expect(trace).to.eql(['heard']);
    });

    it('takes a predicate, a context and a signal', () => {
      const controller = countingController();
      function listener(value) {
        trace.push([this, value]);
      }
      subscribe(emitter, 'a', listener, {
        predicate: Boolean,
        context: 'context',
        signal: controller.signal,
      });
      for (const value of [0, 1]) emitter.emit('a', value);
      controller.abort();
      expect([trace, emitter.eventNames()]).to.eql([[['context', 1]], []]);
    });

    it('leaves its signal when unsubscribed', () => {
      const controller = countingController();
      subscribe(emitter, 'a', noop, { signal: controller.signal })();
      expect(controller.listening()).to.equal(0);
    });

    it('refuses bad input and adds nothing', () => {
      expectBadType(() => subscribe({}, 'a', noop), 'emitter', 'an instance of EventEmitter');
      expectBadType(
        () => subscribe(emitter, ['a', null], noop),
        'eventName',
        'of type string or symbol',
      );
      expectBadType(() => subscribe(emitter, 'a'), 'listener', 'of type function');
      expectBadType(() => subscribe(emitter, 'a', noop, '1'), 'priority');
      expect(emitter.eventNames()).to.eql([]);
    });
  });
}

describe('subscribe', () => {
  it('takes part in the pipeline at its priority', () => {
    const emitter = new EventEmitter().on('a', (value) => [value + 1]);
    subscribe(emitter, 'a', (value) => [value * 10], 1);
    expect(emitter.emitResult('a', 1).args).to.eql([11]);
  });

  it('undoes earlier names when a later one fails', () => {
    const emitter = new EventEmitter().on(
      'newListener',
      throwing(new Error('no b')),
      (name) => name === 'b',
    );
    expect(() => subscribe(emitter, ['a', 'b'], noop)).to.throw('no b');
    expect(emitter.eventNames()).to.eql(['newListener']);
  });

  it('removes every name, even when a removeListener handler throws', () => {
    const emitter = new EventEmitter().on('removeListener', (name) => throwing(new Error(name))());
    expect(subscribe(emitter, ['first', 'second'], noop)).to.throw('first');
    expect(emitter.eventNames()).to.eql(['removeListener']);
  });

  it('says which types a name may have', () => {
    expect(() => subscribe(new EventEmitter(), {}, noop)).to.throw('string or symbol. Received');
  });
});

describe('entries', () => {
  it('gives fresh records in running order', () => {
    const emitter = new Core().on('a', noop).once('a', Object, 1).once('a', String);
    entries(emitter, 'a')[0].priority = 99;
    expect(entries(emitter, 'a')).to.eql([
      { priority: 1, proc: Object },
      { priority: 50, proc: noop },
      { priority: 50, proc: String },
    ]);
    expect(entries(emitter, 'b')).to.eql([]);
  });

  it("refuses another package's emitter", () => {
    expectBadType(() => entries(new Emitter3(), 'a'), 'emitter');
  });
});
