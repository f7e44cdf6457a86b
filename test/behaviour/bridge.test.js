import { expect } from 'chai';
import EventEmitter, { errorMonitor, intercept, pattern } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { record } from 'emitpipe/testing';
import OtherEmitter from 'eventemitter3';
import { describeChannel } from '../support/channel-suite.js';
import {
  createTrace,
  expectBadType,
  expectCoded,
  host,
  noop,
  rejectionOf,
  throwing,
  thrownBy,
  tick,
  withPatched,
} from '../support/helpers.js';
import { startPeer } from '../support/peer.js';
import { faultsOf, lonePort, wire } from '../support/wire.js';

describe('linked emitters', () => {
  const emitters = (count, Emitter = EventEmitter) =>
    Array.from({ length: count }, () => new Emitter());
  const heardBy = (emitter) => {
    const heard = [];
    emitter.on('a', (value) => void heard.push(value)).on('b', (value) => void heard.push(value));
    return heard;
  };
  function join(one, other, options) {
    const ends = wire({ manual: true });
    [one, other].forEach((emitter, side) =>
      bridge(emitter, ends[side], { events: ['a', 'b'], ...options }),
    );
    return ends;
  }
  const settle = (ends) => {
    while (ends.some(({ queue }) => queue.length)) ends.forEach((end) => end.deliver());
  };

  for (const [kind, Emitter] of Object.entries({
    ours: EventEmitter,
    "another package's": OtherEmitter,
  })) {
    it(`relay round a ring of ${kind} with no loop and no double`, () => {
      const ring = emitters(4, Emitter);
      const heard = ring.map(heardBy);
      const ends = ring.flatMap((emitter, index) => join(emitter, ring[(index + 1) % 4]));
      for (const value of [1, 2]) ring[0].emit('a', value);
      settle(ends);
      expect(heard).to.eql(Array(4).fill([1, 2]));
    });
  }

  it('tell apart emits that overlap, and links at other priorities', async () => {
    const [one, other] = emitters(2);
    const heard = heardBy(other);
    const ends = [...join(one, other), ...join(one, other, { priority: Infinity })];
    one.on('a', tick);
    await Promise.all([1, 2].map((value) => one.emitAsync('a', value)));
    settle(ends);
    expect(heard).to.eql([1, 2]);
  });

  it('hear an event that another of its sender has overtaken', () => {
    const [one, other] = emitters(2);
    const heard = heardBy(other);
    const [[slow], [quick]] = [join(one, other), join(one, other, { events: 'b' })];
    for (let value = 0; value < 6; value++) one.emit(value % 2 ? 'b' : 'a', value);
    settle([quick, slow]);
    expect(heard).to.eql([1, 3, 5, 0, 2, 4]);
  });

  it('know a double behind many gaps, and go on past many senders', () => {
    const [emitter, [end]] = [new EventEmitter(), wire()];
    const heard = heardBy(emitter);
    bridge(emitter, end, { receive: 'a' });
    const arrive = (from, seq) =>
      end.receiver.receive({ emitpipe: 1, from, seq, event: 'a', args: [seq] });
    for (let round = 0; round < 2; round++)
      for (let seq = 0; seq < 2000; seq += 2) arrive('one', seq);
    expect(heard).to.have.length(1000);
    for (let sender = 0; sender < 5000; sender++)
      [`other${sender}`, 'one'].forEach((from) => arrive(from, 0));
    expect(heard).to.have.length(6000);
  });

  it('send what a hook or an override emits while an event arrives', () => {
    class Announcing extends EventEmitter {
      emit(name, value) {
        if (name === 'a') super.emit('b', 'override');
        return super.emit(name, value);
      }
    }
    const [one, other] = [new EventEmitter(), new Announcing()];
    const heard = heardBy(one);
    intercept(other, { before: (_, value) => void (value === 1 && other.emitResult('a', 'hook')) });
    const ends = join(one, other);
    one.emit('a', 1);
    settle(ends);
    expect(heard).to.eql([1, 'override', 'hook']);
  });
});

describe('a link', () => {
  const failure = new host.Error('boom');
  let emitter, end, errors, onError;
  beforeEach(() => {
    [emitter, [end], errors] = [new EventEmitter(), wire({ manual: true }), []];
    onError = (error) => errors.push(error);
  });
  const codes = () => faultsOf(errors);
  const valid = { emitpipe: 1, from: 'far', seq: 1, event: 'a', args: [1] };

  it('reports a message that is malformed or newer, and goes on', () => {
    const seen = record(emitter);
    bridge(emitter, end, { events: 'a', onError });
    const changes = [
      { emitpipe: 2 },
      { emitpipe: '1' },
      { emitpipe: 0 },
      { from: 1 },
      { seq: 0.5 },
      { event: {} },
      { args: 'text' },
      {},
    ];
    for (const change of changes) end.receiver.receive({ ...valid, ...change });
    expect([codes(), seen.events]).to.eql([
      ['NEWER_FORMAT', ...Array(6).fill('MALFORMED')],
      [{ event: 'a', args: [1] }],
    ]);
  });

  it("lets no meta event cross, and 'error' only by name", () => {
    const trace = createTrace();
    bridge(emitter, end, { events: [pattern('**'), 'newListener'], onError });
    emitter.on('error', trace.of('error')).on('newListener', trace.of('newListener'));
    for (const event of ['newListener', 'error']) end.receiver.receive({ ...valid, event });
    expect([trace, end.queue]).to.eql([[], []]);

    const [named] = wire();
    bridge(emitter.removeAllListeners(), named, { events: 'error', onError });
    named.receiver.receive({ ...valid, event: 'error', args: [failure] });
    expect(errors[0]).to.include({ code: 'ERR_BRIDGE_LISTENER', event: 'error', cause: failure });
    expect(errors[0].message).to.equal("A listener threw on a received event ('error'): boom");
  });

  it('says what went wrong, and with which event', () => {
    bridge(emitter, end, { events: ['a', 1], maxBytes: 16, onError });
    const seen = record(emitter);
    const changes = [
      { emitpipe: 2 },
      { emitpipe: '2' },
      { seq: '1' },
      { args: ['x'.repeat(11)] },
      { event: 1, args: ['x'.repeat(10)] },
    ];
    for (const change of changes) end.receiver.receive({ ...valid, ...change });
    end.receiver.report(failure);
    emitter.emit('a', noop);
    expect(errors.pop().message).to.match(/^An event cannot be copied \('a'\): ./);
    expect(errors.map(({ message }) => message)).to.eql([
      'A message is of a newer format: it is 2, and this emitpipe reads 1',
      'A message is malformed: it has no version',
      "A message is malformed ('a'): it needs from, seq, event and args",
      "A message is over the size limit ('a'): 17 bytes, of 16",
      'The channel failed: boom',
    ]);
    expect([Object.keys(errors[0]), seen.events[0].event]).to.eql([['code'], 1]);
  });

  it('numbers its events, and forgets what it has heard only when the last link has closed', async () => {
    const seen = record(emitter);
    const open = () => {
      const [near] = wire({ manual: true });
      return { near, link: bridge(emitter, near, { events: 'a' }) };
    };
    const [first, second] = [open(), open()];
    for (const value of [1, 2]) emitter.emit('a', value);
    expect(first.near.queue.map(({ seq }) => seq)).to.eql([1, 2]);
    const counts = [];
    for (const { near, link } of [first, second]) {
      near.receiver.receive(valid);
      counts.push(seen.events.length);
      await link.close();
    }
    open().near.receiver.receive(valid);
    expect([...counts, seen.events.length]).to.eql([3, 3, 4]);
  });

  it('knows doubles among the latest 2,048 senders', () => {
    const seen = record(emitter);
    bridge(emitter, end, { receive: 'a' });
    const arrive = (sender) => end.receiver.receive({ ...valid, from: `sender${sender}` });
    for (let sender = 0; sender <= 2048; sender++) arrive(sender);
    const counts = [1, 0].map((sender) => (arrive(sender), seen.events.length));
    expect(counts).to.eql([2049, 2050]);
  });

  for (const name of ['close', 'exit']) {
    it(`leaves a port on its ${name}, and closes with no error`, async () => {
      const port = lonePort();
      const link = bridge(emitter, port, { events: 'a', onError });
      port.emit(name);
      expect(emitter.emit('a')).to.equal(false);
      await Promise.all([link.close(), bridge(emitter, end, { events: 'a', onError }).close()]);
      expect([port.eventNames(), errors]).to.eql([[], []]);
    });
  }

  it('measures what is inside collections, errors and buffers', () => {
    bridge(emitter, end, { send: 'a', maxBytes: 100, onError });
    const text = 'x'.repeat(200);
    const large = [
      { [text]: 1 },
      [{ text }],
      new Map([[1, text]]),
      new Set([text]),
      new Error(text),
      new ArrayBuffer(200),
      new Uint16Array(100),
      Array(50).fill(0),
    ];
    for (const arg of [...large, { small: ['x'] }]) emitter.emit('a', arg);
    expect([codes(), end.queue.length, end.receiver.listens]).to.eql([
      large.map(() => 'TOO_LARGE'),
      1,
      false,
    ]);
  });

  it("awaits a transport's sends and flush, and then closes it once", async () => {
    const trace = createTrace();
    const later = (label) => () => tick().then(() => trace.push(label));
    const transport = {
      open: noop,
      send: later('sent'),
      flush: ({ closing }) => trace.push(closing),
      close: later('closed'),
    };
    const link = bridge(emitter, transport, { events: 'a' });
    emitter.emit('a');
    await link.flush();
    emitter.emit('a');
    await Promise.all([
      link.close(),
      link.flush(),
      link[Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')](),
    ]);
    expect(trace).to.eql([false, 'sent', true, 'sent', 'closed']);
    await bridge(emitter, transport, { events: 'a' }).close();
  });

  it('leaves copying and the size limit to a transport that serialises', () => {
    const seen = record(emitter);
    bridge(emitter, Object.assign(end, { serializes: true }), {
      events: 'a',
      maxBytes: 1,
      onError,
    });
    emitter.emit('a', noop);
    end.receiver.receive(valid);
    expect([end.queue[0].args, seen.events.length, errors]).to.eql([[noop], 2, []]);
  });

  it('neither sends nor hears once it has ended, even in mid-emit', () => {
    const seen = record(emitter);
    bridge(emitter, end, { events: 'a', priority: 60, onError });
    emitter.on('a', () => end.receiver.end()).emit('a');
    end.receiver.receive(valid);
    expect([end.queue, seen.events.length, codes()]).to.eql([[], 1, ['NOT_SENT']]);
  });

  it('reports each way in which a transport fails', async () => {
    const send = ({ args }) => (args[0] ? throwing(undefined)() : Promise.reject(failure));
    const link = bridge(
      emitter,
      { open: (receiver) => receiver.report(failure), send, close: throwing(failure) },
      { events: 'a', onError },
    );
    for (const value of [0, 1]) emitter.emit('a', value);
    await link.close();
    expect(codes()).to.eql(['CONNECTION', 'NOT_SENT', 'NOT_SENT', 'CONNECTION']);
  });

  it('rejects ready and leaves the emitter if the transport does not open', async () => {
    const link = bridge(emitter, { open: throwing(failure), send: noop }, { events: 'a', onError });
    const error = await rejectionOf(link.ready);
    expect([error.cause, errors, emitter.emit('a')]).to.eql([failure, [error], false]);
  });

  it('logs by default, and what onError throws, rejects with or causes', async () => {
    const logged = [];
    const handlers = [
      undefined,
      throwing(failure),
      () => Promise.reject(failure),
      () => emitter.emit('a', noop),
    ];
    await withPatched(
      console,
      'error',
      (_, error) => logged.push(error.code ?? error),
      async () => {
        for (const handler of handlers) {
          const link = bridge(emitter, wire()[0], { events: 'a', onError: handler });
          emitter.emit('a', noop);
          await link.close();
        }
      },
    );
    expect(logged).to.eql(['ERR_BRIDGE_UNCOPYABLE', failure, failure, 'ERR_BRIDGE_UNCOPYABLE']);
  });

  it("leaves the user's port open, and reports a message that it cannot read", async () => {
    const { port1, port2 } = new MessageChannel();
    const link = bridge(emitter, port1, { events: 'a', onError });
    port1.dispatchEvent(new MessageEvent('messageerror'));
    await link.close();
    port2.postMessage('still open');
    const { data } = await new Promise((resolve) => (port1.onmessage = resolve));
    port1.close();
    expect([data, codes()]).to.eql(['still open', ['MALFORMED']]);
  });

  it('refuses bad input, and changes nothing', () => {
    const window = { postMessage: noop };
    window.window = window;
    for (const channel of [undefined, {}, { kill: noop }, window])
      expectBadType(() => bridge(emitter, channel, { events: 'a' }), 'channel');
    expectBadType(() => bridge({}, end, { events: 'a' }), 'emitter');
    expectBadType(() => bridge(emitter, end), 'options');
    for (const options of [{}, { events: [] }, { events: errorMonitor }])
      expectBadType(() => bridge(emitter, end, options), 'options.events');
    for (const option of ['send', 'receive', 'priority', 'maxBytes', 'onError']) {
      expectBadType(
        () => bridge(emitter, end, { events: 'a', [option]: Symbol() }),
        `options.${option}`,
      );
    }
    for (const [option, value] of [
      ['name', 1],
      ['concurrency', '1'],
    ])
      expectBadType(
        () => bridge(emitter, end, { events: 'a', [option]: value }),
        `options.${option}`,
      );
    for (const concurrency of [0, 1.5])
      expectCoded(
        thrownBy(() => bridge(emitter, end, { events: 'a', concurrency })),
        'ERR_OUT_OF_RANGE',
        'options.concurrency',
      );
    expectBadType(
      () => bridge(new OtherEmitter(), end, { events: 'a', concurrency: 1 }),
      'emitter',
    );
    expect([emitter.emit('a'), end.receiver]).to.eql([false, undefined]);

    bridge(new EventEmitter(), end, { events: 'a' });
    expectCoded(
      thrownBy(() => bridge(emitter, end, { events: 'a' })),
      'ERR_INVALID_ARG_VALUE',
      'channel',
    );
  });

  if (EventEmitter.EventEmitterAsyncResource) return;

  it('refuses a process in the browser build', () => {
    expectBadType(
      () => bridge(emitter, { send: noop, kill: noop }, { events: 'a' }),
      'channel',
      'no process',
    );
  });
});

describeChannel('a MessagePort', () => {
  const { port1, port2 } = new MessageChannel();
  const peer = startPeer(port2);
  return {
    channel: port1,
    noise: (value) => port2.postMessage(value),
    stop: () => peer.close().then(() => port2.close()),
  };
});

describeChannel("a BroadcastChannel's name", () => {
  const own = new BroadcastChannel('suite');
  const peer = startPeer(own);
  return {
    channel: 'suite',
    noise: (value) => own.postMessage(value),
    stop: () => peer.close().then(() => own.close()),
  };
});

describeChannel("a user's transport", () => {
  const [near, far] = wire();
  return {
    channel: near,
    noise: (value) => near.receiver.receive(value),
    stop: startPeer(far).close,
  };
});
