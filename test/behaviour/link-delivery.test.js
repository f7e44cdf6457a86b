import { expect } from 'chai';
import EventEmitter, { pattern, pipe, subscribe, subscriptions } from 'emitpipe';
import {
  createTrace,
  deferred,
  expectCoded,
  noop,
  throwing,
  thrownBy,
  tick,
  until,
} from '../support/helpers.js';
import { faultsOf, loneLink } from '../support/wire.js';

const never = () => new Promise(noop);

/** The details that a listener of `names` gets. */
function detailsOn(emitter, names = 'a', options = {}) {
  const given = [];
  subscribe(emitter, names, (details) => void given.push(details), { details: true, ...options });
  return given;
}
const idsOf = (given) => given.map(({ delivery }) => delivery?.id);

for (const concurrency of [undefined, 2]) {
  describe(`the delivery of a received event (concurrency ${concurrency})`, () => {
    it('has an id, an attempt and a signal, and does not show in a comparison', async () => {
      const { emitter, arrive } = loneLink({ concurrency });
      const given = detailsOn(emitter);
      await arrive();
      const { id, attempt, signal } = given[0].delivery;
      expect([given, id, attempt, signal.aborted]).to.eql([
        [{ event: 'a', emitter }],
        'far:1',
        1,
        false,
      ]);
      expect(given[0].delivery.signal).to.equal(signal);
    });

    it("is each event's own, and a local event has none, also inside a received one", async () => {
      const { emitter, arrive } = loneLink({ concurrency });
      const first = detailsOn(emitter);
      emitter.on('a', (isOuter) => void (isOuter && emitter.emit('a')));
      const last = detailsOn(emitter, pattern('*'));
      await arrive(true);
      await arrive();
      emitter.emit('a');
      expect([idsOf(first), idsOf(last)]).to.eql([
        ['far:1', undefined, 'far:2', undefined],
        [undefined, 'far:1', 'far:2', undefined],
      ]);
    });

    it('leaves other listeners as they are', async () => {
      const { emitter, arrive } = loneLink({ concurrency });
      const trace = createTrace();
      subscribe(emitter, pattern('*'), trace.of('pattern', [2]), 1);
      subscribe(emitter, 'a', trace.of('plain'));
      const once = detailsOn(emitter, 'a', { once: true });
      detailsOn(emitter, 'a', { predicate: (value) => value === 1 });
      await arrive(1);
      await arrive(1);
      expect([trace.slice(0, 2), idsOf(once), subscriptions(emitter, 'a').length]).to.eql([
        [
          ['pattern', 'a', 1],
          ['plain', 2],
        ],
        ['far:1'],
        4,
      ]);
    });

    it('follows tap.pass through a chain, but not what a tap emits', async () => {
      class Overriding extends EventEmitter {
        emit(name, ...args) {
          super.emit('before');
          return super.emit(name, ...args);
        }
      }
      const { emitter, arrive } = loneLink({ concurrency });
      const passed = pipe(emitter, (tap) => tap.pass('a')).pipe((tap) => tap.pass(pattern('*')));
      const mapped = pipe(emitter, (tap) => tap.on('a', () => void tap.emit('a')));
      const overridden = pipe(emitter, (tap) => tap.pass('a'));
      overridden.emit = Overriding.prototype.emit;
      const given = [passed, mapped, overridden].map((derived) => detailsOn(derived));
      const others = detailsOn(overridden, 'before');
      await arrive();
      expect([given.map(idsOf), idsOf(others).filter(Boolean)]).to.eql([
        [['far:1'], [undefined], ['far:1']],
        [],
      ]);
    });

    it("follows an 'error' that is passed on, which then counts as heard", async () => {
      const { emitter, end, messageOf, errors } = loneLink({ concurrency, events: 'error' });
      const given = detailsOn(
        pipe(emitter, (tap) => tap.pass('error')),
        'error',
      );
      await end.receiver.receive({ ...messageOf([new Error()]), event: 'error' });
      expect([idsOf(given), errors]).to.eql([['far:1'], []]);
    });

    it("has the attempt that a group's transport gives", async () => {
      const { emitter, end, messageOf } = loneLink({ concurrency });
      const given = detailsOn(emitter);
      await end.receiver.receiveAttempt(messageOf([]), 3);
      expect(given[0].delivery.attempt).to.equal(3);
    });

    it("has the id of the sender's errors, and of those here, after a relay too", async () => {
      const sender = loneLink({ transport: { flush: throwing(new Error()) } });
      const unconfirmed = await sender.link.publish('a').catch((error) => error);
      const relay = loneLink({ concurrency });
      const onward = loneLink({}, relay.emitter);
      const reader = loneLink({ concurrency });
      const given = detailsOn(reader.emitter);
      reader.emitter.on('a', throwing(new Error()));
      await relay.end.receiver.receive(sender.end.queue[0]);
      await reader.end.receiver.receive(onward.end.queue[0]);
      expect([idsOf(given), reader.errors[0].id]).to.eql([[unconfirmed.id], unconfirmed.id]);
      expect(Object.keys(unconfirmed)).to.eql(['code', 'event']);
    });
  });
}

describe('listenerTimeout', () => {
  const timed = (emitter) => loneLink({ concurrency: 1, listenerTimeout: 10 }, emitter);

  it('fails an event whose listener hangs, aborts its signal and starts the next', async () => {
    const { emitter, link, arrive, errors } = timed();
    const given = detailsOn(emitter);
    emitter.on('a', (hangs) => hangs && never());
    arrive(true);
    const { signal } = given[0].delivery;
    await arrive();
    const [error] = errors;
    expect([faultsOf(errors), error.name, error.id, signal.reason]).to.eql([
      ['TIMEOUT'],
      'TimeoutError',
      'far:1',
      error,
    ]);
    expect([given[1].delivery.signal.aborted, link.status.pending]).to.eql([false, 0]);
    await link.close();
  });

  it('does not count the wait for a place, nor go off for an event that is done', async () => {
    const [{ emitter, arrive, errors }, trace] = [timed(), createTrace()];
    emitter.on('a', (hangs) => (hangs ? never() : trace.push('done')));
    for (const hangs of [true, true, false]) arrive(hangs);
    await arrive(true);
    expect([trace, errors.map(({ id }) => id)]).to.eql([['done'], ['far:1', 'far:2', 'far:4']]);
  });

  it('skips the later listeners of that event, here and on a derived emitter', async () => {
    const [{ emitter, arrive }, trace, gate] = [timed(), createTrace(), deferred()];
    const derived = pipe(emitter, (tap) => tap.pass('a'));
    const given = detailsOn(derived);
    derived.on('a', () => gate.promise).on('a', trace.of('derived'));
    emitter.on('a', trace.of('source'), Infinity);
    await arrive();
    gate.resolve();
    await tick();
    expect([trace, given[0].delivery.signal.aborted]).to.eql([[], true]);
  });

  for (const captureRejections of [false, true]) {
    it(`reports no abort twice, but a later failure of another kind (captureRejections ${captureRejections})`, async () => {
      const { emitter, arrive, errors } = timed(new EventEmitter({ captureRejections }));
      const other = new Error('other');
      emitter.on('error', (error) => void errors.push({ code: 'LISTENER', cause: error }));
      function listen({ delivery: { signal } }, failureFor) {
        return new Promise((_, reject) => {
          signal.onabort = () => reject(failures[failureFor](signal.reason));
        });
      }
      const failures = [(reason) => reason, (cause) => new Error('', { cause }), () => other];
      subscribe(emitter, 'a', listen, { details: true });
      for (const index of failures.keys()) await arrive(index);
      await until(() => errors.length === 4);
      await tick();
      expect([faultsOf(errors), errors[3].cause]).to.eql([
        ['TIMEOUT', 'TIMEOUT', 'TIMEOUT', 'LISTENER'],
        other,
      ]);
    });
  }

  it('needs concurrency, and a positive number', () => {
    const errorFor = (options) => thrownBy(() => loneLink(options));
    expect(errorFor({ listenerTimeout: 10 }).message).to.include('needs concurrency');
    const error = errorFor({ listenerTimeout: 0, concurrency: 1 });
    expectCoded(error, 'ERR_OUT_OF_RANGE', 'options.listenerTimeout');
  });
});
