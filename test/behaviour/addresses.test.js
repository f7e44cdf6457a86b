import { expect } from 'chai';
import EventEmitter, { errorMonitor } from 'emitpipe';
import { addressed } from 'emitpipe/bus';
import {
  countingController,
  createTrace,
  expectBadType,
  host,
  noop,
  rejectionOf,
  throwing,
  tick,
} from '../support/helpers.js';

describe('addresses', () => {
  let emitter, view, trace;
  beforeEach(() => {
    emitter = new EventEmitter();
    view = addressed(emitter);
    trace = createTrace();
  });

  it('hear each name at equal and at more specific addresses', () => {
    view.on('item model', { app: 1, id: 2 }, trace.of('heard'));
    const heardAt = (name, address) => view.emit(name, address, 'arg');
    expect([
      heardAt('item', { id: 2, app: 1 }),
      heardAt('model', { app: 1, id: 2, field: 3 }),
    ]).to.eql([true, true]);
    for (const address of [{ app: 2, id: 2 }, { app: 1 }, { id: 2 }, {}])
      expect(heardAt('item', address)).to.equal(false);
    expect(heardAt('other', { app: 1, id: 2 })).to.equal(false);
    expect(trace).to.eql([
      ['heard', 'item', 'arg'],
      ['heard', 'model', 'arg'],
    ]);
  });

  it('take names as an array, or with any spacing', () => {
    const symbols = [Symbol('same'), Symbol('same')];
    view.on(['two words', symbols[0], 1], {}, noop);
    view.on(' a  b ', {}, noop);
    const heard = ['two words', 'two', ...symbols, '1', 'a', 'b', ''].map((name) =>
      view.emit(name, {}),
    );
    expect(heard).to.eql([true, false, true, false, true, true, true, false]);
  });

  it('never collide', () => {
    const addresses = [
      { a: 1 },
      { a: '1' },
      { a: 1n },
      { a: true },
      { a: 'true' },
      { a: null },
      { a: undefined },
      { a: NaN },
      { a: 'b:c' },
      { 'a:b': 'c' },
      { x: 'y,z:w' },
      { x: 'y', z: 'w' },
      { y: 'x' },
      { ['__proto__']: 1 },
      { ['__proto__']: 2 },
      { constructor: 1 },
    ];
    addresses.forEach((address, index) => view.on('a', address, () => void trace.push(index)));
    for (const address of addresses) view.emit('a', { ...address });
    expect(trace).to.eql([...addresses.keys()]);
  });

  it('are copied, so a later change to the object changes nothing', () => {
    const address = { id: 1 };
    const stop = view.on('a', address, noop);
    address.id = 2;
    expect([view.emit('a', { id: 1 }), view.emit('a', { id: 2 })]).to.eql([true, false]);
    stop();
    expect(view.emit('a', { id: 1 })).to.equal(false);
  });

  it('run by priority, then in the order added, across addresses', () => {
    const add = (label, address, priority) =>
      view.on('a', address, () => void trace.push(label), priority);
    add(4, { b: 2 }, Infinity);
    add(5, {}, Infinity);
    add(2, { a: 1, b: 2 });
    add(3, { a: 1 });
    add(1, { b: 2 }, 1);
    view.emit('a', { a: 1, b: 2 });
    expect(trace).to.eql([1, 2, 3, 4, 5]);
  });

  it("follow the pipeline's rules, and take listener options", () => {
    view.on('a', {}, (_, value) => [value + 1]);
    view.on(
      'a',
      {},
      () => false,
      (value) => value > 2,
    );
    view.on('a', {}, () => false, { observe: true });
    view.on(
      'a',
      {},
      function (...args) {
        trace.push([this, ...args]);
      },
      { context: 'context' },
    );
    for (const value of [1, 2]) view.emit('a', { id: 1 }, value);
    expect(trace).to.eql([['context', 'a', 2]]);
  });

  it("go through the emitter's hooks, monitors and onError, but not to its plain listeners", () => {
    const error = new Error();
    emitter = new EventEmitter({ onError: trace.of('onError') });
    emitter
      .on('error', trace.of('plain'))
      .on(errorMonitor, trace.of('monitor'))
      .all(trace.of('all'));
    addressed(emitter).on('error', {}, throwing(error));
    addressed(emitter).emit('error', { id: 1 }, 'arg');
    expect(trace).to.eql([
      ['monitor', 'arg'],
      ['all', 'error', 'arg'],
      ['onError', error, 'error'],
    ]);
  });

  it('leave an error that no address hears to the emitter', () => {
    expect(() => view.emit('error', {}, new Error('unheard'))).to.throw('unheard');
    emitter.on('error', trace.of('plain')).on('a', trace.of('plain'));
    expect([view.emit('error', {}, 1), view.emit('a', {}), trace]).to.eql([
      true,
      false,
      [['plain', 1]],
    ]);
  });

  it('are destroyed by an equal address, one subscription at a time', () => {
    const listener = trace.of('twice');
    view.on('item model', { app: 1, id: 2 }, listener, 90);
    view.on('item', { app: 1, id: 2 }, listener, 10);
    view.on('item', { app: 1, id: 2 }, trace.of('other'), 95);
    view.on('item', { app: 1, id: 2 }, trace.of('between'));
    for (const address of [{ app: 1 }, { app: 1, id: 2, field: 3 }, { no: 0 }])
      view.destroy('item', address, listener);
    addressed(emitter).destroy('item model', { id: 2, app: 1 }, listener);
    for (const name of ['item', 'model']) view.emit(name, { app: 1, id: 2 });
    expect(trace.map(([label]) => label)).to.eql(['twice', 'between', 'other']);
  });

  it('keep working above and below a removed one', () => {
    const addresses = [{ a: 1 }, { a: 1, b: 2 }, { a: 1, b: 2, c: 3 }];
    const stops = addresses.map((address, index) =>
      view.on('a', address, () => void trace.push(index)),
    );
    for (const index of [1, 2]) {
      stops[index]();
      view.emit('a', addresses[2]);
    }
    expect(trace).to.eql([0, 2, 0]);
  });

  const waysOut = {
    'an abort': (controller) => controller.abort(),
    destroy: () => view.destroy('a', {}, noop),
    'removeAllListeners()': () => emitter.removeAllListeners(),
  };
  for (const [way, leave] of Object.entries(waysOut)) {
    it(`end with ${way}, and leave their signal`, () => {
      const controller = countingController();
      const stop = view.on('a', {}, noop, { signal: controller.signal });
      leave(controller);
      expect([view.emit('a', {}), controller.listening()]).to.eql([false, 0]);
      stop();
    });
  }

  it('add nothing for an aborted signal or bad input', () => {
    view.on('a', {}, noop, { signal: AbortSignal.abort() });
    for (const method of ['on', 'destroy', 'emit']) {
      for (const nested of [{}, [], noop])
        expectBadType(() => view[method]('a', { id: nested }, noop), 'address.id', 'a primitive');
      for (const bad of [null, 'id', [1], { [Symbol()]: 1 }])
        expectBadType(() => view[method]('a', bad, noop), 'address', 'a plain object');
    }
    for (const method of ['on', 'destroy']) {
      for (const names of [' ', [], null])
        expectBadType(() => view[method](names, {}, noop), 'eventNames');
      expectBadType(() => view[method]('a', {}), 'listener', 'of type function');
    }
    expectBadType(() => addressed({}), 'emitter');
    expect(view.emit('a', {})).to.equal(false);
  });
});

describe('an addressed view', () => {
  const error = new host.Error('boom');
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

  it('says what is wrong with an empty name', () => {
    expect(() => view.on('', 'a', noop)).to.throw('one name or more');
  });
});
