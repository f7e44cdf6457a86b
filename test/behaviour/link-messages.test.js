import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import OtherEmitter from 'eventemitter3';
import { deferred, host, noop, rejectionOf, throwing, tick } from '../support/helpers.js';
import { faultsOf, loneLink } from '../support/wire.js';

const MAX_ARGS = 65_535;

describe("a link's messages", () => {
  it('have only the keys of format 1 that apply, and list the emitters that relayed them', () => {
    const first = loneLink();
    const second = loneLink({}, first.emitter);
    first.emitter.emit('a');
    first.arrive();
    first.end.receiver.receive({ ...first.messageOf([]), via: ['other'] });
    const [own, relayed, relayedAgain] = second.end.queue;
    expect(own).to.have.all.keys('emitpipe', 'from', 'seq', 'event', 'args');
    expect([relayed.via, relayedAgain.via]).to.eql([[own.from], ['other', own.from]]);
  });

  it('may have 65,535 args, and no more', () => {
    const { link, end, errors, messageOf } = loneLink({ events: [], receive: 'b' });
    for (const length of [MAX_ARGS, MAX_ARGS + 1]) end.receiver.receive(messageOf(Array(length)));
    end.receiver.receive({ ...messageOf([]), via: 'other' });
    expect(errors.map(({ message }) => message.split(': ').at(-1))).to.eql([
      'it has over 65535 args',
      'its via is no list of emitters',
    ]);
    return link.close();
  });

  it('are sent with 65,535 args, and refused with more', () => {
    const { emitter, end, errors } = loneLink();
    for (const length of [MAX_ARGS, MAX_ARGS + 1]) emitter.emitResult('a', ...Array(length));
    expect(end.queue.map(({ args }) => args.length)).to.eql([MAX_ARGS]);
    expect(errors[0].message).to.include('65536 args, of 65535');
  });

  it('keep an error beside a trimmed view readable for an end that knows no table of errors', () => {
    const { emitter, end } = loneLink();
    const error = new RangeError('too long');
    emitter.emit('a', error, new Uint8Array(1000).subarray(0, 2));
    expect(end.queue[0].args[0]).to.be.instanceOf(host.Error).and.include({ message: 'too long' });
  });

  it('keep an error whole beside a view that is trimmed', () => {
    const { emitter, end } = loneLink();
    const error = new RangeError('too long', { cause: new Uint8Array(1000).subarray(0, 2) });
    emitter.emit('a', error, Array(2), 'text');
    // Bun's clone drops the cause, which the far end puts back.
    loneLink().end.receiver.receive(end.queue[0]);
    const [copy, holes, text] = end.queue[0].args;
    expect(copy)
      .to.be.instanceOf(RangeError)
      .and.include({ message: 'too long', stack: error.stack });
    expect([copy.cause.buffer.byteLength, holes.length, text]).to.eql([2, 2, 'text']);
  });

  it("keep an error's other properties where one is too large", () => {
    const { emitter, end } = loneLink({ maxBytes: 20_000 });
    const simple = { status: 404, retry: false, body: null };
    const mixed = [new Error('inner'), 1];
    emitter.emit(
      'a',
      Object.assign(new Error('gone'), simple, { mixed, bulk: ['x'.repeat(50_000)] }),
    );
    expect(end.queue[0].errors[0].shown).to.eql({ ...simple, mixed });
  });

  it('count as sent at once where the transport returns no promise', () => {
    const { emitter, link } = loneLink();
    emitter.emit('a');
    expect(link.status).to.include({ sent: 1, pending: 0 });
  });

  it('count as sent past a report that gives up no event of theirs', () => {
    const { emitter, link, end, errors } = loneLink();
    emitter.emit('a');
    end.receiver.report(Object.assign(new Error('odd'), { code: 'ERR_BRIDGE_LOST', event: 'a' }));
    end.receiver.report(Object.assign(new Error('full'), { code: 'ERR_BRIDGE_OVERFLOW' }));
    expect([faultsOf(errors), link.status.sent]).to.eql([['LOST', 'OVERFLOW'], 1]);
  });

  it('count as sent unless the transport fails to take them', async () => {
    const { emitter, link, end, errors } = loneLink();
    emitter.emit('a');
    end.receiver.report(new Error('down'));
    end.receiver.receive({ emitpipe: 1, event: 'a' });
    end.send = () => Promise.reject(new Error('full'));
    emitter.emit('a');
    await tick();
    expect([faultsOf(errors), link.status.sent]).to.eql([
      ['CONNECTION', 'MALFORMED', 'NOT_SENT'],
      1,
    ]);
    expect(errors[2].message).to.match(/^An event was not sent/);
  });
});

describe('what a transport is told', () => {
  it('has whether its link sends and listens', () => {
    const directions = ['send', 'receive'].map((way) => {
      const { sends, listens } = loneLink({ events: [], [way]: 'a' }).end.receiver;
      return [sends, listens];
    });
    expect(directions).to.eql([
      [true, false],
      [false, true],
    ]);
  });

  it('has the failures of an awaited event', async () => {
    const error = new Error('boom');
    const outcomes = [];
    for (const options of [{}, { onError: noop }]) {
      for (const listener of [noop, throwing(error)]) {
        const emitter = new EventEmitter(options).on('a', listener);
        outcomes.push(await loneLink({ concurrency: 1 }, emitter).arrive());
      }
    }
    expect(outcomes).to.eql([[], [error], [], [error]]);
  });
});

describe('a transport that fails to open', () => {
  async function failureOf(whileOpening) {
    const [opening, errors] = [deferred(), []];
    const transport = { open: () => opening.promise, send: noop };
    const onError = (error) => errors.push(error);
    const link = bridge(new EventEmitter(), transport, { events: 'a', onError });
    whileOpening(link);
    opening.reject(new Error('refused'));
    return [(await rejectionOf(link.ready)).message, faultsOf(errors)];
  }

  it('rejects ready, and is reported unless the link was closed meanwhile', async () => {
    expect([await failureOf(noop), await failureOf((link) => link.close())]).to.eql([
      ['The channel failed: refused', ['CONNECTION']],
      ['The channel failed: refused', []],
    ]);
  });
});

describe('a refusal by bridge', () => {
  const transport = () => ({ open: noop, send: noop });

  it('says what would do', () => {
    const link = (channel, options) => () => bridge(new EventEmitter(), channel, options);
    expect(link({ open: noop }, { events: 'a' })).to.throw('a port, a worker, a BroadcastChannel');
    expect(link(transport(), {})).to.throw('unless send or receive is');
    expect(link(transport(), { send: Symbol('a') })).to.throw(/options.send.*no symbol can cross/);
    expect(link(transport(), { send: {} })).to.throw('options.send');
    expect(link(loneLink().end, { events: 'a' })).to.throw('another link is using');
    expect(() => bridge({}, transport(), { events: 'a' })).to.throw('an instance of EventEmitter');
    expect(() => loneLink({ concurrency: 1 }, new OtherEmitter())).to.throw('of Node, to await');
  });
});

describe('a link on a subclass that puts emit off', () => {
  class Deferring extends EventEmitter {
    emit(...args) {
      queueMicrotask(() => super.emit(...args));
      return true;
    }
  }

  it('sends an event with the same args as a received one, but another name', async () => {
    const { emitter, end, arrive } = loneLink({ events: ['a', 'b'] }, new Deferring());
    arrive(1);
    EventEmitter.prototype.emit.call(emitter, 'b', 1);
    await tick();
    expect(end.queue.map(({ event }) => event)).to.eql(['b']);
  });

  it('takes no awaited emit for the received event that it looks like', async () => {
    const { emitter, end, arrive } = loneLink({}, new Deferring());
    arrive(1);
    const emitting = emitter.emitAsync('a', 1);
    expect(end.queue).to.have.length(1);
    await Promise.all([emitting, tick()]);
    expect(end.queue).to.have.length(1);
  });
});
