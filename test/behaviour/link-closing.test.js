import { expect } from 'chai';
import EventEmitter, { pattern, subscribe } from 'emitpipe';
import {
  createTrace,
  deferred,
  expectCoded,
  noop,
  range,
  rejectionOf,
  tick,
  warningsOf,
} from '../support/helpers.js';
import { faultsOf, loneLink, outcomeOf, outcomeSoFar } from '../support/wire.js';

const never = () => new Promise(noop);
const valuesSent = ({ end }) => end.queue.map(({ args }) => args[0]);

describe('close with a timeout', () => {
  it('gives up the listeners, aborts their signals, and reports each event that is left', async () => {
    const { emitter, link, arrive, errors } = loneLink({ concurrency: 2 });
    const signals = [];
    subscribe(emitter, 'a', ({ delivery }) => (signals.push(delivery.signal), never()), {
      details: true,
    });
    range(3).forEach(() => arrive());
    await link.close({ timeout: 5 });
    expect(errors.map(({ code, id, message }) => [code, id, message.split('before ')[1]])).to.eql([
      ['ERR_BRIDGE_ABANDONED', 'far:1', 'its listeners had settled'],
      ['ERR_BRIDGE_ABANDONED', 'far:2', 'its listeners had settled'],
      ['ERR_BRIDGE_ABANDONED', 'far:3', 'its turn'],
    ]);
    expect([signals.map(({ reason }) => reason), link.status.pending]).to.eql([
      errors.slice(0, 2),
      0,
    ]);
  });

  it('gives up nothing that is done in time', async () => {
    const { emitter, link, arrive, errors } = loneLink({ concurrency: 1 });
    emitter.on('a', tick);
    range(3).forEach(() => arrive());
    await link.close({ timeout: 60_000 });
    expect([errors, link.status.received]).to.eql([[], 3]);
  });

  it('ends an earlier close that had none', async () => {
    const { emitter, link, arrive, errors } = loneLink({ concurrency: 1 });
    emitter.on('a', never);
    arrive();
    const first = link.close();
    expect(await outcomeSoFar(first)).to.equal('pending');
    await Promise.all([first, link.close({ timeout: 0 })]);
    expect(faultsOf(errors)).to.eql(['ABANDONED']);
  });

  it("gives up a transport's sends, its flush and its close, and still calls them", async () => {
    const [trace, late] = [createTrace(), deferred()];
    const hanging = (label) => () => (trace.push(label), late.promise);
    const transport = { send: hanging('send'), flush: hanging('flush'), close: hanging('close') };
    const { emitter, link, errors } = loneLink({ transport });
    emitter.emit('a');
    const publishing = outcomeOf(link.publish('a'));
    await link.close({ timeout: 5 });
    late.reject(new Error('late'));
    await tick();
    expect([await publishing, faultsOf(errors), trace.at(-1)]).to.eql([
      'NOT_SENT',
      ['NOT_SENT', 'CONNECTION', 'CONNECTION'],
      'close',
    ]);
    expect(link.status).to.include({ sent: 0, pending: 0 });
  });

  it('gives the channel a moment where the listeners have used up the time', async () => {
    const transport = { send: ({ args }) => (args[0] === 'quick' ? tick() : never()) };
    const { emitter, link, arrive, errors } = loneLink({ concurrency: 1, send: 'b', transport });
    function replyOnAbort({ delivery }) {
      delivery.signal.onabort = () => ['quick', 'stuck'].forEach((how) => emitter.emit('b', how));
      return never();
    }
    subscribe(emitter, 'a', replyOnAbort, { details: true });
    arrive();
    await link.close({ timeout: 5 });
    expect([faultsOf(errors), link.status.sent]).to.eql([['ABANDONED', 'NOT_SENT'], 1]);
  });

  it('rejects a bad timeout, and leaves the link open', async () => {
    const { link } = loneLink();
    await link.ready;
    const errorFor = (timeout) => rejectionOf(link.close({ timeout }));
    expectCoded(await errorFor('5'), 'ERR_INVALID_ARG_TYPE', 'options.timeout');
    expectCoded(await errorFor(-1), 'ERR_OUT_OF_RANGE', 'options.timeout');
    expect(link.status.state).to.equal('open');
  });

  it('serves as a callback, but warns of what was meant as a timeout', async () => {
    const given = [['SIGTERM'], [1], [null], [new Error()], [{ id: 7 }], [1006, 'reason'], [5000]];
    const links = given.map(() => loneLink().link);
    const warnings = await warningsOf(() =>
      Promise.all(links.map(({ close }, index) => close(...given[index]))),
    );
    expect(warnings).to.have.length(1);
    expect(warnings.join()).to.include('close({ timeout: 5000 })');
    expect(links.every(({ status }) => status.state === 'closed')).to.equal(true);
  });
});

describe("an emitter's links", () => {
  /** Receives `a` on one link, and answers with `b` on another once `gate` has resolved. */
  function service(count = 10) {
    const [emitter, gate] = [new EventEmitter(), deferred()];
    const member = loneLink({ events: [], receive: 'a', concurrency: 3 }, emitter);
    const sender = loneLink({ events: [], send: 'b' }, emitter);
    emitter.on('a', (value) => gate.promise.then(() => void emitter.emit('b', value)));
    range(count).forEach((value) => member.arrive(value));
    return { emitter, member, sender, gate };
  }

  for (const order of [
    ['sender', 'member'],
    ['member', 'sender'],
  ]) {
    it(`send what listeners still emit when they close together, the ${order[0]} first`, async () => {
      const made = service();
      const closing = Promise.all(order.map((name) => made[name].link.close()));
      tick().then(made.gate.resolve);
      await closing;
      made.emitter.emit('b', 'too late');
      expect([valuesSent(made.sender), made.sender.errors]).to.eql([range(10), []]);
    });
  }

  it('take a publish and a flush from those listeners', async () => {
    const { emitter, member, sender, gate } = service(0);
    emitter.on('a', () => sender.link.publish('b', 'published').then(sender.link.flush));
    member.arrive('emitted');
    tick().then(gate.resolve);
    await Promise.all([sender.link.close(), member.link.close()]);
    expect([valuesSent(sender), member.errors]).to.eql([['emitted', 'published'], []]);
  });

  it("wait for each other's listeners where both receive and send", async () => {
    const emitter = new EventEmitter();
    const links = range(2).map(() =>
      loneLink({ events: 'b', receive: 'a', concurrency: 1 }, emitter),
    );
    emitter.on('a', async (ticks) => {
      for (let left = ticks; left; left--) await tick();
      emitter.emit('b', ticks);
    });
    links[0].arrive(1);
    links[1].end.receiver.receive({ ...links[1].messageOf([5]), from: 'other' });
    await Promise.all(links.map(({ link }) => link.close()));
    expect(links.map(valuesSent)).to.eql([
      [1, 5],
      [1, 5],
    ]);
  });

  it("do not wait for ever where such a listener awaits the sender's close", async () => {
    const { emitter, member, sender, gate } = service(0);
    const trace = createTrace();
    sender.end.close = trace.of('left the channel');
    emitter.on('a', () => sender.link.close().then(() => void emitter.emit('b', 'last')));
    member.arrive('first');
    tick().then(gate.resolve);
    await member.link.close();
    expect([valuesSent(sender), trace]).to.eql([['first', 'last'], ['left the channel']]);
  });

  it("keep to the sender's own timeout, and report what then comes too late", async () => {
    const { member, sender, gate } = service(2);
    const closing = member.link.close();
    await sender.link.close({ timeout: 5 });
    gate.resolve();
    await closing;
    expect(faultsOf(sender.errors)).to.eql(['NOT_SENT', 'NOT_SENT']);
  });

  it('report what the work under way emits for a sender that was closed alone, and no more', async () => {
    const { emitter, member, sender, gate } = service(5);
    await sender.link.close();
    const later = member.arrive('later');
    gate.resolve();
    await later;
    const count = sender.errors.length;
    emitter.emit('b');
    expect(count).to.be.within(5, 6);
    expect(sender.errors).to.have.length(count);
    expect(sender.errors[0].message).to.include('Close them together');
  });

  it('report nothing for a sender that another has replaced, and once for many that have gone', async () => {
    const { emitter, member, sender, gate } = service(1);
    await sender.link.close();
    const passing = range(3).map(() => loneLink({ events: 'b' }, emitter));
    await Promise.all(passing.slice(1).map(({ link }) => link.close()));
    emitter.emit('b', 'sent');
    await passing[0].link.close();
    gate.resolve();
    await member.link.close();
    expect([sender, ...passing].flatMap(({ errors }) => faultsOf(errors))).to.eql(['NOT_SENT']);
  });
});

describe('a link after removeAllListeners', () => {
  for (const events of ['a', pattern('*')]) {
    it(`reports the first event that it leaves unsent (${typeof events})`, () => {
      const { emitter, end, errors, arrive } = loneLink({ events });
      emitter.removeAllListeners();
      arrive();
      emitter.emit('un.listed');
      expect(errors).to.eql([]);
      range(3).forEach(() => emitter.emit('a'));
      expect([errors.map(({ code, event }) => [code, event]), end.queue]).to.eql([
        [['ERR_BRIDGE_NOT_SENT', 'a']],
        [],
      ]);
      expect(errors[0].message).to.include('removeAllListeners()');
    });
  }

  it('is quiet in a teardown', async () => {
    const { emitter, link, errors } = loneLink();
    emitter.removeAllListeners();
    await link.close();
    emitter.emit('a');
    expect(errors).to.eql([]);
  });
});
