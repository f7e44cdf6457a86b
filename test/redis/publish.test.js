import { expect } from 'chai';
import { subscribe } from 'emitpipe';
import { noop, range, rejectionOf } from '../support/helpers.js';
import { outcomeOf } from '../support/wire.js';
import { unconfirmed, until, untilConfirmed, useServer } from './support.js';

const never = () => new Promise(noop);

describe('publish on Redis', function () {
  this.timeout(30_000);
  const { server, call, join, sender, reader } = useServer();
  const publishAll = (link, values) =>
    Promise.all(values.map((value) => outcomeOf(link.publish('a', value))));

  it('resolves once the events are stored, those of one tick in one entry', async () => {
    const { link } = await sender();
    await call('CLIENT', 'PAUSE', '200', 'WRITE');
    await Promise.all(range(50).map((value) => link.publish('a', value)));
    expect([await call('XLEN', 'key'), link.status.sent]).to.eql([1, 50]);
  });

  it('resolves for just the events that an outage leaves room for', async () => {
    const { link, errors } = await sender({ maxPending: 5 });
    await server.kill();
    const outcomes = publishAll(link, range(10));
    await until(() => link.status.pending === 5);
    await server.start();
    expect(await outcomes).to.eql([...Array(5).fill('resolved'), ...Array(5).fill('OVERFLOW')]);
    const { heard, hears } = await reader({ after: '0' });
    await hears(4);
    expect([heard, errors.filter((code) => code === 'OVERFLOW')]).to.eql([range(5), []]);
  });

  it('withdraws an event at its timeout, but not one in a write under way', async () => {
    const { link } = await sender({}, { publishTimeout: 100 });
    await call('CLIENT', 'PAUSE', '20000', 'WRITE');
    const written = await rejectionOf(link.publish('a', 'written'));
    const waiting = await rejectionOf(link.publish('a', 'waiting'));
    await call('CLIENT', 'UNPAUSE');
    await link.flush();
    await (await sender()).send('last');
    const { heard, hears } = await reader({ after: '0' });
    await hears('last');
    expect(written.message).to.include('may still arrive');
    expect(waiting.message).to.include('withdrawn');
    expect([heard, link.status.sent]).to.eql([['written', 'last'], 1]);
  });

  it('rejects for an event that Redis does not take, and tells nobody else', async () => {
    await call('CONFIG', 'SET', 'proto-max-bulk-len', '1mb');
    const { link, errors } = await sender();
    const outcomes = await publishAll(link, [1, Buffer.alloc(2 ** 20), 2]);
    expect([outcomes, errors.includes('NOT_SENT')]).to.eql([
      ['resolved', 'NOT_SENT', 'resolved'],
      false,
    ]);
  });

  it("rejects at close's timeout, and on a group's member", async () => {
    const [{ link }, member] = [await sender(), await reader({ group: 'g' })];
    expect(await outcomeOf(member.link.publish('a'))).to.equal('NOT_SENT');
    await call('CLIENT', 'PAUSE', '20000', 'WRITE');
    const outcome = outcomeOf(link.publish('a'));
    await link.close({ timeout: 50 });
    await call('CLIENT', 'UNPAUSE');
    expect(await outcome).to.equal('NOT_SENT');
  });

  it("stores nothing that an error's toJSON leaves out, under JSON", async () => {
    const { link } = await sender({ codec: JSON });
    const error = Object.assign(new Error(), { token: 'SECRET', toJSON: () => ({ status: 401 }) });
    await link.publish('a', error, Object.assign(new Error(), { code: 'E', count: 1n }));
    const stored = JSON.stringify(await call('XRANGE', 'key', '-', '+'));
    expect(stored).to.include('status').and.include('code').and.not.include('SECRET');
  });

  it("stores the properties of an error that the stream's own codec takes", async () => {
    const replacer = (_, value) => (typeof value === 'bigint' ? `${value}` : value);
    const codec = {
      serialize: (value) => JSON.stringify(value, replacer),
      deserialize: JSON.parse,
    };
    const { heard } = await reader({ codec });
    await (await sender({ codec })).send(Object.assign(new Error(), { fee: { gas: 5n } }));
    await until(() => heard.length);
    expect(heard[0].fee).to.eql({ gas: '5' });
  });

  describe('and the listeners at the other end', () => {
    /** Notes each delivery, and hangs where `hangs` says so. */
    function watch({ emitter }, hangs) {
      const deliveries = [];
      function listen({ delivery }, value) {
        deliveries.push(delivery);
        return hangs(value, delivery) ? never() : undefined;
      }
      subscribe(emitter, 'a', listen, { details: true });
      return deliveries;
    }

    it('get one id at each attempt, which the dead letter of a hung listener has too', async () => {
      const options = { group: 'g', claimAfter: 50, maxAttempts: 2 };
      const member = await reader(options, { listenerTimeout: 20 });
      const deliveries = watch(member, () => true);
      await (await sender()).link.publish('a');
      await member.tells('DEAD_LETTER');
      const ids = [...deliveries, ...member.reports].map(({ id }) => id);
      expect([deliveries.map(({ attempt }) => attempt), member.errors]).to.eql([
        [1, 2],
        ['TIMEOUT', 'TIMEOUT', 'DEAD_LETTER'],
      ]);
      expect(ids).to.eql(Array(5).fill(deliveries[0].id));
    });

    it("give a group back what close's timeout gives up, with no attempt used", async () => {
      const first = await reader({ group: 'g', maxAttempts: 1 }, { concurrency: 2 });
      const given = watch(first, (value) => value > 0);
      await (await sender()).send(...range(3));
      await first.hears(2);
      await first.link.close({ timeout: 20 });
      const second = join({ group: 'g', maxAttempts: 1 }, { receive: 'a' });
      const taken = watch(second, () => false);
      await untilConfirmed(server.url);
      expect([first.errors, second.heard]).to.eql([
        ['ABANDONED', 'ABANDONED'],
        [1, 2],
      ]);
      expect(taken.map(({ id, attempt }) => [id, attempt])).to.eql(
        given.slice(1).map(({ id }) => [id, 1]),
      );
    });

    it('stay unconfirmed where a closing member cannot reach Redis in time', async () => {
      const member = await reader({ group: 'g' });
      watch(member, () => true);
      await (await sender()).send(1);
      await member.hears(1);
      await call('CLIENT', 'PAUSE', '20000', 'WRITE');
      await member.link.close({ timeout: 20 });
      await call('CLIENT', 'UNPAUSE');
      expect([member.errors[0], await unconfirmed(server.url)]).to.eql(['ABANDONED', 1]);
    });

    for (const concurrency of [1, 2]) {
      it(`leave the position ahead of what was given up, under a concurrency of ${concurrency}`, async () => {
        const first = await reader({}, { concurrency });
        watch(first, (value) => value === 1);
        await (await sender()).send(...range(3));
        await first.hears(1);
        await first.link.close({ timeout: 20 });
        const second = await reader({ after: first.stream.position });
        await second.hears(2);
        expect(second.heard).to.eql([1, 2]);
      });
    }
  });
});
