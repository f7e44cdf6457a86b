import { expect } from 'chai';
import EventEmitter, { allowIf, emitParallel } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import {
  createTrace,
  deferred,
  noop,
  range,
  throwing,
  tick,
  withPatched,
} from '../support/helpers.js';
import { faultsOf, loneLink, wire } from '../support/wire.js';

const failure = new Error('boom');
const rejecting = () => Promise.reject(failure);

describe('a rejection on a received event', () => {
  class Overriding extends EventEmitter {
    emit(...args) {
      return super.emit(...args);
    }
  }

  for (const concurrency of [undefined, 2]) {
    for (const Emitter of [EventEmitter, Overriding]) {
      it(`goes to onError or captureRejections, else to the link (concurrency ${concurrency}, ${Emitter.name})`, async () => {
        const trace = createTrace();
        const settings = [{ onError: trace.of('onError') }, { captureRejections: true }, {}];
        const faults = [];
        for (const options of settings) {
          const { emitter, arrive, errors } = loneLink({ concurrency }, new Emitter(options));
          emitter.on('error', trace.of('error')).on('a', rejecting);
          arrive();
          await tick();
          await tick();
          faults.push(errors.map(({ code, event, cause }) => [code, event, cause]));
        }
        expect(trace).to.eql([
          ['onError', failure, 'a'],
          ['error', failure],
        ]);
        expect(faults).to.eql([[], [], [['ERR_BRIDGE_LISTENER', 'a', failure]]]);
      });
    }
  }

  it('is not confused with a throw, which captureRejections leaves to the link', async () => {
    const { emitter, arrive, errors } = loneLink(
      { concurrency: 1 },
      new EventEmitter({ captureRejections: true }),
    );
    emitter.on('a', tick).on('a', throwing(failure));
    await arrive();
    expect(faultsOf(errors)).to.eql(['LISTENER']);
  });
});

describe('a link with concurrency', () => {
  /** Each event's listener waits for the test to finish it. */
  function held(options) {
    const made = loneLink(options);
    const started = new Map();
    made.emitter.on('a', (value) => started.set(value, deferred()).get(value).promise);
    const finish = (value) => (started.get(value).resolve(), tick());
    return { ...made, finish, started: () => [...started.keys()] };
  }

  it('starts events in order, and only so many at once', async () => {
    const { link, arrive, finish, started } = held({ concurrency: 2 });
    range(4).forEach((value) => arrive(value));
    await link.ready;
    expect([started(), link.status]).to.eql([
      [0, 1],
      { state: 'open', sent: 0, received: 2, pending: 4 },
    ]);
    await finish(1);
    expect([started(), link.status.pending]).to.eql([[0, 1, 2], 3]);
  });

  it('awaits a guard, and a listener that replaces the args', async () => {
    const { emitter, arrive } = loneLink({ concurrency: 1 });
    const trace = createTrace();
    emitter
      .on('a', async (value) => value > 0 && [value * 2], { guard: true })
      .on('a', trace.of('a'));
    await Promise.all([arrive(0), arrive(1)]);
    expect(trace).to.eql([['a', 2]]);
  });

  it('closes when all that it was given is heard, and still sends the replies', async () => {
    const { emitter, link, end, arrive, finish, started } = held({ concurrency: 1, send: 'reply' });
    const trace = createTrace();
    emitter.on('a', (value) => (emitter.emit('reply', value), link.flush()));
    [0, 1].forEach((value) => arrive(value));
    link.close().then(() => trace.push('closed'));
    arrive('late');
    await finish(0);
    expect(trace).to.eql([]);
    await finish(1);
    expect([trace, started(), end.queue.map(({ args }) => args)]).to.eql([
      ['closed'],
      [0, 1],
      [[0], [1]],
    ]);
  });

  it('closes only when the last listener under way has settled', async () => {
    const { emitter, link, arrive } = loneLink({ concurrency: 1 });
    const trace = createTrace();
    emitter.on('a', () => tick().then(() => trace.push('settled')));
    arrive();
    await link.close().then(() => trace.push('closed'));
    expect(trace).to.eql(['settled', 'closed']);
  });

  it('lets a listener close it, and await that', async () => {
    const { emitter, link, arrive } = loneLink({ concurrency: 1 });
    const closed = deferred();
    emitter.on('a', async () => closed.resolve(await link.close()));
    arrive();
    await closed.promise;
    expect(link.status.state).to.equal('closed');
  });

  it('relays a received event once, and hears it once when it comes two ways', async () => {
    const first = held({ concurrency: 1 });
    const second = loneLink({ concurrency: 1 }, first.emitter);
    const message = first.messageOf([1]);
    for (const { end } of [first, second]) end.receiver.receive(message);
    await tick();
    await first.finish(1);
    expect([first.end.queue.length, second.end.queue.length, second.link.status]).to.eql([
      0,
      1,
      { state: 'open', sent: 1, received: 0, pending: 0 },
    ]);
  });
});

describe('a link that closes while an event is on its way to it', () => {
  const delays = {
    'an async check': (emitter, wait) => allowIf(emitter, 'a', () => wait.then(() => true)),
    'an earlier listener': (emitter, wait) => emitter.on('a', () => wait),
  };
  for (const [title, delay] of Object.entries(delays)) {
    it(`reports the event that ${title} held up`, async () => {
      const [{ emitter, link, end, errors }, gate] = [loneLink({ priority: 60 }), deferred()];
      delay(emitter, gate.promise);
      const emitting = emitter.emitAsync('a');
      await link.close();
      gate.resolve();
      await emitting;
      expect([faultsOf(errors), errors[0].event]).to.eql([['NOT_SENT'], 'a']);
      expect([end.queue, link.status.sent]).to.eql([[], 0]);
    });
  }

  it('says nothing of an event that is refused, or that is emitted after the close', async () => {
    const [{ emitter, link, errors }, verdict] = [loneLink(), deferred()];
    allowIf(emitter, 'a', (isLate) => isLate || verdict.promise);
    const emitting = emitter.emitAsync('a', false);
    await link.close();
    verdict.resolve(false);
    await Promise.all([emitting, emitter.emitAsync('a', true)]);
    expect(errors).to.eql([]);
  });
});

describe("a link's status", () => {
  it('says when the Redis transport of any copy of the package is reconnecting', async () => {
    const status = { pending: 0, isReconnecting: true };
    const link = bridge(
      new EventEmitter(),
      { [Symbol.for('emitpipe.transport.1')]: true, open: noop, send: noop, status },
      { send: 'a' },
    );
    await link.ready;
    expect(link.status.state).to.equal('reconnecting');
    await link.close();
  });

  it('follows a transport that knows nothing of it, and counts no event that was not sent', async () => {
    const [emitter, sends] = [new EventEmitter(), [deferred(), deferred()]];
    const transport = { open: tick, send: ({ args }) => sends[args[0]].promise, status: 'its own' };
    const link = bridge(emitter, transport, { send: 'a', onError: noop });
    [0, 1, noop].forEach((value) => emitter.emit('a', value));
    expect(link.status).to.eql({ state: 'connecting', sent: 0, received: 0, pending: 2 });
    sends[0].resolve();
    sends[1].reject(failure);
    await link.ready;
    expect(link.status).to.eql({ state: 'open', sent: 1, received: 0, pending: 0 });
    await link.close();
    expect(link.status.state).to.equal('closed');
  });
});

describe('a link on a subclass that puts emit off', () => {
  class Deferring extends EventEmitter {
    emit(name, ...args) {
      if (args[0] === 'dropped' || this.isPaused) return false;
      queueMicrotask(() => super.emit(name, ...args));
      return true;
    }
  }

  class Copying extends Deferring {
    emit(name, ...args) {
      return super.emit(name, ...structuredClone(args));
    }
  }

  /** What is sent for an own emit, once the override has dropped a received `('a', 1)`. */
  async function sentAfterDrop(emitter, ownArgs) {
    const { link, end, arrive } = loneLink({}, emitter);
    emitter.isPaused = true;
    arrive(1);
    emitter.isPaused = false;
    emitter.emit('a', ...ownArgs);
    await tick();
    const sent = end.queue.map(({ args }) => args);
    await link.close();
    return sent;
  }

  it('hears each event once, and sends no echo', async () => {
    const [ends, trace] = [wire(), createTrace()];
    const emitters = ends.map((end, side) => {
      const emitter = new Deferring().on('a', trace.of(side));
      bridge(emitter, end, { events: 'a' });
      return emitter;
    });
    for (const value of [1, 1, { id: 2 }]) emitters[0].emit('a', value);
    for (let turn = 0; turn < 5; turn++) await tick();
    expect(trace).to.eql(
      [0, 1].flatMap((side) => [
        [side, 1],
        [side, 1],
        [side, { id: 2 }],
      ]),
    );
  });

  it("sends the program's own event, though it is just like a received one", async () => {
    const { emitter, end, arrive } = loneLink({}, new Deferring());
    arrive(1, 2);
    emitter.emit('a', 1, 2);
    emitter.emit('a', 1, 3);
    await Promise.all([emitter.emitAsync('a', 1, 2), tick()]);
    expect(end.queue.map(({ args }) => args.join())).to.have.members(['1,2', '1,2', '1,3']);
  });

  it("sends the program's own event, though it starts with the args of a received one", async () => {
    const { emitter, end, arrive } = loneLink({}, new Deferring());
    arrive(1);
    emitter.emit('a', 1, 'more');
    await tick();
    expect(end.queue.map(({ args }) => args)).to.eql([[1, 'more']]);
  });

  it("sends the program's own event, though it is just like one that was dropped", async () => {
    expect(await sentAfterDrop(new Deferring(), [1])).to.eql([[1]]);
  });

  it("sends the program's own event after a dropped one, though the override copies its args", async () => {
    expect(await sentAfterDrop(new Copying(), [1, { more: true }])).to.eql([[1, { more: true }]]);
  });

  it("tells a received event from the program's own, though the override copies its args", async () => {
    const { emitter, end, arrive } = loneLink({}, new Copying());
    arrive(1);
    emitter.emit('a', 1, { more: true });
    await tick();
    expect(end.queue.map(({ args }) => args)).to.eql([[1, { more: true }]]);
  });

  it('sends no echo of a received event to which the override adds an arg', async () => {
    class Tagging extends Deferring {
      emit(...args) {
        return super.emit(...args, 'tag');
      }
    }
    const { emitter, end, arrive } = loneLink({}, new Tagging());
    arrive(1);
    emitter.emit('a', 1);
    await tick();
    expect(end.queue.map(({ args }) => args)).to.eql([[1, 'tag']]);
  });

  it('leaves alone an emitter whose override emits at once', () => {
    class Logging extends EventEmitter {
      emit(...args) {
        return super.emit(...args);
      }
    }
    const { emitter, end, arrive } = loneLink({}, new Logging());
    arrive(1);
    expect([Object.hasOwn(emitter, 'emit'), end.queue]).to.eql([false, []]);
  });

  it('leaves the emitter alone once a dropped event is old, or the link has closed', async () => {
    const { emitter, link, arrive } = loneLink({}, new Deferring());
    const isWatched = () => Object.hasOwn(emitter, 'emit');
    arrive('dropped');
    expect(isWatched()).to.equal(true);
    const later = performance.now() + 10_001;
    await withPatched(
      performance,
      'now',
      () => later,
      () => emitter.emit('other'),
    );
    expect(isWatched()).to.equal(false);
    arrive('dropped');
    await link.close();
    expect(isWatched()).to.equal(false);
  });
});

describe('emitParallel on a linked emitter', () => {
  it("gives the results of the user's listeners alone", async () => {
    const { emitter, end } = loneLink();
    expect([
      await emitParallel(
        emitter.on('a', () => 1),
        'a',
      ),
      end.queue.length,
    ]).to.eql([[1], 1]);
  });
});
