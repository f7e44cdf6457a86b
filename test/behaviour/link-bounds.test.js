import { expect } from 'chai';
import { pattern } from 'emitpipe';
import { createTrace, deferred, noop, range, throwing, tick } from '../support/helpers.js';
import { faultsOf, loneLink, outcomeOf } from '../support/wire.js';

describe("a link's queue", () => {
  // It is never copied here, so eighteen of them are over 256 MiB and take no memory.
  const LARGE = new ArrayBuffer(15 * 2 ** 20);

  it('for concurrency reports each event past its bound, and has room again afterwards', async () => {
    const [{ emitter, link, arrive, errors }, gate] = [loneLink({ concurrency: 1 }), deferred()];
    emitter.on('a', () => gate.promise);
    const hearings = [];
    while (!errors.length && hearings.length < 10_000) hearings.push(arrive(LARGE));
    const taken = hearings.length - 1;
    expect([errors.map(({ code, id }) => [code, id]), link.status.pending]).to.eql([
      [['ERR_BRIDGE_OVERFLOW', `far:${taken + 1}`]],
      taken,
    ]);
    gate.resolve();
    await Promise.all(hearings);
    await Promise.all(range(18).map(() => arrive(LARGE)));
    expect([errors.length, link.status.received]).to.eql([1, taken + 18]);
  });

  it("for a transport's sends does so too", async () => {
    const gate = deferred();
    const transport = { serializes: true, send: () => gate.promise };
    const { emitter, link, errors } = loneLink({ transport });
    range(19).forEach(() => emitter.emit('a', LARGE));
    expect([await outcomeOf(link.publish('a')), faultsOf(errors)]).to.eql([
      'OVERFLOW',
      ['OVERFLOW'],
    ]);
    gate.resolve();
    await link.flush();
    await link.publish('a', LARGE);
    expect(link.status).to.include({ sent: 19, pending: 0 });
  });
});

describe("a flush of a transport's sends", () => {
  it('waits for those ahead of it, in whatever order they finish, and for no later one', async () => {
    const [sends, trace] = [range(4).map(deferred), createTrace()];
    const transport = { send: ({ args }) => sends[args[0]].promise };
    const { emitter, link } = loneLink({ transport });
    for (const index of range(4)) {
      emitter.emit('a', index);
      if (index) link.flush().then(() => trace.push(`flushed ${index}`));
    }
    for (const index of [2, 1, 0, 3]) {
      trace.push(index);
      sends[index].resolve();
      await tick();
    }
    expect(trace).to.eql([2, 1, 0, 'flushed 1', 'flushed 2', 3, 'flushed 3']);
  });
});

describe("an event's name in a link's message", () => {
  function errorFor(event) {
    const { emitter, end, errors, messageOf } = loneLink({ events: pattern('**') });
    emitter.on(event, throwing(new Error('boom'))).on('error', noop);
    end.receiver.receive({ ...messageOf([]), event });
    return errors[0];
  }

  it('can forge no line and steer no terminal', () => {
    expect(errorFor("a\n\x1b[2J\u202e'é").message).to.equal(
      "A listener threw on a received event ('a\\u{a}\\u{1b}[2J\\u{202e}\\u{27}é'): boom",
    );
  });

  it('is cut, and a long one is whole only where a log does not show it', () => {
    const name = 'x'.repeat(900_000);
    const error = errorFor(name);
    expect([error.message.length < 200, error.event === name, Object.keys(error)]).to.eql([
      true,
      true,
      ['code'],
    ]);
  });
});
