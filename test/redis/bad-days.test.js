import { expect } from 'chai';
import { setTimeout } from 'node:timers/promises';
import { freePort, startRedis } from '../../scripts/redis-server.js';
import { deferred, range, rejectionOf } from '../support/helpers.js';
import { clients, command, figureOf, startProxy, until, useServer } from './support.js';
import { writeAsReleased } from './writer-1.1.js';

const megabytes = (count) => Buffer.alloc(count * 2 ** 20);

for (const [name, clientOf] of Object.entries(clients)) {
  describe(`a failing Redis with ${name}`, function () {
    this.timeout(60_000);
    const { server, call, join, sender, reader } = useServer(clientOf);

    it('is told of at once and asked seldom while reads are denied, and is read once they are not', async () => {
      await call('ACL', 'SETUSER', 'default', '-xread');
      const { link, errors, reports, hears, tells } = await reader();
      await tells('CONNECTION');
      await (await sender()).send(1);
      await setTimeout(1000);
      expect(await figureOf(server.url, 'total_connections_received')).to.be.below(15);
      expect([link.status.state, reports[0].message]).to.satisfy(
        ([state, text]) => state === 'reconnecting' && /NOPERM/.test(text),
      );
      await call('ACL', 'SETUSER', 'default', '+xread');
      await hears(1);
      expect([errors, link.status]).to.eql([
        ['CONNECTION'],
        { state: 'open', sent: 0, received: 1, pending: 0 },
      ]);
    });

    it('gives a backlog over its output limit in smaller reads', async () => {
      const { send } = await sender();
      for (const value of range(60)) await send(megabytes(0.25), value);
      await call('CONFIG', 'SET', 'client-output-buffer-limit', 'normal 1mb 0 0');
      for (const options of [{}, { group: 'g' }]) {
        const { heard, hears } = await reader({ after: '0', ...options }, { concurrency: 20 });
        await until(() => heard.length === 120);
        await hears(59);
        expect(heard.filter(Number.isInteger)).to.have.members(range(60));
      }
    });

    for (const [setting, value, size] of [
      ['proto-max-bulk-len', '1mb', 2],
      ['proto-max-bulk-len', '1mb', 12],
      ['client-query-buffer-limit', '1mb', 2],
      ['maxmemory', '8mb', 12],
    ]) {
      it(`refuses ${size} MB under ${setting} ${value}, and takes the events around it`, async () => {
        await call('CONFIG', 'SET', setting, value);
        const [{ heard, hears }, { send, reports, link }] = [await reader(), await sender()];
        await send(1, megabytes(size), 2);
        await hears(2);
        expect([heard, reports.map(({ code, event }) => [code, event]), link.status.sent]).to.eql([
          [1, 2],
          [['ERR_BRIDGE_NOT_SENT', 'a']],
          2,
        ]);
      });
    }

    it('rejects ready where it is a replica, or a node of a cluster', async () => {
      await sender();
      await call('REPLICAOF', '127.0.0.1', await freePort());
      expect((await rejectionOf(join().link.ready)).message).to.include('READONLY');
      const node = await startRedis('--cluster-enabled', 'yes', '--cluster-port', await freePort());
      await command(node.url, 'CLUSTER', 'ADDSLOTSRANGE', 0, 16_383);
      const error = await rejectionOf(
        join({}, { client: clientOf(node.url), events: 'a' }).link.ready,
      ).finally(node.stop);
      expect(error.message).to.include('CROSSSLOT');
    });

    it('takes nothing while it is full, lets a group work, and goes on once maxLength is lowered', async () => {
      const first = await sender();
      const member = await reader({ group: 'g' });
      for (const value of range(40)) await first.send(megabytes(0.25), value);
      await call('CONFIG', 'SET', 'maxmemory', '8mb');
      const flushing = first.send('held');
      await first.tells('CONNECTION');
      await member.hears(39);
      expect([first.reports[0].message, await call('XLEN', 'key')]).to.satisfy(
        ([text, length]) => /OOM/.test(text) && length === 80,
      );
      await (await sender({ maxLength: 4 })).send('lowered');
      await Promise.all([flushing, member.hears('held'), member.hears('lowered')]);
      expect(member.errors).to.eql([]);
    });

    it('is known by a sender to have forgotten what it confirmed', async () => {
      const { send, errors, tells } = await sender();
      await send(1);
      await call('FLUSHALL');
      await send(2);
      expect(errors).to.eql(['LOST']);
      errors.length = 0;
      await server.kill();
      await server.start();
      await tells('LOST');
    });
  });
}

describe('a reader', function () {
  this.timeout(60_000);
  const { server, call, join, sender, reader } = useServer();

  it('takes more entries a round trip when it is behind', async () => {
    const fill =
      "for seq = 1, 5000 do redis.call('XADD', 'key', '*', 'emitpipe', 1, 0, cjson.encode({ emitpipe = 1, from = 'far', seq = seq, event = 'a', args = { seq } })) end";
    await call('EVAL', fill, 0);
    const proxy = await startProxy(server.port, { delayOf: () => 20 });
    await join({ after: '0', codec: JSON }, { client: clients.ioredis(proxy.url), receive: 'a' })
      .hears(5000)
      .finally(proxy.close);
    expect(await figureOf(server.url, 'cmdstat_xread:calls')).to.be.below(30);
  });

  /** Each event's listener waits for the test to finish it. */
  async function held(concurrency) {
    const made = await reader({}, { concurrency });
    const started = new Map();
    made.emitter.on('a', (value) => started.set(value, deferred()).get(value).promise);
    return { ...made, started, finish: (value) => (started.get(value).resolve(), setTimeout(20)) };
  }
  async function restOf(after) {
    const { heard, hears } = join({ after }, { receive: 'a' });
    await hears('last');
    return heard.slice(0, 2);
  }

  it('with a concurrency of 1 reads only a little ahead, and has the event in its position', async () => {
    const [{ send }, { stream, link, started, finish }] = [await sender(), await held(1)];
    await send(0, 1, 2);
    await until(() => started.size);
    for (const value of [...range(100).slice(3), 'last']) await send(value);
    await finish(0);
    expect([
      [...started.keys()],
      await figureOf(server.url, 'cmdstat_xread:calls'),
      link.status.pending,
    ]).to.eql([[0, 1], 1, 1]);
    const during = stream.position;
    await Promise.all([link.close(), finish(1)]);
    expect([started.size, stream.position, await restOf(during)]).to.eql([2, during, [2, 3]]);
  });

  it('with more never has an unfinished event behind its position, through a lost connection too', async () => {
    const [{ send, emitter }, { stream, started, finish, errors }] = [
      await sender({}, { send: ['a', 'b'] }),
      await held(2),
    ];
    emitter.emit('b');
    await send(0, 1, 2, 'last');
    await until(() => started.size === 2);
    await call('CLIENT', 'KILL', 'TYPE', 'normal');
    await finish(1);
    expect(await restOf(stream.position)).to.eql([0, 1]);
    await finish(0);
    expect(await restOf(stream.position)).to.eql([2, 'last']);
    await Promise.all([finish(2), finish('last')]);
    expect([[...started.keys()], errors]).to.eql([[0, 1, 2, 'last'], []]);
  });

  it('finds no gap where a writer of 1.1 and a new one take turns, with a group or without', async () => {
    const ends = [await reader(), await sender()];
    for (const value of range(6)) {
      if (value === 3) await reader({ group: 'g' });
      await writeAsReleased(call, [`old ${value}`]);
      await ends[1].send(value, -value - 1);
    }
    await ends[0].hears(-6);
    expect([ends[0].heard.length, ends[0].errors, ends[1].errors]).to.eql([18, [], []]);
  });
});
