// Each test runs ours beside the running Node's `node:events`.
import { expect } from 'chai';
import fc from 'fast-check';
import * as nodeModule from 'node:events';
import { createRequire } from 'node:module';
import { PassThrough } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { createTrace, forBothEntries, noop, thrownBy, withPatched } from '../support/helpers.js';

const NodeEmitter = nodeModule.default;
const wrapEmitter = createRequire(import.meta.url)('emitter-listener');

const name = fc.constantFrom(
  'a',
  'a',
  'b',
  'error',
  'newListener',
  'removeListener',
  Symbol.for('c'),
);
const operation = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.tuple(
      fc.constantFrom('on', 'once', 'prependListener', 'prependOnceListener', 'off'),
      name,
      fc.nat(3),
    ),
  },
  {
    weight: 4,
    arbitrary: fc.tuple(fc.constant('emit'), fc.constantFrom('a', 'a', 'b', 'error'), fc.nat(3)),
  },
  {
    weight: 1,
    arbitrary: fc.oneof(
      fc.tuple(fc.constant('removeAllListeners'), name),
      fc.constant(['removeAllListeners']),
    ),
  },
);
const program = fc.record({
  actions: fc.array(fc.array(operation, { maxLength: 2 }), { minLength: 4, maxLength: 4 }),
  operations: fc.array(fc.tuple(operation, fc.boolean()), { maxLength: 30, size: 'max' }),
});

/** With `borrow`, some of the calls go through Node's prototype. */
function traceOf(emitter, { actions, operations }, borrow) {
  const trace = [];
  let budget;
  const idOf = (value) =>
    typeof value === 'function' ? procs.indexOf(value.listener ?? value) : String(value);
  const procs = actions.map(
    (own, index) =>
      function (...args) {
        trace.push([index, this === emitter, ...args.map(idOf)]);
        // Nodes differ on changes made from inside a meta event.
        if (typeof args[1] !== 'function' && budget-- > 0)
          for (const action of own) perform(action);
      },
  );

  function perform([method, ...args], borrowed) {
    if (method === 'emit') args = [args[0], ...Array(args[1]).keys()];
    else if (args.length > 1) args = [args[0], procs[args[1]]];
    try {
      const result = (borrowed ? NodeEmitter.prototype : emitter)[method].apply(emitter, args);
      trace.push(result === emitter || result);
    } catch (error) {
      trace.push(error.message);
    }
  }

  emitter.setMaxListeners(0);
  for (const [step, borrowed] of operations) {
    budget = 4;
    perform(step, borrow && borrowed);
    trace.push(emitter._eventsCount, Reflect.ownKeys(emitter._events).map(String));
    trace.push(
      emitter
        .eventNames()
        .map((event) => [
          Array.isArray(emitter._events[event]),
          emitter.listeners(event).map(idOf),
        ]),
    );
  }
  return JSON.stringify(trace);
}

forBothEntries('beside node:events', (EventEmitter) => {
  for (const borrow of [false, true]) {
    it(`random programs give the same trace${borrow ? ", also through Node's methods" : ''}`, function () {
      this.timeout(60_000);
      const property = fc.property(program, (given) => {
        expect(traceOf(new EventEmitter(), given, borrow)).to.equal(
          traceOf(new NodeEmitter(), given, false),
        );
      });
      fc.assert(property, { seed: 20260, numRuns: 400 });
    });
  }

  it("the prototype has Node's own properties, and no others", () => {
    const describeAll = ({ prototype }) =>
      Object.entries(Object.getOwnPropertyDescriptors(prototype))
        .map(([key, { value, ...flags }]) => [key, value?.name ?? value, value?.length, flags])
        .sort();
    expect(describeAll(EventEmitter)).to.eql(describeAll(NodeEmitter));
  });

  it("every static of Node's is an own property", () => {
    expect(Object.keys(EventEmitter)).to.include.members(Object.keys(NodeEmitter));
    expect(Object.getOwnPropertyNames(EventEmitter)).to.include.members(
      Object.getOwnPropertyNames(NodeEmitter),
    );
    expect(EventEmitter.errorMonitor).to.equal(NodeEmitter.errorMonitor);
  });

  it('the defaults are shared both ways', async () => {
    for (const [key, value] of Object.entries({
      defaultMaxListeners: 3,
      captureRejections: true,
      usingDomains: 'shared',
    })) {
      expect(await withPatched(EventEmitter, key, value, () => NodeEmitter[key])).to.equal(value);
      expect(await withPatched(NodeEmitter, key, value, () => EventEmitter[key])).to.equal(value);
    }
  });

  it('errors read the same', () => {
    const listeners = [
      undefined,
      null,
      1,
      -0,
      1n,
      true,
      Symbol('s'),
      'a',
      "it's",
      'x'.repeat(28),
      'x'.repeat(29),
      {},
      [],
      Object.create(null),
      Object.assign(Object.create(null), { a: 1 }),
    ];
    const mistakes = [
      ...listeners.map((listener) => (Emitter) => new Emitter().on('a', listener)),
      ...[undefined, 'text', { a: 1 }, new Error('boom'), runInNewContext('new Error()')].map(
        (value) => (Emitter) => new Emitter().emit('error', value),
      ),
      (Emitter) => new Emitter({ captureRejections: function named() {} }),
      (Emitter) => new Emitter().setMaxListeners(-1),
      (Emitter) => new Emitter.EventEmitterAsyncResource(),
    ];
    const view = (error) => [
      error.name,
      error.message,
      String(error),
      error.stack.split('\n')[0],
      { ...error },
    ];
    for (const mistake of mistakes) {
      expect(view(thrownBy(() => mistake(EventEmitter)))).to.eql(
        view(thrownBy(() => mistake(NodeEmitter))),
      );
    }
  });

  it('instanceof holds both ways, and still tells subclasses apart', () => {
    class Own extends EventEmitter {}
    expect([
      new Own() instanceof NodeEmitter,
      new PassThrough() instanceof EventEmitter,
      new Own() instanceof Own,
    ]).to.eql([true, true, true]);
    expect([new EventEmitter() instanceof Own, {} instanceof EventEmitter]).to.eql([false, false]);
  });

  it("Node's helpers work on an instance", async () => {
    const emitter = new EventEmitter().on('a', (value) => [value + 1]);
    const [waiting, iterator] = [nodeModule.once(emitter, 'a'), nodeModule.on(emitter, 'a')];
    nodeModule.setMaxListeners(5, emitter);
    expect([
      nodeModule.getMaxListeners(emitter),
      nodeModule.getEventListeners(emitter, 'a').length,
    ]).to.eql([5, 3]);
    emitter.emit('a', 1);
    expect([await waiting, (await iterator.next()).value]).to.eql([[2], [2]]);
  });

  it("Node's emit captures the rejections of an instance", () => {
    const trace = [];
    const emitter = new EventEmitter({ captureRejections: true }).on('a', () => ({
      then: () => trace.push('captured'),
    }));
    NodeEmitter.prototype.emit.call(emitter, 'a');
    expect(trace).to.eql(['captured']);
  });

  it("a list that changes under Node's emit is warned of once", async () => {
    const trace = createTrace();
    const emitter = new EventEmitter().setMaxListeners(1);
    await withPatched(
      process,
      'emitWarning',
      () => trace.push('warning'),
      () => {
        emitter.on('a', () => emitter.prependListener('a', noop)).on('a', trace.of('second'));
        NodeEmitter.prototype.emit.call(emitter, 'a');
      },
    );
    expect(trace).to.eql(['warning', 'second']);
  });

  it('values from another realm count, and a Buffer does not', () => {
    const trace = createTrace();
    const emitter = new EventEmitter().on('a', trace.of('last'));
    emitter.on('a', () => runInNewContext('[1]'), runInNewContext('({ priority: 1 })'));
    emitter.on('a', (first) => runInNewContext(`({ length: 2, 0: ${first}, 1: 2 })`), 2);
    emitter.on('a', () => Buffer.from('ab'), 3).emit('a');
    expect(trace).to.eql([['last', 1, 2]]);
  });

  it("emitter-listener's tracing wraps every listener, and the pipeline holds", () => {
    const trace = createTrace();
    const emitter = new EventEmitter()
      .on('a', () => false, { observe: true })
      .once('a', () => [2], 1);
    wrapEmitter(
      emitter,
      noop,
      (listener) =>
        (...args) => (trace.push('traced'), listener(...args)),
    );
    emitter.on('a', trace.of('last'));
    emitter.emit('a', 1);
    emitter.emit('a', 1);
    expect(trace).to.eql([
      'traced',
      'traced',
      'traced',
      ['last', 2],
      'traced',
      'traced',
      ['last', 1],
    ]);
  });
});
