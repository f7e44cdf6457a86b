import { expect } from 'chai';
import EventEmitter, { emitParallel, pattern, subscribe, subscriptions } from 'emitpipe';
import { addressed, ANY, attach, onEvent } from 'emitpipe/bus';
import { pipeline } from 'emitpipe/pipeline';
import OtherEmitter from 'eventemitter3';
import {
  createTrace,
  expectBadType,
  expectCoded,
  forBothEntries,
  noop,
  rejectionOf,
  throwing,
  thrownBy,
  tick,
} from '../support/helpers.js';

const error = new Error('refused');
const guard = { guard: true, priority: 10 };

forBothEntries('a guard', (Emitter) => {
  let trace;
  beforeEach(() => (trace = createTrace()));

  it('stops and replaces, also where the pipeline is off', () => {
    const emitter = new Emitter({ pipeline: false })
      .on('pay', () => false, 1)
      .on('pay', (cents) => cents > 0 && [cents * 2], guard)
      .on('pay', trace.of('paid'));
    for (const cents of [0, 1]) emitter.emit('pay', cents);
    expect(trace).to.eql([['paid', 2]]);
  });

  for (const pipeline of [true, false]) {
    it(`fails closed on a list that was hot, with pipeline: ${pipeline}`, () => {
      for (const onError of [undefined, trace.of('onError')]) {
        const emitter = new Emitter({ onError, pipeline })
          .on('pay', (check) => check(), guard)
          .on('pay', (check) => void (check === noop || trace.push('paid')));
        for (let count = 0; count < 700; count++) emitter.emit('pay', noop);
        const failureOf = (check) =>
          onError
            ? (emitter.emit('pay', check), trace.pop()[1])
            : thrownBy(() => emitter.emit('pay', check));
        emitter.emit('pay', () => false);
        expect(failureOf(throwing(error))).to.equal(error);
        expect(failureOf(async () => true).code).to.equal('ERR_INVALID_RETURN_VALUE');
        expect(trace).to.eql([]);
      }
    });
  }

  it('may not return a promise that nobody awaits, even if it is alone or lazy', () => {
    const lazy = { then: trace.of('started') };
    for (const check of [async () => false, () => lazy]) {
      const thrown = thrownBy(() => new Emitter().once('pay', check, guard).emit('pay'));
      expect(thrown).to.include({ code: 'ERR_INVALID_RETURN_VALUE', name: 'TypeError' });
      expect(thrown.message).to.include('emitAsync');
    }
    expect(trace).to.eql([]);
  });

  it('stops the event when its predicate throws', () => {
    new Emitter({ onError: noop })
      .on('pay', noop, { ...guard, predicate: throwing(error) })
      .on('pay', trace.of('paid'))
      .emit('pay');
    expect(trace).to.eql([]);
  });

  it('is refused where it could stop nothing', () => {
    const emitter = new Emitter();
    const subscriber = { check: noop };
    onEvent(ANY, guard)(subscriber, 'check', { value: noop });
    const mistakes = [
      () => emitter.on('a', noop, { guard: true, observe: true }),
      () => emitter.on('newListener', noop, guard),
      () => subscribe(emitter, ['a', 'removeListener'], noop, guard),
      () => subscribe(new OtherEmitter(), pattern('*'), noop, guard),
      () => attach(subscriber, emitter),
    ];
    for (const mistake of mistakes)
      expectCoded(thrownBy(mistake), 'ERR_INVALID_ARG_VALUE', 'options.guard');
    expectBadType(() => emitter.on('a', noop, { guard: 1 }), 'options.guard');
    expect(emitter.eventNames()).to.eql([]);
  });
});

describe('a guard', () => {
  let emitter, trace;
  beforeEach(() => {
    trace = createTrace();
    emitter = new EventEmitter({ onError: trace.of('onError') });
  });

  it('that rejects stops an emitAsync, and is among its errors', async () => {
    emitter.on('pay', () => Promise.reject(error), guard).on('pay', trace.of('paid'));
    expect(await emitter.emitAsync('pay')).to.deep.include({ stopped: true, errors: [error] });
    expect(trace).to.eql([['onError', error, 'pay']]);
  });

  it('works by pattern, at an address, on a method and behind a wrapping on', () => {
    const subscriber = { check: throwing(error) };
    onEvent('marked', guard)(subscriber, 'check', { value: noop });
    attach(subscriber, emitter);
    subscribe(emitter, pattern('pay.*'), throwing(error), guard);
    const view = addressed(emitter);
    view.on('placed', {}, throwing(error), guard);
    view.on('placed', {}, trace.of('passed'));
    emitter.on = (name, listener) => emitter.addListener(name, (...args) => listener(...args));
    subscribe(emitter, 'wrapped', throwing(error), guard);
    for (const name of ['marked', 'pay.card', 'wrapped'])
      emitter.addListener(name, trace.of('passed')).emit(name);
    view.emit('placed', {});
    expect(trace.map(([label]) => label)).to.eql(Array(4).fill('onError'));
  });

  describe('under emitParallel', () => {
    it('runs first and in turn, and its result keeps its place', async () => {
      emitter
        .on('pay', (cents) => (trace.push('listener'), cents), 1)
        .on('pay', (cents) => tick().then(() => (trace.push('first'), [cents * 2])), guard)
        .on('pay', trace.of('second', true), { guard: true });
      expect(await emitParallel(emitter, 'pay', 1)).to.eql([2, [2], true]);
      expect(trace).to.eql(['first', ['second', 2], 'listener']);
    });

    it('gives [] for a stop or a failure, or an AggregateError without onError', async () => {
      emitter.on('pay', trace.of('paid'), 1).on('pay', (check) => check(), guard);
      for (const check of [async () => false, throwing(error)])
        expect(await emitParallel(emitter, 'pay', check)).to.eql([]);
      const bare = new EventEmitter()
        .on('pay', trace.of('paid'), 1)
        .on('pay', throwing(error), guard);
      expect((await rejectionOf(emitParallel(bare, 'pay'))).errors).to.eql([error]);
      expect(trace).to.eql([['onError', error, 'pay']]);
    });
  });

  it('says why it cannot observe', () => {
    expect(() => new EventEmitter().on('a', noop, { guard: true, observe: true })).to.throw(
      'cannot be set on a listener that only observes',
    );
  });
});

describe('a pipeline as a guard', () => {
  const filters = pipeline(noop, (cents) => cents > 0);
  const adders = {
    on: (emitter, listener) => emitter.on('pay', listener, guard),
    subscribe: (emitter, listener) => subscribe(emitter, 'pay', listener, guard),
    'subscribe with once': (emitter, listener) =>
      subscribe(emitter, 'pay', listener, { ...guard, once: true }),
  };
  for (const [adder, add] of Object.entries(adders)) {
    it(`stops the event on a filter's false, by ${adder}`, async () => {
      for (const listener of [filters, filters.run, filters.runAsync]) {
        for (const cents of [0, 1]) {
          const emitter = new EventEmitter();
          add(emitter, listener);
          expect(emitter.listeners('pay')).to.eql([listener]);
          expect((await emitter.emitAsync('pay', cents)).stopped).to.equal(cents === 0);
        }
      }
    });
  }

  it('gives emitParallel the result that it gives as a plain listener', async () => {
    const noting = pipeline((user, state) => (state.user = user));
    const emitter = new EventEmitter();
    for (const listener of [noting, noting.run, noting.runAsync])
      emitter.on('pay', listener, guard);
    expect(await emitParallel(emitter, 'pay', 7)).to.eql([undefined, { user: 7 }, { user: 7 }]);
  });

  it('is found by off, and only observes as a plain listener', () => {
    const emitter = new EventEmitter().on('pay', filters, guard).off('pay', filters);
    expect(emitter.on('pay', filters, 1).emitResult('pay', 0).stopped).to.equal(false);
    expect(emitter.listenerCount('pay')).to.equal(1);
  });
});

describe('under an on that passes options of its own', () => {
  const forwarding = (own) =>
    class extends EventEmitter {
      on(name, listener, options = own) {
        return super.on(name, listener, options);
      }
    };
  const adders = {
    subscribe: (emitter, ...rest) => subscribe(emitter, 'a', ...rest),
    once: (emitter, ...rest) => emitter.once('a', ...rest),
  };
  for (const [adder, add] of Object.entries(adders)) {
    it(`a guard from ${adder} is still one, even where the override observes`, () => {
      for (const own of [{}, { guard: false }, { observe: true }]) {
        for (const listener of [throwing(error), () => false]) {
          const emitter = new (forwarding(own))({ onError: noop, pipeline: false });
          add(emitter, listener, guard);
          expect(emitter.emitResult('a').stoppedBy).to.include({ kind: 'guard', priority: 10 });
        }
      }
    });

    it(`a listener from ${adder} keeps every other option`, () => {
      const emitter = new (forwarding({}))();
      const [trace, context, controller] = [createTrace(), {}, new AbortController()];
      function listener(value) {
        trace.push([value, this === context]);
        return false;
      }
      const predicate = (value) => value > 1;
      add(emitter, listener, { priority: 1, observe: true, label: 'own', context, predicate });
      add(emitter, trace.of('aborted'), { signal: controller.signal });
      controller.abort();
      expect(subscriptions(emitter)).to.eql([
        { kind: 'listener', events: ['a'], label: 'own', priority: 1, proc: listener },
      ]);
      expect([1, 2].map((value) => emitter.emitResult('a', value).stopped)).to.eql([false, false]);
      expect(trace).to.eql([[2, true]]);
    });
  }
});
