// What a sender does while the other end of a named port has no link.
import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { noop, range, tick, until } from '../support/helpers.js';
import { faultsOf, lonePort, outcomeOf, outcomeSoFar } from '../support/wire.js';

for (const way of ['send', 'events']) {
  describe(`a named link that lists its events under ${way}`, () => {
    let ports, links, near, sender, heard, errors;
    function link(emitter, port, options) {
      const onError = (error) => errors.push(error);
      links.push(bridge(emitter, port, { name: 'jobs', onError, ...options }));
      return links.at(-1);
    }
    const makeReader = () =>
      link(
        new EventEmitter().on('a', (value) => void heard.push(value)),
        ports.port2,
        { receive: 'a' },
      );
    async function connected() {
      const reader = makeReader();
      near.emit('a', 0);
      await until(() => heard.length);
      await tick().then(tick);
      return reader;
    }
    const pause = () => new Promise((resolve) => setTimeout(resolve, 30));

    beforeEach(() => {
      [ports, links, near, heard, errors] = [new MessageChannel(), [], new EventEmitter(), [], []];
      // Other traffic keeps the port read, so it holds nothing back.
      link(new EventEmitter(), ports.port2, { name: undefined, receive: 'other' });
      sender = link(near, ports.port1, { [way]: 'a' });
    });
    afterEach(async () => {
      await Promise.all(links.map((one) => one.close({ timeout: 0 })));
      ports.port1.close();
    });

    it('waits in close for a link that is made a moment later', async () => {
      near.emit('a', 1);
      pause().then(makeReader);
      await sender.flush();
      await sender.close();
      await until(() => heard.length);
      expect([heard, errors, sender.status.sent]).to.eql([[1], [], 1]);
    });

    it('reports what it held when the time to close is over, and does not count it', async () => {
      near.emit('a', 1);
      const publishing = outcomeOf(sender.publish('a', 2));
      await sender.close({ timeout: 10 });
      expect([await publishing, faultsOf(errors), sender.status.sent]).to.eql([
        'NOT_SENT',
        ['NOT_SENT'],
        0,
      ]);
    });

    it('resolves a publish only once the other end has its link', async () => {
      const publishing = sender.publish('a', 1);
      expect(await outcomeSoFar(publishing)).to.equal('pending');
      makeReader();
      await publishing;
      await until(() => heard.length);
    });

    it('holds events for a link that is closed and made again', async () => {
      await (await connected()).close();
      await pause();
      near.emit('a', 1);
      const publishing = sender.publish('a', 2);
      await pause();
      expect(sender.status).to.include({ sent: 1, pending: 2 });
      makeReader();
      await publishing;
      near.emit('a', 3);
      await until(() => heard.includes(3));
      expect([heard, errors]).to.eql([range(4), []]);
    });

    it('reports the events that were on their way as that link closed', async () => {
      (await connected()).close();
      near.emit('a', 'missed');
      const publishing = outcomeOf(sender.publish('a', 'missed too'));
      await pause();
      makeReader();
      const outcome = await publishing;
      await sender.publish('a', 1);
      await until(() => heard.includes(1));
      // In a browser the word comes too late for the publish, so `onError` gets it.
      const told = [...faultsOf(errors), outcome].filter((fault) => fault !== 'resolved');
      expect([heard, told]).to.eql([
        [0, 1],
        ['NOT_SENT', 'NOT_SENT'],
      ]);
    });

    it('reports none that a link which is made again at once has heard', async () => {
      (await connected()).close();
      near.emit('a', 1);
      makeReader();
      await pause();
      await sender.publish('a', 2);
      await until(() => heard.includes(2));
      await sender.close();
      expect([heard, errors]).to.eql([range(3), []]);
    });

    it('finds that link again, though hundreds of other names have come and gone', async () => {
      await (await connected()).close();
      for (const count of range(300))
        await link(new EventEmitter(), ports.port2, { name: `${count}`, receive: 'a' }).close();
      await pause();
      makeReader();
      await sender.publish('a', 1);
      await until(() => heard.includes(1));
      expect(errors).to.eql([]);
    });

    it('goes on while one of two links at the other end is left', async () => {
      const first = await connected();
      makeReader();
      await first.close();
      await sender.publish('a', 1);
      await until(() => heard.includes(1));
      expect([heard, errors]).to.eql([[0, 1], []]);
    });

    it('reports each event, or their count past 4,096, where that link is not made again', async () => {
      (await connected()).close();
      for (const value of range(5000)) near.emit('a', value);
      const outcome = outcomeOf(pause().then(() => sender.publish('a')));
      await until(() => errors.length > 4096);
      expect(await outcome).to.equal('NOT_SENT');
      expect(errors).to.have.length(4097);
      expect(errors.at(-1).message).to.include('nor were 904 more');
    });
  });
}

describe('a named link on a port that nobody else reads', () => {
  it('reports what it could not confirm, and leaves that in the port unless it was published', async () => {
    const port = lonePort();
    const errors = [];
    const near = new EventEmitter();
    const link = bridge(near, port, {
      name: 'one',
      send: 'a',
      onError: (error) => errors.push(error),
    });
    near.emit('a', 'emitted');
    const publishing = outcomeOf(link.publish('a', 'published'));
    await link.close();
    expect([await publishing, faultsOf(errors), port.posted.map((data) => data.at(-1))]).to.eql([
      'NOT_SENT',
      ['NOT_SENT'],
      ['hello', 'emitted'],
    ]);
  });

  it('reports once an event that could not be posted, though its receiver then leaves', async () => {
    const { port1, port2 } = new MessageChannel();
    const errors = [];
    const options = { name: 'one', events: 'a', onError: (error) => errors.push(error) };
    const [link, reader] = [port1, port2].map((port) => bridge(new EventEmitter(), port, options));
    await link.publish('a');
    reader.close();
    expect(await outcomeOf(link.publish('a', noop))).to.equal('UNCOPYABLE');
    await until(async () => (await outcomeSoFar(link.publish('a'))) !== 'resolved');
    await link.close({ timeout: 0 }).finally(() => port1.close());
    expect(errors.map(({ id }) => id.split(':')[1])).not.to.include('2');
  });

  it('keeps in mind only so many senders, and still tells the latest that it has closed', async () => {
    const port = lonePort();
    const link = bridge(new EventEmitter(), port, { name: 'one', receive: 'a' });
    for (const count of range(300))
      port.emit(
        'message',
        Object.assign(['emitpipe:one', 'welcome'], { sender: `${count}`, number: 0 }),
      );
    await link.close();
    const told = port.posted.filter(({ notice }) => notice).map(({ notice }) => Number(notice.to));
    expect(told).to.eql(range(300).slice(-256));
  });
});
