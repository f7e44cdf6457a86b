import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { noop, range, seeded, throwing } from '../support/helpers.js';
import { faultsOf, loneLink, lonePort, wire } from '../support/wire.js';

/** Sends args through a transport in memory, and returns them as they arrive. `codec` copies a message. */
function across(args, { codec, ...options } = {}) {
  const [near, far] = wire({ manual: true });
  if (codec)
    Object.assign(near, { serializes: true, send: (message) => near.queue.push(codec(message)) });
  const [sender, reader, errors] = [new EventEmitter(), new EventEmitter(), []];
  const onError = (error) => errors.push(error);
  bridge(sender, near, { send: 'a', onError, ...options });
  bridge(reader, far, { receive: 'a', onError });
  let arrived;
  reader.on('a', (...given) => void (arrived = given));
  sender.emitResult('a', ...args);
  near.deliver();
  return errors.length ? faultsOf(errors).join() : arrived;
}
const json = (message) => JSON.parse(JSON.stringify(message));

describe('an error that crosses a link', () => {
  class PaymentError extends Error {
    name = 'PaymentError';
    code = 'DECLINED';
  }

  for (const [kind, codec] of Object.entries({ 'a clone': undefined, JSON: json })) {
    it(`keeps its name, properties, cause and errors, at any depth, as ${kind}`, () => {
      const inner = new PaymentError('declined', { cause: 'no funds' });
      const all = new AggregateError([inner, new TypeError('odd')], 'several', { cause: inner });
      const [
        {
          failures: [copy],
        },
        same,
      ] = across([{ failures: [all] }, inner], { codec });
      expect(copy)
        .to.be.instanceOf(AggregateError)
        .and.include({ message: 'several', cause: same, stack: all.stack });
      expect(same)
        .to.be.instanceOf(Error)
        .and.include({ name: 'PaymentError', message: 'declined', cause: 'no funds' });
      expect([{ ...same }, copy.errors[0] === same, copy.errors[1] instanceof TypeError]).to.eql([
        { ...inner },
        true,
        true,
      ]);
    });
  }

  it('is still one if it is the reason of an abort', () => {
    const [copy] = across([AbortSignal.abort().reason]);
    expect(copy).to.be.instanceOf(Error).and.include({ name: 'AbortError' });
  });

  it('keeps them inside a map and a set, and where it holds itself', () => {
    const [one, other] = [new PaymentError(), new PaymentError()];
    one.self = one;
    const [map, set] = across([new Map([[1, { one }]]), new Set([other]), Uint8Array.of(1)]);
    expect([map.get(1).one.self.code, [...set][0].code]).to.eql(['DECLINED', 'DECLINED']);
  });

  it('gives up the properties that cannot cross, before the event is given up', () => {
    const withOwn = (own) => Object.assign(new Error('failed'), { code: 'E', ...own });
    const keysOf = (...given) => Object.keys(across(...given)[0]);
    const cyclic = {};
    cyclic.self = cyclic;
    expect(keysOf([withOwn({ retry: noop, tag: Symbol(), body: { id: 1 } })])).to.eql([
      'code',
      'body',
    ]);
    expect(
      keysOf([Object.assign(new Error('', { cause: cyclic }), { code: 'E', list: [{}] })], {
        codec: json,
      }),
    ).to.eql(['code', 'list']);
    expect(keysOf([withOwn({ body: 'x'.repeat(9000) })], { maxBytes: 5000 })).to.eql(['code']);
  });

  it('keeps a code that its class gives, and gains no key that it lacked', () => {
    class Declined extends Error {
      get code() {
        return 'DECLINED';
      }
    }
    const [copy] = across([new Declined()]);
    expect([copy.code, 'cause' in copy, 'errors' in copy]).to.eql(['DECLINED', false, false]);
  });

  it('keeps its list of errors where it has to give up other properties', () => {
    const all = new AggregateError([new Error('inner')], 'several', { cause: 1n });
    const [copy] = across([all], { codec: json });
    expect([copy.errors[0].message, copy.cause]).to.eql(['inner', undefined]);
  });

  it('stays out where a toJSON leaves it out', () => {
    expect(across([{ error: new Error(), toJSON: () => 'hidden' }], { codec: json })).to.eql([
      'hidden',
    ]);
  });

  for (const [kind, codec] of Object.entries({ 'a clone': undefined, JSON: json })) {
    it(`loses only the property that is at fault, as ${kind}`, () => {
      const hostile = {
        get secret() {
          throw new Error('no access');
        },
      };
      const faulty = [noop, { retry: noop }, new WeakMap(), hostile, ['x'.repeat(50_000)]];
      for (const value of faulty) {
        const errors = [
          new PaymentError('declined', { cause: value }),
          Object.assign(new PaymentError('declined'), { cause: value }),
          Object.assign(new PaymentError('declined'), { detail: value }),
        ].map((error) => Object.assign(error, { body: { id: 7 } }));
        for (const copy of across(errors, { codec, maxBytes: 30_000 }))
          expect([copy.message, { ...copy }, 'cause' in copy]).to.eql([
            'declined',
            { name: 'PaymentError', code: 'DECLINED', body: { id: 7 } },
            false,
          ]);
      }
    });

    it(`crosses with a cause that leads back to it, as ${kind}`, () => {
      const inner = new PaymentError('inner');
      const outer = new Error('outer', { cause: inner });
      inner.cause = outer;
      const [copy] = across([outer], { codec });
      expect([copy.cause.code, copy.cause.cause === copy]).to.eql(['DECLINED', true]);
    });
  }

  it('crosses where its getters read private fields', () => {
    class OrderError extends Error {
      #id = 7;
      retry = noop;
      get message() {
        return `order ${this.#id} failed`;
      }
    }
    expect(across([new OrderError()])[0].message).to.equal('order 7 failed');
  });

  it('loses under JSON a property that JSON does not take', () => {
    const broken = Object.create({ toJSON: throwing(new Error()) });
    const error = Object.assign(new PaymentError(), { broken, data: new Uint8Array(9000) });
    expect(Object.keys(across([error], { codec: json, maxBytes: 5000 })[0])).to.eql([
      'name',
      'code',
    ]);
  });

  it('loses a property whose getter throws, and a Proxy', () => {
    const error = Object.assign(new PaymentError(), { proxy: new Proxy({}, {}), count: 1n });
    Object.defineProperty(error, 'lazy', { enumerable: true, get: throwing(new Error()) });
    expect({ ...across([error])[0] }).to.eql({ name: 'PaymentError', code: 'DECLINED', count: 1n });
  });

  it('loses the objects among its properties where a copy fails for no one of them', () => {
    const error = Object.assign(new PaymentError(), { body: {}, all: [new Error()] });
    error.wrapped = new Proxy({ inner: new Error() }, {});
    expect(Object.keys(across([error])[0])).to.eql(['name', 'code', 'all']);
  });

  it('does not save an event whose other args cannot cross', () => {
    expect(across([new PaymentError(), noop])).to.equal('UNCOPYABLE');
    expect(across([new PaymentError(), 'x'.repeat(9000)], { maxBytes: 5000 })).to.equal(
      'TOO_LARGE',
    );
  });

  it('is left untouched by what a link does to send it', () => {
    const error = Object.assign(new Error('failed', { cause: noop }), { retry: noop });
    const args = [new Map([[error, new Set([error])]]), Object.freeze([error])];
    const [map, [copy]] = across(args);
    expect([[...map.keys()][0] === copy, map.get(copy).has(copy)]).to.eql([true, true]);
    expect([error.cause, error.retry, args[0].get(error).has(error)]).to.eql([noop, noop, true]);
  });

  it("is given to a transport's send once, whatever that throws", () => {
    for (const serializes of [false, true]) {
      const calls = [];
      const send = (message) => JSON.stringify([calls.push(message), 1n]);
      const { emitter, errors } = loneLink({ transport: { send, serializes } });
      emitter.emit('a', Object.assign(new PaymentError(), { body: {} }));
      expect([calls.length, faultsOf(errors)]).to.eql([1, ['NOT_SENT']]);
    }
  });

  it('cannot be made to write outside its message', () => {
    const { emitter, end, messageOf } = loneLink();
    const paths = [
      ['args', '0', '__proto__', 'toString'],
      ['args', 'constructor', 'isArray'],
      ['event'],
    ];
    const heard = emitter.waitFor('a');
    end.receiver.receive({ ...messageOf([{}]), errors: [{ paths, hidden: {}, shown: {} }] });
    expect([typeof {}.toString, typeof Array.isArray]).to.eql(['function', 'function']);
    return heard;
  });
});

describe('an error with a toJSON', () => {
  class ApiError extends Error {
    #status = 401;
    token = 'SECRET';
    toJSON() {
      return { message: 'refused', status: this.#status };
    }
  }

  class Client {
    token = 'SECRET';
    toJSON() {
      return 'a client';
    }
  }
  const giving = (json) => Object.assign(new Error('SECRET'), { toJSON: () => json });

  /** The text that a transport with JSON puts on the wire, and the args that arrive from it. */
  function overJson(args, serializes) {
    let text;
    const send = (message) => void (text = JSON.stringify(message));
    loneLink({ transport: { send, serializes } }).emitter.emit('a', ...args);
    return { text, arrived: across([], { codec: () => JSON.parse(text) }) };
  }

  for (const serializes of [true, false]) {
    it(`arrives under JSON as what that gives, and nothing else leaves (serializes ${serializes})`, () => {
      const inner = new ApiError('SECRET', { cause: new Error('SECRET') });
      const { text, arrived } = overJson([inner, new Error('outer', { cause: inner })], serializes);
      const [copy, outer] = arrived;
      expect(text).not.to.include('SECRET');
      expect([copy instanceof Error, { ...copy }, outer.cause === copy]).to.eql([
        true,
        { message: 'refused', status: 401 },
        true,
      ]);
    });

    it(`has the toJSON of what it gives honoured too (serializes ${serializes})`, () => {
      const given = { client: new Client(), inner: new RangeError('inner'), at: new Date(0) };
      const error = Object.assign(new Error(), { toJSON: () => given });
      const { text, arrived } = overJson([error], serializes);
      const [{ client, inner, at }] = arrived;
      expect(text).not.to.include('SECRET');
      expect([client, inner.name, at]).to.eql(['a client', 'RangeError', new Date(0).toJSON()]);
    });

    it(`lets nothing out where that throws (serializes ${serializes})`, () => {
      class Broken extends ApiError {
        toJSON() {
          throw new Error('broken');
        }
      }
      const [sent, error] = [[], new Error('outer', { cause: new Broken() })];
      const send = (message) => void sent.push(JSON.stringify(message));
      const { emitter } = loneLink({ transport: { send, serializes } });
      emitter.emit('a', error);
      expect(sent.join()).not.to.include('SECRET');
    });
  }

  it('arrives under JSON as the text or the list that it gives', () => {
    const { text, arrived } = overJson([giving('text'), giving([new RangeError('inner')])], true);
    expect([text.includes('SECRET'), arrived[0], arrived[1][0].name]).to.eql([
      false,
      'text',
      'RangeError',
    ]);
  });

  it('arrives with that text as its message, where the message is cloned first', () => {
    const { text, arrived } = overJson([giving('text'), giving([1])], false);
    expect([text.includes('SECRET'), arrived.map(String)]).to.eql([
      false,
      ['Error: text', 'Error'],
    ]);
  });

  it('loses there what cannot be copied, as the settings of an HTTP client cannot', () => {
    const config = { token: 'SECRET', transform: noop };
    const { text, arrived } = overJson([giving({ status: 401, config })], false);
    expect([text.includes('SECRET'), { ...arrived[0] }]).to.eql([false, { status: 401 }]);
  });

  it('is there the only object whose toJSON counts', () => {
    class Report {
      error = Object.assign(new Error(), { client: new Client() });
      toJSON() {
        return {};
      }
    }
    const [{ error }] = overJson([new Report()], false).arrived;
    expect({ ...error }).to.eql({ client: { token: 'SECRET' } });
  });

  it('keeps its own properties in a clone, which knows no toJSON', () => {
    expect({ ...across([new ApiError()])[0] }).to.eql({ token: 'SECRET' });
  });
});

describe('a view of a large buffer that crosses a link', () => {
  it('takes its own bytes alone, wherever it stands', () => {
    const whole = new Uint8Array(2 ** 20).fill(7);
    const view = whole.subarray(8, 10);
    const args = [
      view,
      { list: Object.assign([view], { 2: null }) },
      new Map([[1, view]]),
      new Set([new DataView(whole.buffer, 4, 2)]),
      new Error('', { cause: view }),
      new Date(7),
      Uint8Array.of(1),
    ];
    const [first, { list }, map, [data], error, ...rest] = across(args, { maxBytes: 5000 });
    expect(
      [first, list[0], map.get(1), data, error.cause].map(({ buffer }) => buffer.byteLength),
    ).to.eql([2, 2, 2, 2, 2]);
    expect([first, list[0] === first, rest]).to.eql([Uint8Array.of(7, 7), true, args.slice(-2)]);
  });

  it('leaves views of a whole buffer sharing it', () => {
    const buffer = new ArrayBuffer(4);
    const part = new Uint8Array(100).subarray(0, 2);
    const [bytes, words] = across([new Uint8Array(buffer), new Uint16Array(buffer), part]);
    expect(bytes.buffer).to.equal(words.buffer);
  });
});

describe("a link's limits", () => {
  const sparse = () => Object.assign([], { length: 2 ** 32 - 1 });

  it('are 65,535 args, and the depth that the host can copy', () => {
    const deep = range(100_000).reduce((inner) => [inner], []);
    expect([across(range(65_536)), across([deep])]).to.eql(['TOO_LARGE', 'UNCOPYABLE']);
  });

  it('count what a sparse array holds, and not its length', () => {
    const withItem = (item) => Object.assign(sparse(), { 7: 'near', 4e9: item });
    const [copy] = across([withItem('far')]);
    expect([copy.length, Object.values(copy)]).to.eql([2 ** 32 - 1, ['near', 'far']]);
    expect(across([withItem('x'.repeat(9000))], { maxBytes: 5000 })).to.equal('TOO_LARGE');
  });

  it('refuse a sparse array of args or of emitters at once', () => {
    const { end, errors, messageOf } = loneLink();
    end.receiver.receive(messageOf(sparse()));
    for (const via of [sparse(), 'text']) end.receiver.receive({ ...messageOf([]), via });
    const port = lonePort();
    bridge(new EventEmitter(), port, { events: 'a', onError: (error) => errors.push(error) });
    port.emit('message', Object.assign(sparse(), ['emitpipe', 1, 'far', 1, 'a']));
    expect(faultsOf(errors)).to.eql(Array(4).fill('MALFORMED'));
  });

  it('refuse a path to an error that has an object for a key', () => {
    const { end, errors, messageOf } = loneLink();
    const row = { error: {}, paths: [['args', ['0']]], hidden: {}, shown: {} };
    end.receiver.receive({ ...messageOf([{}]), errors: [row] });
    expect(faultsOf(errors)).to.eql(['MALFORMED']);
  });

  it('hold for any message: it is heard, reported or not for this link, and nothing is thrown', () => {
    const { below, pick } = seeded(1);
    const odd = () =>
      pick([
        undefined,
        null,
        -1,
        0.5,
        NaN,
        2,
        1n,
        '',
        'a',
        '__proto__',
        [],
        {},
        [[]],
        [null],
        { length: 3 },
        new Map(),
        new Error(),
        sparse(),
        Object.create(null),
      ]);
    const spoil = (holder) => {
      const key = pick(Object.keys(holder));
      if (
        typeof holder[key] === 'object' &&
        holder[key] &&
        Object.keys(holder[key]).length &&
        below(4)
      )
        spoil(holder[key]);
      else holder[key] = odd();
    };
    const { emitter, end, errors, messageOf } = loneLink();
    let heard = 0;
    emitter.on('a', () => void heard++);
    for (const round of range(3000)) {
      const row = { error: {}, paths: [['args', '0']], hidden: { name: 'E' }, shown: { code: 1 } };
      const message = { ...messageOf([{}]), from: `${round}`, via: ['near'], errors: [row] };
      spoil(message);
      const before = heard + errors.length;
      end.receiver.receive(message);
      const isForLink = message.emitpipe !== undefined && message.event === 'a';
      expect(heard + errors.length - before, `round ${round}`).to.be.within(+isForLink, 1);
    }
    expect([heard > 500, [...new Set(faultsOf(errors))].sort()]).to.eql([
      true,
      ['MALFORMED', 'NEWER_FORMAT'],
    ]);
  });
});

describe('the size of an event', () => {
  it('counts each object once, among few or many', () => {
    for (const count of [3, 300]) {
      const shared = { text: 'x'.repeat(10_000) };
      const items = range(count).map(() => ({ shared }));
      shared.items = items;
      expect(across([items], { maxBytes: 20_000 })[0]).to.have.length(count);
      expect(across([items], { maxBytes: 10_000 })).to.include('TOO_LARGE');
    }
  });
});
