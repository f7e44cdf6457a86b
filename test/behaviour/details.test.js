import { expect } from 'chai';
import EventEmitter, { iterate, pattern, subscribe, waitFor } from 'emitpipe';
import { addressed, ANY, attach, Bus, bus, getPipe, onEvent } from 'emitpipe/bus';
import { record } from 'emitpipe/testing';
import {
  createTrace,
  expectBadType,
  noop,
  rejectionOf,
  throwing,
  tick,
} from '../support/helpers.js';

const error = new Error('boom');

describe('an addressed view', () => {
  let emitter, view, trace;
  beforeEach(() => {
    emitter = new EventEmitter();
    view = addressed(emitter);
    trace = createTrace();
  });

  it('tells a listener with details the whole address', () => {
    const listener = trace.of('heard', [2]);
    view.on('a b', { app: 1 }, listener, { details: true, predicate: (value) => value === 1 });
    view.on('b', {}, trace.of('next'));
    view.emit('b', { app: 1, id: 7 }, 1);
    expect(trace).to.eql([
      ['heard', { event: 'b', emitter, address: { app: 1, id: 7 } }, 1],
      ['next', 'b', 2],
    ]);
    view.destroy('a b', { app: 1 }, listener);
    expect(view.emit('a', { app: 1 })).to.equal(false);
    expectBadType(() => view.on('a', {}, noop, { details: 1 }), 'options.details');
  });

  it('runs a once listener for the first event of any of its names that it picks', async () => {
    emitter.all(tick);
    view.once('a b', { app: 1 }, trace.of('once'), (value) => value > 0);
    await Promise.all(
      [
        ['a', 0],
        ['b', 1],
        ['a', 2],
      ].map(([name, value]) => view.emitAsync(name, { app: 1 }, value)),
    );
    expect([trace, view.emit('a', { app: 1 })]).to.eql([[['once', 'b', 1]], false]);
  });

  it('tells two addresses apart that share a key, and keeps a listener of on', () => {
    view.on('a', { app: 1, id: 2 }, trace.of('heard'));
    for (const address of [
      { app: 2, id: 2 },
      { app: 1, id: 2 },
      { app: 1, id: 2 },
    ])
      view.emit('a', address);
    expect(trace).to.have.length(2);
  });

  it('awaits listeners in emitAsync', async () => {
    view.on('a', {}, async (_, value) => [value * 2]);
    view.on('a', { id: 1 }, (_, value) => value < 2);
    expect(await view.emitAsync('a', { id: 1 }, 1)).to.eql({
      args: [2],
      stopped: true,
      handled: true,
      errors: [],
    });
    expect(await rejectionOf(view.emitAsync('error', {}, error))).to.equal(error);
    expect((await rejectionOf(view.emitAsync('a', null))).code).to.equal('ERR_INVALID_ARG_TYPE');
  });

  it('waits for the final args at an address, and leaves', async () => {
    const waiting = view.waitFor('a', { id: 1 }, (value) => value > 2);
    view.on('a', { app: 1 }, (_, value) => [value * 2]);
    for (const [id, value] of [
      [2, 5],
      [1, 1],
      [1, 2],
    ])
      view.emit('a', { app: 1, id }, value);
    expect([await waiting, view.emit('a', { id: 1 }), emitter.eventNames()]).to.eql([
      [4],
      false,
      [],
    ]);
  });

  it('rejects a wait on an error at its address or on the emitter, and on a timeout', async () => {
    const [here, there] = [1, 2].map((id) => rejectionOf(view.waitFor('a', { id })));
    const forError = view.waitFor('error', { id: 1 });
    view.emit('error', { id: 1 }, error);
    emitter.emit('error', 'plain');
    expect([await here, await there, await forError]).to.eql([error, 'plain', [error]]);
    expect((await rejectionOf(view.waitFor('a', {}, { timeout: 0 }))).name).to.equal(
      'TimeoutError',
    );
    expect((await rejectionOf(view.waitFor('a', []))).code).to.equal('ERR_INVALID_ARG_TYPE');
  });
});

describe('a method marked with details', () => {
  for (const [kind, names] of Object.entries({
    names: ['a', 'b'],
    'a pattern': pattern('*'),
    ANY,
  })) {
    it(`is told the event and the emitter, for ${kind}`, () => {
      const emitter = new EventEmitter();
      const subscriber = {
        heard: [],
        hear(...args) {
          this.heard.push(args);
        },
      };
      onEvent(names, { details: true })(subscriber, 'hear', { value: noop });
      attach(subscriber, emitter);
      emitter.emit('b', 1);
      expect(subscriber.heard).to.eql([[{ event: 'b', emitter }, 1]]);
    });
  }
});

describe("a named pipe's options", () => {
  afterEach(() => bus.close());

  it('are set on a pipe that is new or not, and stay', async () => {
    const trace = createTrace();
    const pipe = getPipe('jobs')
      .on('a', throwing(error))
      .on('a', () => false)
      .on('a', trace.of('last'));
    expect(getPipe('jobs', { onError: trace.of('onError'), pipeline: false })).to.equal(pipe);
    getPipe('jobs').emit('a');
    new Bus()
      .pipe('jobs', { captureRejections: true })
      .on('error', trace.of('error'))
      .on('a', () => Promise.reject(error))
      .emit('a');
    await tick();
    expect(trace).to.eql([['onError', error, 'a'], 'last', ['error', error]]);
  });

  it('change nothing if one of them is bad', () => {
    expectBadType(() => getPipe('jobs', { pipeline: false, onError: 1 }), 'options.onError');
    expectBadType(() => getPipe('jobs', 'log'), 'options');
    expect(
      getPipe('jobs')
        .on('a', () => false)
        .emitResult('a').stopped,
    ).to.equal(true);
  });
});

describe('a recorder with snapshot', () => {
  it('notes each arg as it was, or itself where it cannot be copied', () => {
    const emitter = new EventEmitter().on(
      'a',
      (order, _, bytes) => void (order.items.push(2), bytes.fill(0)),
    );
    const [seen, live] = [record(emitter, { snapshot: true }), record(emitter)];
    const uncopyable = { noop };
    emitter.emit(
      'a',
      { items: [1] },
      uncopyable,
      Uint8Array.of(7),
      Object.assign(new RangeError('far'), { code: 'FAR' }),
    );
    const [order, itself, bytes, copiedError] = seen.events[0].args;
    expect([order, bytes, live.events[0].args[0]]).to.eql([
      { items: [1] },
      Uint8Array.of(7),
      { items: [1, 2] },
    ]);
    expect(itself).to.equal(uncopyable);
    expect(copiedError).to.include({ name: 'RangeError', message: 'far', code: 'FAR' });
  });

  it('refuses bad options', () => {
    expectBadType(() => record(new EventEmitter(), { snapshot: 1 }), 'options.snapshot');
    expectBadType(() => record(new EventEmitter(), true), 'options');
  });
});

describe('a method marked with a context', () => {
  it('has that as its this', () => {
    const [emitter, context] = [new EventEmitter(), []];
    const subscriber = { hear: Array.prototype.push };
    onEvent('a', { context })(subscriber, 'hear', { value: noop });
    attach(subscriber, emitter);
    emitter.emit('a', 1);
    expect(context).to.eql([1]);
  });
});

describe('a method marked with once', () => {
  it('hears one event in all, on each instance', () => {
    const [emitter, trace] = [new EventEmitter(), createTrace()];
    const prototype = { hear: trace.of('once'), watch: trace.of('always') };
    onEvent(['a', 'b'], { once: true })(prototype, 'hear', { value: noop });
    onEvent('a')(prototype, 'watch', { value: noop });
    for (const count of [1, 2])
      attach(Object.create(prototype, { count: { value: count } }), emitter);
    for (const name of ['b', 'a']) emitter.emit(name);
    expect(trace).to.eql(['once', 'once', 'always', 'always']);
  });
});

describe('a method marked with two patterns', () => {
  it('hears both if they differ only in their delimiter', () => {
    const [emitter, trace] = [new EventEmitter(), createTrace()];
    const subscriber = { hear: trace.of('heard') };
    for (const delimiter of ['.', '/'])
      onEvent(pattern('*', { delimiter }))(subscriber, 'hear', { value: noop });
    attach(subscriber, emitter);
    for (const name of ['a.b', 'a/b']) emitter.emit(name);
    expect(trace).to.have.length(2);
  });
});

describe('a function whose last parameter is its options', () => {
  afterEach(() => bus.close());

  it('puts up with what map and forEach pass', () => {
    const own = new Bus();
    const pipes = [...['a', 'b'].map(getPipe), ...['c'].map(own.pipe, own)];
    new Set(['d']).forEach(getPipe);
    const recorders = Array.from(pipes, record);
    pipes[1].emit('x');
    expect([pipes.map(({ name }) => name), recorders[1].events.length]).to.eql([
      ['a', 'b', 'c'],
      1,
    ]);
    expect(['a.*'].map(pattern)[0].delimiter).to.equal('.');
  });
});

describe("a recorder's none", () => {
  let emitter, seen;
  beforeEach(() => (seen = record((emitter = new EventEmitter()))));

  it('takes timeout for within', async () => {
    tick().then(() => emitter.emit('paid'));
    expect((await rejectionOf(seen.none('paid', { timeout: 800 }))).message).to.include(
      'within 800 ms',
    );
  });

  it('takes a predicate, and waits for its verdicts', async () => {
    emitter.emit('paid', 1);
    await seen.none('paid', (id) => id === 2);
    const slowly = (wanted) => ({
      within: 0,
      predicate: (id) =>
        tick()
          .then(tick)
          .then(() => id === wanted),
    });
    const outcomes = [seen.none('paid', slowly(3)), rejectionOf(seen.none('paid', slowly(2)))];
    emitter.emit('paid', 2);
    expect((await Promise.all(outcomes))[1].name).to.equal('AssertionError');
    expect(await rejectionOf(seen.none('paid', throwing(error)))).to.equal(error);
    expect(await seen.next('paid')).to.eql([1]);
  });
});

describe('a refusal', () => {
  const emitter = new EventEmitter();
  const refusals = {
    'a negative limit': [() => iterate(emitter, 'a', { limit: -1 }), 'It must be >= 0'],
    'a fractional limit': [() => iterate(emitter, 'a', { limit: 1.5 }), 'It must be an integer'],
    'a guard that observes': [
      () => emitter.on('a', noop, { guard: true, observe: true }),
      'cannot be set on a listener that only observes',
    ],
    'a name of no type': [() => subscribe(emitter, {}, noop), 'string or symbol. Received'],
    'no name at an address': [() => addressed(emitter).on('', 'a', noop), 'one name or more'],
    'a pattern on an EventTarget': [
      () => subscribe(new EventTarget(), pattern('*'), noop),
      '"emitter" argument must be an EventEmitter, to take a pattern',
    ],
  };
  for (const [input, [call, complaint]] of Object.entries(refusals))
    it(`of ${input} says what is wrong`, () => expect(call).to.throw(complaint));
});

describe("a timeout's message", () => {
  it('shows only the start of a long listener that has no name', async () => {
    const emitter = new EventEmitter().on('a', (order) =>
      [order.customer, order.address, order.payment, order.items, order.theLastOfAll].every(
        Boolean,
      ),
    );
    const waiting = rejectionOf(waitFor(emitter, 'a', { timeout: 0 }));
    emitter.emit('a', {});
    expect((await waiting).message)
      .to.include('order.customer')
      .and.not.to.include('theLastOfAll');
  });
});
