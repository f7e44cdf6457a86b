import { expect } from 'chai';
import EventEmitter, { allowIf, emitParallel, iterate, pattern, waitFor } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { addressed, Bus } from 'emitpipe/bus';
import { matching, record } from 'emitpipe/testing';
import Emitter3 from 'eventemitter3';
import { EventEmitter as NodeEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { format, inspect } from 'node:util';
import sinon from 'sinon';
import {
  expectBadType,
  noop,
  range,
  rejectionOf,
  throwing,
  thrownBy,
  tick,
  warningsOf,
  withPatched,
} from '../support/helpers.js';
import { revokedProxy, tangle, uninspectable, withThrowingGetter } from '../support/values.js';

const timeout = 0;
const messageOf = async (waiting) => (await rejectionOf(waiting)).message;

/** How a timeout shows one arg. */
async function shown(value) {
  const emitter = new EventEmitter();
  const waiting = emitter.waitFor('a', { timeout, predicate: () => false });
  emitter.emit('a', value);
  return /the last with \[ (.*?)( \])?$/s.exec(await messageOf(waiting))[1];
}

describe('a wrong argument', () => {
  it('tells stream code to use emitpipe/core', () => {
    expectBadType(
      () => new EventEmitter().pipe({ write: noop }),
      'configure',
      "a function. This is not a stream's pipe(): emitpipe/core",
    );
  });

  it('tells a wait for a pattern to use waitForAny', async () => {
    const [emitter, all] = [new EventEmitter(), pattern('**')];
    const waits = [waitFor(emitter, all), emitter.waitFor(all), record(emitter).next(all)];
    for (const message of await Promise.all(waits.map(messageOf)))
      expect(message).to.include('use waitForAny');
  });
});

describe("a wait's predicate", () => {
  const emitting = (predicate, arg) => {
    const emitter = new EventEmitter();
    const waiting = emitter.waitFor('a', predicate);
    emitter.emit('a', arg);
    return waiting;
  };

  it('is refused if it returns a matcher without asking it', async () => {
    for (const matcher of [matching(7), sinon.match(7), { $$typeof: 1, asymmetricMatch: noop }])
      expect(await messageOf(emitting(() => matcher, 1))).to.include('must not return a matcher');
  });

  it('may return any other object', async () => {
    for (const value of [
      { test: 'a' },
      noop,
      new Proxy({}, { get: (_, key) => key !== 'then' && noop }),
    ])
      expect(await emitting((given) => given, value)).to.have.length(1);
  });

  it('gets a warning if it is a class of errors', async () => {
    const warnings = await warningsOf(() => [Error, TypeError].map((Class) => emitting(Class, 1)));
    expect(warnings.map(({ code }) => code)).to.eql(Array(2).fill('EMITPIPE_CANNOT_FAIL'));
    expect(warnings[1].message).to.include('error instanceof TypeError');
  });
});

describe('a value in a message', () => {
  class Order {
    id = 7;
  }
  const samples = [
    ['text', 1n, -0, null, undefined, Symbol('a')],
    { items: [{ sku: 'tea' }], 'a b': [], empty: {}, order: new Order() },
    [new Date(0), /a/g, noop, Order, Uint8Array.of(1), Buffer.from('a')],
    [new Map([['a', { b: 1 }]]), new Set([1]), new Map()],
    [range(11), range(12), 'x'.repeat(300)],
    withThrowingGetter('lazy'),
    range(7).reduce((inner) => ({ inner }), 1),
    { [inspect.custom]: () => ({ lines: [{ sku: 'tea' }] }) },
    { [inspect.custom]: (_, { stylize }) => stylize('Own', 'special') },
    new Proxy({ id: 7 }, { get: throwing(new Error('trapped')) }),
  ];
  for (const sample of samples) {
    const options = {
      depth: 4,
      compact: true,
      breakLength: Infinity,
      maxArrayLength: 10,
      maxStringLength: 200,
    };
    const text = inspect(sample, options);
    it(`reads as inspect has it: ${text.slice(0, 40)}`, async () => {
      expect(await shown(sample)).to.equal(text);
    });
  }

  it('has no stack for an error, and marks a cycle', async () => {
    const error = Object.assign(new RangeError('far'), { code: 'FAR' });
    const bare = Object.assign(Object.create(null), { [Symbol('key')]: error });
    error.in = bare;
    expect(await shown(bare)).to.equal(
      "{ [Symbol(key)]: [RangeError: far] { code: 'FAR', in: [Circular] } }",
    );
  });

  it('names a matcher', async () => {
    const asymmetric = { asymmetricMatch: noop, sample: { id: 7 }, toString: () => 'Containing' };
    expect(await shown([asymmetric, sinon.match.any])).to.equal('[ Containing { id: 7 }, any ]');
  });

  it('is read no further than it is shown', async () => {
    let calls = 0;
    const counted = { [inspect.custom]: () => (calls++, 'counted') };
    const wide = Object.fromEntries(range(9999).map((key) => [key, counted]));
    expect(await shown(wide)).to.have.length.below(510);
    expect(calls).to.be.within(20, 50);
  });

  const hostile = {
    'a tangle': () => tangle(40),
    'a large tangle behind its own inspect': () => ({ [inspect.custom]: () => tangle(300) }),
    'an inspect that throws': uninspectable,
    'a revoked Proxy': revokedProxy,
    'a tag that throws': () => withThrowingGetter(Symbol.toStringTag),
    'a constructor that throws': () => withThrowingGetter('constructor'),
    'a message that throws': () => withThrowingGetter('message', new Error()),
    'a message with no text': () => ({ message: Object.create(null) }),
  };
  for (const [kind, make] of Object.entries(hostile)) {
    it(`is short and does no harm for ${kind}`, async () => {
      const value = make();
      const emitter = new EventEmitter().on('fail', throwing(value));
      const seen = record(emitter);
      emitter.emit('a', value);
      const errors = [
        await rejectionOf(seen.next('a', { timeout, predicate: () => false })),
        await rejectionOf(seen.none('a')),
        thrownBy(() => seen.exactly([['a', 1]])),
        await rejectionOf(emitParallel(emitter, 'fail')),
        thrownBy(() => emitter.on('a', value)),
      ];
      expect(errors.map(({ name }) => name)).to.eql([
        'TimeoutError',
        'AssertionError',
        'AssertionError',
        'AggregateError',
        'TypeError',
      ]);
      for (const { message } of errors) expect(message).to.have.length.below(1800);
    });
  }

  it('does not end the process if it is the name of an emitter that times out', async () => {
    const emitter = withThrowingGetter('name', new EventEmitter());
    expect((await rejectionOf(emitter.waitFor('a', { timeout }))).name).to.equal('TimeoutError');
  });

  it("does not fail a leak warning, a check's error or a log", async () => {
    const leaking = Object.assign(new EventEmitter().setMaxListeners(1), uninspectable());
    const [warning] = await warningsOf(() => leaking.on('a', noop).on('a', noop));
    expect(warning.message).to.include('added to [cannot be shown]');

    const lines = [];
    const emitter = new EventEmitter({ onError: 'log' }).on('a', throwing(uninspectable()));
    allowIf(emitter, 'b', () => withThrowingGetter('constructor'));
    const link = bridge(emitter, { send: throwing(uninspectable()), open: noop }, { send: ['c'] });
    const log = (...parts) => lines.push(format(...parts));
    await withPatched(console, 'error', log, async () => {
      for (const name of ['a', 'b', 'c']) emitter.emit(name);
      await tick();
    });
    await link.close();
    expect(lines).to.have.length(3);
    for (const line of lines) expect(line).to.include('[cannot be shown]');
  });
});

describe('the timeout of a wait whose predicate', () => {
  function messageWith(predicate, ...values) {
    const emitter = new EventEmitter();
    const waiting = emitter.waitFor('a', { timeout, predicate });
    for (const value of values) emitter.emit('a', value);
    return messageOf(waiting);
  }

  it('returned only undefined says so, and points to matching', async () => {
    for (const predicate of [noop, async () => {}])
      expect(await messageWith(predicate, 1, 2)).to.match(/returned only undefined.*matching\(\)/);
  });

  it('has answered, or was never asked, does not', async () => {
    expect(await messageWith((value) => value, undefined, 0, undefined)).not.to.include('only');
    expect(await messageWith(noop)).not.to.include('only');
  });

  it('is a matcher shows that', async () => {
    const matcher = sinon.match({ id: 99 });
    expect(await messageWith(matcher)).to.match(/it expected \[ match\(id: 99\) \]$/);
    expect(await messageWith(matcher, { id: 1 })).to.match(/, and the last was \[ \{ id: 1 \} \]$/);
  });
});

describe('the timeout of a wait that was removed', () => {
  const REMOVED = 'the wait was removed';
  const emitters = {
    emitpipe: EventEmitter,
    Node: NodeEmitter,
    'a stream': PassThrough,
    eventemitter3: Emitter3,
  };
  for (const [kind, Emitter] of Object.entries(emitters)) {
    it(`says so on ${kind}, and only then`, async () => {
      const removals = [[], ['a'], ['b']];
      const messages = removals.map((names) => {
        const emitter = new Emitter().on('a', noop);
        const waiting = waitFor(emitter, 'a', { timeout });
        emitter.removeAllListeners(...names);
        return messageOf(waiting);
      });
      const says = (await Promise.all(messages)).map((message) => message.includes(REMOVED));
      expect(says).to.eql([true, true, false]);
    });
  }

  it('says so for a pattern, an address, an iteration and a closed bus, whoever listens since', async () => {
    const bus = new Bus();
    const emitter = bus.pipe('shop');
    const start = () =>
      [
        emitter.waitFor('a', { timeout }),
        iterate(emitter, pattern('*'), { timeout }).next(),
        iterate(emitter, 'a', { timeout }).next(),
        addressed(emitter).waitFor('a', {}, { timeout }),
      ].map(messageOf);
    const removed = start();
    bus.close();
    const kept = start();
    for (const message of await Promise.all(removed)) expect(message).to.include(REMOVED);
    for (const message of await Promise.all(kept)) expect(message).not.to.include(REMOVED);
  });

  it('says so if its pipe, or one on the way to it, is closed', async () => {
    const pass = (tap) => tap.pass('a');
    const first = new EventEmitter().pipe(pass);
    const second = first.pipe(pass);
    const third = second.pipe(pass);
    const waits = [first, second, third].map((one) => messageOf(one.waitFor('a', { timeout })));
    second.close();
    const says = (await Promise.all(waits)).map((message) => message.includes(REMOVED));
    expect(says).to.eql([false, true, true]);
  });

  it('does not say so if its end was replayed as it subscribed', async () => {
    const emitter = new EventEmitter();
    emitter.once('newListener', () => emitter.once('newListener', () => void emitter.emit('end')));
    const options = { timeout, until: 'end', predicate: () => new Promise(noop) };
    expect(await messageOf(iterate(emitter, 'end', options).next())).not.to.include(REMOVED);
  });

  it('does not say so where the wait itself has stopped listening, or nothing can be told', async () => {
    const emitter = new EventEmitter().on('a', () => new Promise(noop));
    const rows = iterate(emitter, 'a', { timeout, until: 'end' });
    emitter.emitAsync('a');
    emitter.emit('end');
    class Renaming extends EventEmitter {
      on(name, listener) {
        return super.on(name.toUpperCase(), listener);
      }
    }
    const others = [new EventTarget(), new Renaming(), { on: noop, off: noop, listenerCount: 0 }];
    const messages = [rows.next(), ...others.map((other) => waitFor(other, 'a', { timeout }))].map(
      messageOf,
    );
    for (const message of await Promise.all(messages)) expect(message).not.to.include(REMOVED);
  });
});
