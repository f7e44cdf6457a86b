import { expect } from 'chai';
import EventEmitter, {
  allowIf,
  emitParallel,
  intercept,
  pattern,
  subscribe,
  subscriptions,
  track,
} from 'emitpipe';
import { addressed, ANY } from 'emitpipe/bus';
import Core from 'emitpipe/core';
import { pipeline } from 'emitpipe/pipeline';
import { record } from 'emitpipe/testing';
import OtherEmitter from 'eventemitter3';
import {
  countingController,
  createTrace,
  deferred,
  expectBadType,
  expectCoded,
  noop,
  range,
  rejectionOf,
  throwing,
  thrownBy,
  tick,
  warningsOf,
} from '../support/helpers.js';
import { loneLink } from '../support/wire.js';

const failure = new Error('no database');
const INVALID = 'ERR_INVALID_RETURN_VALUE';

describe('a check', () => {
  let trace;
  beforeEach(() => (trace = createTrace()));

  const ways = {
    emit: (emitter) => emitter.emit('refund'),
    emitResult: (emitter) => emitter.emitResult('refund'),
    'an addressed emit': (emitter) => addressed(emitter).emit('refund', {}),
    emitAsync: (emitter) => emitter.emitAsync('refund'),
    emitParallel: (emitter) => emitParallel(emitter, 'refund'),
    'an addressed emitAsync': (emitter) => addressed(emitter).emitAsync('refund', {}),
  };
  // Whether the event goes on and what fails: at once, and where a promise is awaited.
  const verdicts = {
    true: [() => true, [true, []]],
    false: [() => false, [false, []]],
    undefined: [noop, [false, []]],
    zero: [() => 0, [false, []]],
    'a string': [() => 'denied', [false, [INVALID]]],
    one: [() => 1, [false, [INVALID]]],
    'an Error': [() => failure, [false, [INVALID]]],
    'an array': [() => [], [false, [INVALID]]],
    'a throw': [throwing(failure), [false, [failure]]],
    'a promise of true': [async () => true, [false, [INVALID]], [true, []]],
    'a promise of nothing': [async () => {}, [false, [INVALID]], [false, []]],
    'a promise of a string': [async () => 'yes', [false, [INVALID]], [false, [INVALID]]],
    'a rejection': [() => Promise.reject(failure), [false, [INVALID, failure]], [false, [failure]]],
  };
  for (const [way, emit] of Object.entries(ways)) {
    for (const [verdict, [check, atOnce, awaited = atOnce]] of Object.entries(verdicts)) {
      it(`decides by ${verdict} under ${way}, with the pipeline on or off`, async () => {
        for (const pipeline of [true, false]) {
          const [heard, errors] = [createTrace(), []];
          const onError = (error) => errors.push(error.code ?? error);
          const emitter = new EventEmitter({ pipeline, onError });
          emitter.on('refund', heard.of('plain'), -Infinity);
          addressed(emitter).on('refund', {}, heard.of('addressed'));
          allowIf(emitter, 'refund', check);
          await emit(emitter);
          await tick();
          expect([heard.length > 0, errors]).to.eql(/Async|Parallel/.test(way) ? awaited : atOnce);
        }
      });
    }
  }

  for (const [verdict, [check, [goesOn]]] of Object.entries(verdicts)) {
    it(`decides by ${verdict} for a busy event too`, async () => {
      let verdictNow = () => true;
      const emitter = new Core({ onError: noop }).on('a', noop).on('a', trace.of('heard'));
      allowIf(emitter, 'a', () => verdictNow());
      for (let count = 0; count < 3000; count++) emitter.emit('a');
      verdictNow = check;
      emitter.emit('a');
      expect(trace).to.have.length(goesOn ? 3001 : 3000);
    });
  }

  it('fails out of the emit where there is no onError, and says which check returned what', async () => {
    const emitter = new EventEmitter().on('a', trace.of('heard'));
    allowIf(emitter, 'a', (verdict) => verdict, { label: 'admins' });
    allowIf(emitter, 'b', (verdict) => verdict);
    const error = thrownBy(() => emitter.emit('a', failure));
    expect(error).to.include({ code: INVALID, cause: failure });
    expect(error.message).to.match(/^The check admins of '?a'? must return true or a falsy value/);
    expect(thrownBy(() => emitter.emit('b', 1)).message).to.include('(anonymous)');
    const late = thrownBy(() => emitter.emit('a', Promise.resolve(true)));
    expect(late.message).to.match(/^(A check|The check admins of 'a') must not return a promise/);
    expect(await rejectionOf(emitter.emitAsync('a', Promise.reject(failure)))).to.equal(failure);
    expect(trace).to.eql([]);
  });

  it('runs after the interceptors and ahead of all else, whenever those were added', async () => {
    const emitter = new EventEmitter().on('a', trace.of('guard'), { guard: true, priority: -1 });
    emitter.all(trace.of('all'));
    emitter.pipe((tap) => [tap.all(trace.of('tap.all')), tap.on('a', trace.of('tap'))]);
    subscribe(emitter, pattern('*'), trace.of('pattern'), -Infinity);
    const waiting = emitter.waitFor('a', { priority: -Infinity, timeout: 5 });
    const { end } = loneLink({ priority: -Infinity }, emitter);
    allowIf(emitter, 'a', trace.of('first', true));
    allowIf(emitter, 'a', trace.of('second', false), { label: 'second' });
    allowIf(emitter, 'a', trace.of('third', true));
    intercept(emitter, { before: () => [2], after: (_, { stopped }) => trace.push(stopped) });
    const seen = record(emitter);
    emitter.emit('a', 1);
    expect(trace).to.eql([['first', 2], ['second', 2], true]);
    expect([end.queue, seen.events]).to.eql([[], [{ event: 'a', args: [1] }]]);
    expect((await rejectionOf(waiting)).message).to.include('stopped by the check second');
  });

  for (const options of [{}, { concurrency: 1 }]) {
    it(`holds for a received event, with the link options ${JSON.stringify(options)}`, async () => {
      const { emitter, arrive } = loneLink(options);
      const onward = loneLink({}, emitter);
      emitter.on('a', trace.of('heard'));
      allowIf(emitter, 'a', (value) => value > 1);
      for (const value of [1, 2]) arrive(value);
      await tick();
      expect([trace, onward.end.queue.map(({ args }) => args)]).to.eql([[['heard', 2]], [[2]]]);
    });
  }

  it('keeps overlapping and nested emits apart', async () => {
    const emitter = new EventEmitter().on('a', trace.of('heard'));
    const [slow, fast] = [deferred(), deferred()];
    allowIf(emitter, 'a', (id, verdict) => verdict ?? emitter.emitResult('a', 0, false).stopped);
    const emits = [
      emitter.emitAsync('a', 1, slow.promise),
      emitter.emitAsync('a', 2, fast.promise),
    ];
    fast.resolve(true);
    await tick();
    slow.resolve(false);
    expect((await Promise.all(emits)).map(({ stopped }) => stopped)).to.eql([true, false]);
    emitter.emit('a', 3);
    expect(trace.map(([, id]) => id)).to.eql([2, 3]);
  });

  it('is waited for by a tracker', async () => {
    const emitter = new EventEmitter().on('a', trace.of('heard'));
    const work = track(emitter);
    allowIf(emitter, 'a', () => tick().then(() => true));
    emitter.emitAsync('a');
    await work.settled();
    expect(trace).to.eql(['heard']);
  });

  it('gets the emitter as this, and the name only beside a pattern', () => {
    const emitter = new EventEmitter();
    const symbol = Symbol('b');
    function check(...args) {
      trace.push([this === emitter, ...args]);
      return true;
    }
    allowIf(emitter, ['a', symbol, 7], check);
    allowIf(emitter, ['c', pattern('c.**')], check);
    for (const name of ['a', symbol, '7', ['a'], 'c', 'c.d', 'other', undefined])
      emitter.emit(name, 1);
    expect(trace).to.eql([...range(4).map(() => [true, 1]), [true, 'c', 1], [true, 'c.d', 1]]);
  });

  it('tells more names apart than it can remember', () => {
    const emitter = new EventEmitter();
    allowIf(emitter, pattern('admin.*'), () => false);
    const names = range(1500).flatMap((id) => [`admin.${id}`, `user.${id}`]);
    const stopped = [...names, ...names].filter((name) => emitter.emitResult(name).stopped);
    expect([stopped.length, stopped.every((name) => name[0] === 'a')]).to.eql([3000, true]);
  });

  it('takes hold of an event that is already busy, and leaves the others alone', () => {
    const emitter = new Core();
    for (const name of ['a', 'b']) emitter.on(name, noop).on(name, trace.of(name));
    const emitBoth = () => range(2000).forEach(() => [emitter.emit('a'), emitter.emit('b')]);
    emitBoth();
    const stop = allowIf(emitter, 'a', () => false);
    emitBoth();
    stop();
    emitBoth();
    const countOf = (name) => trace.filter((one) => one === name).length;
    expect([countOf('a'), countOf('b')]).to.eql([4000, 6000]);
  });

  it('holds on a mixin that has replaced some methods', () => {
    const mixin = { ...Core.prototype, prependListener: noop }.on('a', trace.of('heard'));
    allowIf(mixin, 'a', (isAllowed) => isAllowed);
    for (const isAllowed of [false, true]) mixin.emit('a', isAllowed);
    expect(trace).to.eql([['heard', true]]);
  });

  it('is no listener', () => {
    const emitter = new EventEmitter().on('newListener', trace.of('new'));
    emitter.on = throwing(failure);
    allowIf(emitter, 'a', () => false);
    expect([trace, emitter.listenerCount('a'), emitter.emit('a')]).to.eql([[], 0, false]);
    expect(emitter.removeAllListeners().emitResult('a').stopped).to.equal(true);
  });

  it("never holds back an 'error' or a meta event", () => {
    const emitter = new EventEmitter().on('newListener', (name) => trace.push(name));
    allowIf(emitter, pattern('**'), () => false);
    emitter.on('error', trace.of('error')).emit('error', failure);
    expect(trace).to.eql(['error', ['error', failure]]);
  });

  it('ends by its signal or its Unsubscribe, and leaves the signal', () => {
    const emitter = new EventEmitter();
    const { signal, abort, listening } = countingController();
    allowIf(emitter, 'a', noop, { signal })();
    expect(listening()).to.equal(0);
    allowIf(emitter, 'a', noop, { signal });
    expect(emitter.emitResult('a').stopped).to.equal(true);
    abort();
    allowIf(emitter, 'a', noop, { signal });
    expect([emitter.emitResult('a').stopped, subscriptions(emitter)]).to.eql([false, []]);
  });

  it('stays behind the interceptors of an heir, which does not change what it inherits', () => {
    const base = new EventEmitter();
    allowIf(base, 'a', (value) => value === 'rewritten');
    const heir = Object.create(base);
    intercept(heir, { before: () => ['rewritten'] });
    expect([heir, base].map((one) => one.emitResult('a').stopped)).to.eql([false, true]);
  });

  it('takes no pipeline for a yes, whatever its filters return', async () => {
    const filters = pipeline((user) => user.isAdmin);
    for (const check of [filters, filters.run, filters.runAsync]) {
      const emitter = new EventEmitter({ onError: noop });
      allowIf(emitter, 'pay', check);
      expect((await emitter.emitAsync('pay', {})).stopped).to.equal(true);
    }
  });

  it('warns of a star that is no wildcard', async () => {
    const mistakes = ['admin.*', 'admin*', pattern('admin:*'), pattern('a.b*')];
    const sound = ['a', Symbol('b'), pattern('*.a.**'), pattern('admin:*', { delimiter: ':' })];
    const warnings = await warningsOf(() => allowIf(new Core(), [...mistakes, ...sound], noop));
    expect(warnings.map(({ code }) => code)).to.eql(Array(4).fill('EMITPIPE_NOT_A_PATTERN'));
  });

  it('refuses bad input, and changes nothing', () => {
    const emitter = new EventEmitter();
    for (const name of ['error', 'newListener', 'removeListener', EventEmitter.errorMonitor, ANY]) {
      const error = thrownBy(() => allowIf(emitter, ['a', name], noop));
      expectCoded(error, 'ERR_INVALID_ARG_VALUE', 'eventNames');
    }
    expectBadType(() => allowIf(new OtherEmitter(), 'a', noop), 'emitter');
    expectBadType(() => allowIf(emitter, [], noop), 'eventNames');
    expectBadType(() => allowIf(emitter, undefined, noop), 'eventName');
    expectBadType(() => allowIf(emitter, 'a', true), 'check');
    expectBadType(() => allowIf(emitter, 'a', noop, 10), 'options');
    expectBadType(() => allowIf(emitter, 'a', noop, { signal: {} }), 'options.signal');
    expect(subscriptions(emitter)).to.eql([]);
  });
});
