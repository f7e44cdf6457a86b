import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { record } from 'emitpipe/testing';
import { expectBadType, noop, warningsOf } from '../support/helpers.js';

function snapshotOf(arg) {
  const emitter = new EventEmitter();
  const seen = record(emitter, { snapshot: true });
  emitter.emit('a', arg);
  return seen.events[0].args[0];
}

describe('a snapshot', () => {
  class HttpError extends Error {
    status = 404;
  }
  const copied = {
    'an error with a code and a cause': Object.assign(new HttpError('gone', { cause: { id: 1 } }), {
      code: 'GONE',
    }),
    'a URL': new URL('https://example.com/a?b=1'),
    'a Date': new Date(7),
    'a Map': new Map([[{ id: 1 }, new Set([[1]])]]),
    'a view': new Uint16Array(Uint16Array.of(1, 2, 3).buffer, 2, 1),
    'a DataView': new DataView(Uint8Array.of(1, 2).buffer),
    'an ArrayBuffer': Uint8Array.of(1).buffer,
    'a sparse array': Object.assign([], { 2: 1 }),
    'an object with no prototype': Object.assign(Object.create(null), { [Symbol.iterator]: 1 }),
    ...(globalThis.Buffer && { 'a Buffer': globalThis.Buffer.from('tea') }),
  };
  for (const [kind, value] of Object.entries(copied)) {
    it(`copies ${kind}, at any depth`, () => {
      const [copy] = snapshotOf({ items: [value] }).items;
      expect(copy).not.to.equal(value);
      expect(Object.getPrototypeOf(copy)).to.equal(Object.getPrototypeOf(value));
      expect([copy, copy.href, copy.code, copy.cause, copy.stack]).to.eql([
        value,
        value.href,
        value.code,
        value.cause,
        value.stack,
      ]);
    });
  }

  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const kept = {
    'an instance': new (class Money {})(),
    'an instance of a subclass of Map': new (class Registry extends Map {})(),
    'a WeakMap': new WeakMap(),
    'an error with getters': new (class extends Error {
      #code = 1;
      get code() {
        return this.#code;
      }
    })(),
    'an object with methods': { close() {} },
    'what cannot be looked at': proxy,
  };
  for (const [kind, value] of Object.entries(kept)) {
    it(`keeps ${kind} as it is, and copies what is around it`, () => {
      const arg = { value, items: [1] };
      const copy = snapshotOf(arg);
      expect([copy.value === value, copy.items === arg.items]).to.eql([true, false]);
    });
  }

  it('copies once what stands twice, and can be changed', () => {
    const item = { count: 1 };
    const [first, second] = snapshotOf([item, item]);
    first.count++;
    expect([second.count, item.count]).to.eql([2, 1]);
  });

  it('keeps cycles, and a key named __proto__', () => {
    const arg = JSON.parse('{ "__proto__": 1 }');
    const copy = snapshotOf(Object.assign(arg, { self: arg }));
    expect([copy.self === copy, Object.keys(copy)]).to.eql([true, ['__proto__', 'self']]);
  });
});

describe('a snapshot of a set, a regular expression and search params', () => {
  it('is an equal copy', () => {
    const emitter = new EventEmitter();
    const seen = record(emitter, { snapshot: true });
    const args = [new Set([1]), /a/g, new URLSearchParams('a=1')];
    emitter.emit('a', ...args);
    const copies = seen.events[0].args;
    expect(copies.filter((copy) => args.includes(copy))).to.eql([]);
    expect([copies[0], copies[1], `${copies[2]}`]).to.eql([new Set([1]), /a/g, 'a=1']);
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

  it('notes what a function makes of each arg alone', () => {
    const emitter = new EventEmitter();
    const cloned = record(emitter, { snapshot: structuredClone });
    const counted = record(emitter, { snapshot: (...given) => given.length });
    const order = { made: new Date(5), items: new Map([[1, [2]]]) };
    emitter.emit('a', order, 'more');
    order.items.clear();
    cloned.exactly([['a', { made: new Date(5), items: new Map([[1, [2]]]) }, 'more']]);
    expect(counted.events[0].args).to.eql([1, 1]);
  });

  it('warns once for an event whose arg the function fails on, and leaves the emit alone', async () => {
    const emitter = new EventEmitter().on('a', noop);
    const seen = record(emitter, { snapshot: structuredClone });
    const warnings = await warningsOf(() => [1, 2].map((id) => emitter.emit('a', id, noop)));
    expect(warnings.map(({ code, cause }) => [code, cause.name])).to.eql([
      ['EMITPIPE_NOT_COPIED', 'DataCloneError'],
    ]);
    seen.exactly([
      ['a', 1, noop],
      ['a', 2, noop],
    ]);
  });

  it('warns of a function that returns nothing, and keeps the arg', async () => {
    const emitter = new EventEmitter();
    const seen = record(emitter, { snapshot: noop });
    const [{ message }] = await warningsOf(() => emitter.emit('a', undefined, 1));
    expect([message.includes('returned nothing'), seen.events[0].args]).to.eql([
      true,
      [undefined, 1],
    ]);
  });

  it('refuses bad options', () => {
    expectBadType(() => record(new EventEmitter(), { snapshot: 1 }), 'options.snapshot');
    expectBadType(() => record(new EventEmitter(), true), 'options');
  });
});
