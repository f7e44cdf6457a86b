import { expect } from 'chai';
import EventEmitter, { allowIf, intercept, pattern } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import {
  createTrace,
  deferred,
  expectBadType,
  expectCoded,
  noop,
  range,
  rejectionOf,
  throwing,
  thrownBy,
  tick,
  until,
} from '../support/helpers.js';
import { faultsOf, loneLink, outcomeOf, outcomeSoFar } from '../support/wire.js';

const failure = new Error('boom');
const argsSent = ({ queue }) => queue.map(({ args }) => args);

describe('publish', () => {
  it('emits as emitAsync does, and resolves to the result', async () => {
    const { emitter, link, end } = loneLink();
    emitter.on('a', async (value) => [value + 1]).on('a', (value) => [value * 10]);
    expect(await link.publish('a', 1)).to.eql({
      args: [20],
      stopped: false,
      handled: true,
      errors: [],
    });
    expect([argsSent(end), link.status.sent]).to.eql([[[1]], 1]);
  });

  it('needs no this, and takes what a pattern lists', async () => {
    const { link, end } = loneLink({ events: pattern('order.*') });
    const { publish } = link;
    await publish('order.paid', 7);
    expect(end.queue[0]).to.deep.include({ event: 'order.paid', args: [7] });
  });

  it('waits for the local listeners too', async () => {
    const [{ emitter, link }, gate] = [loneLink(), deferred()];
    emitter.on('a', () => gate.promise);
    const publishing = link.publish('a');
    expect(await outcomeSoFar(publishing)).to.equal('pending');
    gate.resolve();
    await publishing;
  });

  it('rejects for an event that cannot leave, which local listeners still hear, and tells nobody else', async () => {
    const { emitter, link, errors } = loneLink({ maxBytes: 1000 });
    const heard = createTrace();
    emitter.on('a', () => void heard.push('heard'));
    const error = await rejectionOf(link.publish('a', noop));
    expect([error.code, error.event, typeof error.id]).to.eql([
      'ERR_BRIDGE_UNCOPYABLE',
      'a',
      'string',
    ]);
    expect(await outcomeOf(link.publish('a', 'x'.repeat(2000)))).to.equal('TOO_LARGE');
    expect([heard, errors, link.status.sent]).to.eql([['heard', 'heard'], [], 0]);
  });

  for (const [state, reason, prepare] of [
    ['does not list it', 'does not list', ({ link }) => link.publish('b')],
    ['only receives it', 'does not list', ({ link }) => link.publish('c')],
    ['is closed', 'is closed', ({ link }) => (link.close(), link.publish('a'))],
    [
      'has lost its listener',
      'removeAllListeners',
      ({ link, emitter }) => (emitter.removeAllListeners(), link.publish('a')),
    ],
  ]) {
    it(`rejects, and emits nothing, where the link ${state}`, async () => {
      const [made, emitted] = [loneLink({ receive: 'c' }), createTrace()];
      intercept(made.emitter, { before: emitted.of('before') });
      const { code, message } = await rejectionOf(prepare(made));
      expect([code, emitted, made.errors]).to.eql(['ERR_BRIDGE_NOT_SENT', [], []]);
      expect(message).to.include(reason);
    });
  }

  it('rejects a name that cannot cross', async () => {
    for (const name of [undefined, Symbol('a'), { event: 'a' }])
      expectCoded(
        await rejectionOf(loneLink().link.publish(name)),
        'ERR_INVALID_ARG_TYPE',
        'eventName',
      );
  });

  it('says who has stopped an event before it left', async () => {
    const { emitter, link, end, errors } = loneLink({ priority: Infinity });
    allowIf(emitter, 'a', async (value) => value !== 1, { label: 'isAdmin' });
    emitter.on('a', (value) => value !== 2);
    const [refused, stopped] = [
      await rejectionOf(link.publish('a', 1)),
      await rejectionOf(link.publish('a', 2)),
    ];
    expect([refused.code, refused.stoppedBy.kind, refused.message, stopped.message]).to.eql([
      'ERR_BRIDGE_STOPPED',
      'check',
      "An event was stopped before it left ('a'): by the check isAdmin",
      "An event was stopped before it left ('a'): by the listener (anonymous)",
    ]);
    expect([end.queue, errors, link.status.sent]).to.eql([[], [], 0]);
  });

  it('resolves for an event that is stopped after it has left', async () => {
    const { emitter, link } = loneLink();
    emitter.on('a', () => false);
    expect(await link.publish('a')).to.include({ stopped: true });
  });

  it("rejects with a local listener's failure, and then tells onError of the link's own", async () => {
    const late = deferred();
    const { emitter, link, errors } = loneLink({ transport: { send: () => late.promise } });
    emitter.on('a', throwing(failure));
    expect(await rejectionOf(link.publish('a', noop))).to.equal(failure);
    expect(await rejectionOf(link.publish('a', 1))).to.equal(failure);
    late.reject(new Error('down'));
    await tick();
    expect([faultsOf(errors), link.status.sent]).to.eql([['UNCOPYABLE', 'NOT_SENT'], 0]);
  });

  it('sends nothing, and reports nothing more, behind a listener that throws', async () => {
    const { emitter, link, end, errors } = loneLink({ priority: Infinity });
    emitter.on('a', throwing(failure));
    expect(await rejectionOf(link.publish('a'))).to.equal(failure);
    await link.close();
    expect([end.queue, errors]).to.eql([[], []]);
  });

  it("resolves with a failure that the emitter's onError has taken", async () => {
    const { emitter, link } = loneLink({}, new EventEmitter({ onError: noop }));
    emitter.on('a', throwing(failure));
    expect((await link.publish('a')).errors).to.eql([failure]);
  });

  it('answers for its own event alone, among nested emits of that name', async () => {
    const { emitter, link, errors } = loneLink({ priority: Infinity });
    emitter.on('a', (inner) => void (inner && emitter.emit('a', undefined, ...inner())));
    emitter.on('a', (inner, ...rest) => inner && [undefined, ...rest]);
    expect(await outcomeOf(link.publish('a', () => [noop], 'sound'))).to.equal('resolved');
    expect(await outcomeOf(link.publish('a', () => ['sound'], noop))).to.equal('UNCOPYABLE');
    expect(faultsOf(errors)).to.eql(['UNCOPYABLE']);
  });

  it('answers for its own link alone', async () => {
    const { emitter, link, errors } = loneLink();
    const small = loneLink({ maxBytes: 10 }, emitter);
    const text = 'x'.repeat(100);
    expect(await outcomeOf(link.publish('a', text))).to.equal('resolved');
    expect(await outcomeOf(small.link.publish('a', text))).to.equal('TOO_LARGE');
    expect([errors, faultsOf(small.errors), link.status.sent]).to.eql([[], ['TOO_LARGE'], 2]);
  });
});

describe("publish over a user's transport", () => {
  it('waits for open, for the send, and for a flush after that', async () => {
    const [opening, sending, flushes] = [deferred(), deferred(), []];
    const flush = () => (flushes.push(deferred()), flushes.at(-1).promise);
    const transport = { open: () => opening.promise, send: () => sending.promise, flush };
    const publishing = loneLink({ transport }).link.publish('a');
    const steps = [opening.resolve, () => flushes[0].resolve(), sending.resolve];
    for (const step of [...steps, () => flushes[1].resolve()]) {
      expect(await outcomeSoFar(publishing)).to.equal('pending');
      step();
    }
    await publishing;
  });

  it('shares one flush among the events of a tick', async () => {
    const trace = createTrace();
    const transport = { send: () => void trace.push('send'), flush: trace.of('flush') };
    const { link } = loneLink({ transport });
    await Promise.all(range(3).map((value) => link.publish('a', value)));
    expect(trace).to.eql(['send', 'send', 'send', ['flush', { closing: false }]]);
  });

  const rejecting = () => Promise.reject(failure);
  function reporting() {
    this.receiver.report(failure);
  }
  for (const [fault, transport, reported] of [
    ['send throws', { send: throwing(failure) }, []],
    ['send rejects', { send: rejecting }, []],
    ['send rejects, ahead of a flush', { send: rejecting, flush: noop }, []],
    ['flush rejects', { flush: rejecting }, []],
    ['send reports a failure', { send: reporting }, ['CONNECTION']],
    ['flush reports a failure', { flush: reporting }, ['CONNECTION']],
    ['open rejects', { open: rejecting }, ['CONNECTION']],
  ]) {
    it(`rejects where ${fault}`, async () => {
      const { link, errors } = loneLink({ transport });
      const error = await rejectionOf(link.publish('a'));
      await tick();
      expect([error.code, error.cause, faultsOf(errors), link.status.sent]).to.eql([
        'ERR_BRIDGE_NOT_SENT',
        failure,
        reported,
        0,
      ]);
    });
  }

  it('rejects where the channel has ended, though the link still waits for a listener', async () => {
    const { emitter, link, end, arrive } = loneLink({ concurrency: 1, send: 'b' });
    const gate = deferred();
    emitter.on('a', () => gate.promise);
    arrive();
    await tick();
    end.receiver.end();
    expect(await outcomeOf(link.publish('b'))).to.equal('NOT_SENT');
    gate.resolve();
  });

  it('is decided by the last flush of a closing link', async () => {
    const outcomeWith = (onClosing, send = noop) => {
      function flush({ closing }) {
        return closing ? onClosing.call(this) : new Promise(noop);
      }
      const { link } = loneLink({ transport: { send, flush } });
      const outcome = outcomeOf(link.publish('a'));
      return link.close().then(() => outcome);
    };
    expect([
      await outcomeWith(noop),
      await outcomeWith(noop, tick),
      await outcomeWith(rejecting),
      await outcomeWith(reporting),
    ]).to.eql(['resolved', 'resolved', 'NOT_SENT', 'NOT_SENT']);
  });

  it('stays resolved where an earlier flush fails after the last', async () => {
    const early = deferred();
    const flush = ({ closing }) => (closing ? undefined : early.promise);
    const { link, errors } = loneLink({ transport: { flush } });
    const outcome = outcomeOf(link.publish('a'));
    await link.close();
    early.reject(failure);
    await tick();
    expect([await outcome, errors, link.status.sent]).to.eql(['resolved', [], 1]);
  });

  it('rejects where the link closes before the transport has opened', async () => {
    const { link } = loneLink({ transport: { open: () => new Promise(noop) } });
    const outcome = outcomeOf(link.publish('a'));
    await link.close();
    expect(await outcome).to.equal('NOT_SENT');
  });

  it('rejects where the link closes while a check is awaited, and then sends nothing', async () => {
    const [{ emitter, link, end, errors }, check] = [loneLink(), deferred()];
    allowIf(emitter, 'a', () => check.promise);
    const outcome = outcomeOf(link.publish('a'));
    await link.close();
    expect(await outcome).to.equal('NOT_SENT');
    check.resolve(true);
    await tick();
    expect([end.queue, errors]).to.eql([[], []]);
  });
});

describe('publishTimeout', () => {
  const timeoutOf = async (publishing) => {
    const { code, name, message } = await rejectionOf(publishing);
    expect([code, name]).to.eql(['ERR_BRIDGE_TIMEOUT', 'TimeoutError']);
    return message;
  };

  it('withdraws an event that has not got to the link', async () => {
    const [{ emitter, link, end, errors }, check] = [loneLink({ publishTimeout: 5 }), deferred()];
    allowIf(emitter, 'a', () => check.promise);
    expect(await timeoutOf(link.publish('a'))).to.include('5 ms it had not left, and is withdrawn');
    check.resolve(true);
    await tick();
    expect([end.queue, errors, link.status.sent]).to.eql([[], [], 0]);
  });

  it('withdraws an event that waits for the other end, and leaves its neighbours', async () => {
    const { port1, port2 } = new MessageChannel();
    const [near, far, heard] = [new EventEmitter(), new EventEmitter(), []];
    const link = bridge(near, port1, { name: 'late', send: 'a', publishTimeout: 5 });
    expect(await timeoutOf(link.publish('a', 0))).to.include('withdrawn');
    near.emit('a', 1);
    const timeout = timeoutOf(link.publish('a', 2));
    near.emit('a', 3);
    await timeout;
    expect(link.status).to.include({ sent: 0, pending: 2 });
    far.on('a', (value) => void heard.push(value));
    const reader = bridge(far, port2, { name: 'late', receive: 'a' });
    await until(() => heard.includes(3));
    await Promise.all([link.close(), reader.close()]).finally(() => port1.close());
    expect(heard).to.eql([1, 3]);
  });

  it('says that an event which the transport has may still arrive, and tells of it once', async () => {
    const sending = deferred();
    const transport = { send: () => sending.promise };
    const { link, errors } = loneLink({ publishTimeout: 5, transport });
    expect(await timeoutOf(link.publish('a'))).to.include('may still arrive');
    sending.reject(failure);
    await tick();
    expect([errors, link.status.sent]).to.eql([[], 0]);
  });

  it('ends the wait for a local listener, whose later failure goes to onError', async () => {
    const [{ emitter, link, errors }, gate] = [loneLink({ publishTimeout: 20 }), deferred()];
    emitter.on('a', () => gate.promise);
    expect(await timeoutOf(link.publish('a'))).to.include('it has left, but its listeners');
    expect(await outcomeOf(link.publish('a', noop))).to.equal('UNCOPYABLE');
    gate.reject(failure);
    await tick();
    expect(errors.map(({ code, cause }) => [code, cause])).to.eql(
      Array(2).fill(['ERR_BRIDGE_LISTENER', failure]),
    );
  });

  it('can be switched off, and is a positive number', async () => {
    expect(await outcomeOf(loneLink({ publishTimeout: Infinity }).link.publish('a'))).to.equal(
      'resolved',
    );
    expectBadType(() => loneLink({ publishTimeout: '5' }), 'options.publishTimeout');
    const error = thrownBy(() => loneLink({ publishTimeout: 0 }));
    expectCoded(error, 'ERR_OUT_OF_RANGE', 'options.publishTimeout');
  });
});
