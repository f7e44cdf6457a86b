import { expect } from 'chai';
import EventEmitter, { allowIf, iterate, pattern, subscribe, waitFor, waitForAny } from 'emitpipe';
import { addressed } from 'emitpipe/bus';
import { matching, record } from 'emitpipe/testing';
import sinon from 'sinon';
import {
  createTrace,
  range,
  rejectionOf,
  throwing,
  thrownBy,
  warningsOf,
} from '../support/helpers.js';
import { tangle } from '../support/values.js';

class Order {
  constructor(id, more) {
    Object.assign(this, { id }, more);
  }
  get label() {
    return `#${this.id}`;
  }
}

class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  get cents() {
    return this.#cents;
  }
}

class Token {
  #text;
  constructor(text) {
    this.#text = text;
  }
  toString() {
    return this.#text;
  }
}

class Secret {
  #value;
  constructor(value, more) {
    this.#value = value;
    Object.assign(this, more);
  }
  equals(value) {
    return this.#value === value;
  }
}

class HttpError extends Error {
  #status;
  constructor(status) {
    super('failed');
    this.#status = status;
  }
  get status() {
    return this.#status;
  }
}

const { any, number, string } = sinon.match;
const key = Symbol('key');
const mapOf = (...entries) => new Map(entries);
const setOf = (...members) => new Set(members);
const failure = (more) => Object.assign(new RangeError('far', { cause: more?.why }), more?.own);
const callback = () => {};

describe('matching', () => {
  // What is expected, what matches it, and what does not.
  const cases = {
    'a primitive strictly': [1, [1], ['1', 1n, Object(1), [1], undefined]],
    'NaN and zero as Object.is does': [[NaN, 0], [[NaN, 0]], [[NaN, -0]]],
    'a function by identity': [callback, [callback], [() => {}, undefined]],
    'a plain object by its keys': [
      { id: 7 },
      [{ id: 7, more: 1 }, new Order(7), Object.create({ id: 7 })],
      [{ id: 8 }, {}, null, 7, undefined],
    ],
    'an empty object with any object': [{}, [{ a: 1 }, [], callback], [null, 'text']],
    'a key that is undefined only if it is there': [{ id: undefined }, [{ id: undefined }], [{}]],
    'getters and symbols': [
      { label: '#7', [key]: 1 },
      [new Order(7, { [key]: 1 })],
      [new Order(7), new Order(8, { [key]: 1 })],
    ],
    'an array by length and items': [
      [{ id: 1 }, 2],
      [[{ id: 1, more: 1 }, 2]],
      [[{ id: 1 }], [{ id: 1 }, 2, 3], [2, { id: 1 }], { 0: { id: 1 }, 1: 2, length: 2 }],
    ],
    'an instance by its class and all its keys': [
      new Order(7, { note: { a: 1 } }),
      [new Order(7, { note: { a: 1 } })],
      [
        { id: 7, note: { a: 1 } },
        new Order(7),
        new Order(7, { note: { a: 1, b: 2 } }),
        new Order(7, { note: { a: 1 }, more: 1 }),
      ],
    ],
    'private state by what shows of it': [
      [new Money(5), new Token('a'), new Secret(1, { id: 1 })],
      [[new Money(5), new Token('a'), new Secret(1, { id: 1 })]],
      [
        [new Money(6), new Token('a'), new Secret(1, { id: 1 })],
        [new Money(5), new Token('b'), new Secret(1, { id: 1 })],
      ],
    ],
    "an error's private state": [new HttpError(404), [new HttpError(404)], [new HttpError(500)]],
    'an object with no prototype inside an instance': [
      new Order(Object.create(null)),
      [new Order(Object.create(null))],
      [new Order({})],
    ],
    'a matching inside': [
      { order: matching({ id: 7 }) },
      [{ order: { id: 7 } }],
      [{ order: { id: 8 } }],
    ],
    'a date by its time': [new Date(5), [new Date(5)], [new Date(6), 5, {}]],
    'a regular expression as a value': [/a/g, [/a/g], [/a/, /b/g, 1]],
    'a boxed value': [Object('a'), [Object('a')], [Object('b'), 'a']],
    'an error by class, message, cause and keys': [
      failure({ why: 1, own: { code: 'FAR' } }),
      [failure({ why: 1, own: { code: 'FAR' } })],
      [
        failure({ why: 2, own: { code: 'FAR' } }),
        failure({ why: 1 }),
        Object.assign(new Error('far', { cause: 1 }), { code: 'FAR' }),
        Object.assign(new RangeError('near', { cause: 1 }), { code: 'FAR' }),
      ],
    ],
    'binary data by its kind and bytes': [
      [Uint8Array.of(1, 2), Uint8Array.of(3).buffer],
      [[Uint8Array.of(0, 1, 2).subarray(1), Uint8Array.of(3).buffer]],
      [
        [Uint8Array.of(1, 3), Uint8Array.of(3).buffer],
        [Uint8Array.of(1, 2, 3), Uint8Array.of(3).buffer],
        [Int8Array.of(1, 2), Uint8Array.of(3).buffer],
        [Uint8Array.of(1, 2), Uint8Array.of(4).buffer],
      ],
    ],
    'a URL by its text': [new URL('app://a/'), [new URL('app://a/')], [new URL('app://b/')]],
    'headers by their entries': [
      new Headers({ a: '1', b: '2' }),
      [new Headers({ b: '2', a: '1' })],
      [new Headers({ a: '1' })],
    ],
    'a promise by identity': [Promise.resolve(), [], [Promise.resolve()]],
    'a map in any order': [
      mapOf(['a', { id: 1 }], [{ key: 1 }, 2]),
      [mapOf([{ key: 1 }, 2], ['a', { id: 1 }])],
      [
        mapOf(['a', { id: 1, more: 1 }], [{ key: 1 }, 2]),
        mapOf(['a', { id: 1 }], [{ key: 1 }, 3]),
        mapOf(['b', { id: 1 }], [{ key: 1 }, 2]),
        mapOf(['a', { id: 1 }]),
      ],
    ],
    'a set, with a member for each': [
      setOf(1, { id: 1 }, { id: 1 }),
      [setOf({ id: 1 }, { id: 1 }, 1)],
      [setOf(1, { id: 1 }, { id: 2 }), setOf(2, { id: 1 }, { id: 1 })],
    ],
    'a set whose matchers overlap': [
      setOf(any, { id: 1 }),
      [setOf({ id: 1 }, { id: 2 })],
      [setOf({ id: 2 }, { id: 3 })],
    ],
    'a matcher at any depth': [
      { lines: [new Order(number)], by: mapOf(['a', string]) },
      [{ lines: [new Order(1)], by: mapOf(['a', 'x']) }],
      [
        { lines: [new Order('1')], by: mapOf(['a', 'x']) },
        { lines: [new Order(1)], by: mapOf(['a', 1]) },
      ],
    ],
    'an asymmetric matcher': [{ asymmetricMatch: (value) => value > 1 }, [2], [1]],
  };
  for (const [how, [expected, matches, others]] of Object.entries(cases)) {
    it(`compares ${how}`, () => {
      const verdicts = [...matches, ...others].map((value) => matching(expected)(value));
      expect(verdicts).to.eql([...matches.map(() => true), ...others.map(() => false)]);
    });
  }

  it('compares each item with the arg at its place, and ignores further args', () => {
    const args = [[1, 'a'], [1, 'a', 2], [1], ['a', 1]];
    expect(args.map((given) => matching(1, 'a')(...given))).to.eql([true, true, false, false]);
    expect(matching()(1)).to.equal(true);
  });

  it('gives a matching among its items the args from there on', () => {
    expect([2, 3].map((last) => matching(0, matching(1, 2))(0, 1, last))).to.eql([true, false]);
  });

  it('warns once of a function or a regular expression that was meant to be run', async () => {
    const predicates = [matching({ id: (id) => id > 0 }), matching({ id: /1/ })];
    const ask = () => predicates.map((predicate) => predicate({ id: '1' }));
    const warnings = await warningsOf(() =>
      expect([...ask(), ...ask()]).to.eql(Array(4).fill(false)),
    );
    expect(warnings.map(({ code }) => code)).to.eql(Array(2).fill('EMITPIPE_CANNOT_FAIL'));
  });

  it("gives a matcher its runner's equality testers", () => {
    const context = { customTesters: ['own'], utils: { iterableEquality: 'iterables' } };
    const matcher = { getMatcherContext: () => context, asymmetricMatch: sinon.fake.returns(true) };
    matching(matcher)(1);
    expect(matcher.asymmetricMatch.args).to.eql([[1, ['own', 'iterables']]]);
  });

  it('takes a date of fake timers for a date', () => {
    const clock = sinon.useFakeTimers({ now: 5, toFake: ['Date'] });
    const faked = new Date();
    clock.restore();
    expect([5, 6].map((time) => matching(new Date(time))(faked))).to.eql([true, false]);
  });

  it('throws where it cannot know', () => {
    expect(thrownBy(() => matching(new Secret(1))(new Secret(2))).message).to.include(
      'Secret, whose state is private',
    );
    expect(() => matching(new Blob(['a']))(new Blob(['b']))).to.throw('cannot be compared');
    const refusal = thrownBy(() => matching({ id: sinon.match(async () => false) })({ id: 1 }));
    expect(refusal.code).to.equal('ERR_INVALID_RETURN_VALUE');
  });

  it('ends on cycles of any shape', () => {
    const ring = (ids) => {
      const nodes = ids.map((id) => ({ id }));
      nodes.forEach((node, index) => (node.next = nodes[(index + 1) % ids.length]));
      return nodes[0];
    };
    const rings = [[1], [1, 1, 1], [1, 1, 2]].map(ring);
    expect(rings.map((one) => matching(ring([1, 1]))(one))).to.eql([true, true, false]);
    const changed = tangle(40);
    changed.to39.id = -1;
    expect([tangle(40), changed].map((one) => matching(tangle(40))(one))).to.eql([true, false]);
  });

  it('forgets what it had assumed of a member that did not match', () => {
    const looped = (id) => {
      const outer = { inner: {}, id };
      outer.inner.outer = outer;
      return outer;
    };
    const [one, two] = [looped(1), looped(2)];
    const expected = [setOf(one, looped(2)), setOf(one.inner)];
    expect(matching(expected)([setOf(two, looped(1)), setOf(two.inner)])).to.equal(false);
  });

  it('goes deeper than the stack, and gives up on a value that has no end', () => {
    const chain = (last) => range(30_000).reduce((next) => ({ next }), last);
    expect([1, 2].map((last) => matching(chain(1))(chain(last)))).to.eql([true, false]);
    const loop = {};
    loop.next = loop;
    const endless = () => Object.defineProperty({}, 'next', { get: endless });
    expect(thrownBy(() => matching(loop)(endless())).message).to.include('has no end');
  });

  it('reads no more of a value than was expected, and a shared part once', () => {
    const reads = [];
    const watch = (target) =>
      new Proxy(target, {
        get: (...args) => (reads.push(args[1]), Reflect.get(...args)),
        ownKeys: throwing(new Error('listed')),
      });
    expect(matching({ id: 7 })(watch({ id: 7, rest: tangle(40) }))).to.equal(true);
    expect(reads.splice(0)).to.eql(['id']);
    const doubled = (wrap) => range(40).reduce((part) => wrap({ a: part, b: part }), 1);
    expect([matching(doubled(Object))(doubled(watch)), reads.length]).to.eql([true, 80]);
  });

  it('serves listeners and checks', () => {
    const [emitter, trace] = [new EventEmitter(), createTrace()];
    allowIf(emitter, 'a', matching({ ok: true }));
    emitter.once('a', ({ id }) => void trace.push(id), matching({ id: 2 }));
    subscribe(emitter, pattern('*'), (_, { id }) => void trace.push(id), matching({ id: 1 }));
    for (const arg of [{ id: 1 }, { id: 1, ok: true }, { id: 2, ok: true }]) emitter.emit('a', arg);
    expect(trace).to.eql([1, 2]);
  });
});

describe("in the place of a wait's predicate", () => {
  const waits = {
    'the method waitFor': (emitter, filter) => emitter.waitFor('paid', filter),
    waitFor: (emitter, filter) => waitFor(emitter, 'paid', filter),
    waitForAny: async (emitter, filter) => (await waitForAny(emitter, ['paid'], filter)).args,
    iterate: async (emitter, filter) => (await iterate(emitter, 'paid', filter).next()).value.args,
    'a wait at an address': (emitter, filter) => addressed(emitter).waitFor('paid', {}, filter),
    next: (emitter, filter) => record(emitter).next('paid', filter),
  };
  const filters = {
    matching: matching({ id: 99 }),
    "sinon's matcher": sinon.match({ id: 99 }),
    'an asymmetric matcher': { asymmetricMatch: ({ id }) => id === 99 },
  };
  for (const [kind, filter] of Object.entries(filters)) {
    for (const [name, wait] of Object.entries(waits)) {
      it(`${kind} picks the event of ${name}`, async () => {
        const emitter = new EventEmitter();
        const waiting = [wait(emitter, filter), wait(emitter, { predicate: filter })];
        for (const id of [1, 99]) {
          emitter.emit('paid', { id });
          addressed(emitter).emit('paid', {}, { id });
        }
        expect(await Promise.all(waiting)).to.eql(Array(2).fill([{ id: 99 }]));
      });
    }

    it(`${kind} picks the events of none`, async () => {
      const emitter = new EventEmitter();
      const seen = record(emitter);
      emitter.emit('paid', { id: 1 });
      await seen.none('paid', filter);
      const watching = rejectionOf(seen.none('paid', { predicate: filter, within: 5000 }));
      emitter.emit('paid', { id: 99 });
      const errors = [await watching, await rejectionOf(seen.none('paid', filter))];
      for (const { message } of errors) expect(message).to.include("saw 'paid' [ { id: 99 } ]");
    });
  }
});

describe('the timeout of a wait with matching', () => {
  async function messageFor(expected, ...events) {
    const emitter = new EventEmitter();
    const waiting = rejectionOf(
      emitter.waitFor('a', { predicate: matching(...expected), timeout: 0 }),
    );
    for (const args of events) emitter.emit('a', ...args);
    return (await waiting).message;
  }

  it('shows what was expected, if nothing came', async () => {
    expect(await messageFor([{ id: 7 }])).to.match(/0 event\(s\); it expected \[ \{ id: 7 \} \]$/);
  });

  it('shows the nearest event, and where it differs', async () => {
    const order = (id, sku) => [{ order: { id, lines: [{ sku }] } }];
    const message = await messageFor(order(7, 'tea'), order(1, 'jam'), order(7, 'ham'), [], [{}]);
    expect(message).to.include(
      "turned down 4 event(s); it expected [ { order: { id: 7, lines: [ { sku: 'tea' } ] } } ], " +
        "and the nearest was [ { order: { id: 7, lines: [ { sku: 'ham' } ] } } ], " +
        "where args[0].order.lines[0].sku is 'ham' and not 'tea'",
    );
  });

  const differences = {
    "args[1]['a b'] is missing": [
      [1, { 'a b': 1 }],
      [1, {}],
    ],
    'args[0] is [ 1 ] and not [ 1, 2 ]': [[[1, 2]], [[1]]],
    'args[0] is {} and not [ 1 ]': [[[1]], [{}]],
    'args[0] is 1 and not typeOf("string")': [[string], [1]],
    "args[0].slice(600) is 'b' and not 'a'": [[`${'x'.repeat(600)}a`], [`${'x'.repeat(600)}b`]],
    'args[0] is 1n and not 1': [[1], [1n]],
    'args[0] is [Function: max] and not 1': [[1], [Math.max]],
    'args[0] only looks like Money {}': [[new Money(1)], [new Money(2)]],
    'args[0].a is 2 and not 1': [
      [{ a: 1, b: sinon.match(throwing(new Error())) }],
      [{ a: 2, b: 1 }],
    ],
  };
  for (const [difference, [expected, args]] of Object.entries(differences)) {
    it(`says that ${difference}`, async () => {
      expect(await messageFor(expected, args)).to.include(`, where ${difference}`);
    });
  }

  it('names no difference in args that have been changed to match', async () => {
    const arg = { id: 1 };
    const message = messageFor([{ id: 2 }], [arg]);
    arg.id = 2;
    expect(await message).to.match(/the nearest was \[ \{ id: 2 \} \]$/);
  });

  it('is short for tangled values', async () => {
    const message = await messageFor([tangle(40), 1], [tangle(41), 2], [tangle(40), 3]);
    expect(message).to.include('args[1] is 3 and not 1').and.have.length.below(1300);
  });
});
