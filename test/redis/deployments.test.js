// All clients go through each change side by side, since a failover takes seconds.
import { expect } from 'chai';
import { setTimeout } from 'node:timers/promises';
import { noop, range, rejectionOf } from '../support/helpers.js';
import { caughtUp, startCluster, startSentinel } from './deployments.js';
import { packages } from './packages.js';
import { figureOf, until, untilConfirmed, useLinks } from './support.js';

describe('a stream on a set of servers', function () {
  this.timeout(60_000);
  let servers;
  const connected = [];
  const { join, sender, reader } = useLinks();
  afterEach(async () => {
    for (const client of connected.splice(0)) await client.destroy();
    await servers.stop();
  });

  /** For each client a stream of its own, with a sender, a reader and a member. */
  async function startTraffic(kind, address) {
    const usable = Object.entries(packages).filter(([, makers]) => makers[kind]);
    const streams = await Promise.all(
      usable.map(async ([name, makers]) => {
        const where = { client: makers[kind](address), key: name };
        if (!where.client.duplicate) connected.push(await where.client.on('error', noop).connect());
        return {
          name,
          ends: [
            await reader({}, where),
            await reader({ group: 'g' }, where),
            await sender({}, where),
          ],
        };
      }),
    );
    let count = 0;
    const send = () => (
      (count += 10),
      Promise.all(streams.map(({ ends }) => ends[2].send(...range(count).slice(-10))))
    );
    async function expectWhole(tellers = [0, 1, 2], expected = []) {
      await send();
      for (const { name, ends } of streams) {
        await until(() => ends.every(({ heard }) => heard.length >= count));
        const faults = tellers
          .flatMap((end) => ends[end].errors)
          .filter((code) => code !== 'CONNECTION');
        expect([ends[0].heard, [...ends[1].heard].sort((a, b) => a - b), faults], name).to.eql([
          range(count),
          range(count),
          expected,
        ]);
      }
    }
    const close = () =>
      Promise.all(streams.flatMap(({ ends }) => ends.map(({ link }) => link.close())));
    return { streams, send, expectWhole, close };
  }

  /** Kills a master once its replica has all, so that nothing may be lost. */
  async function failOver(traffic, master, replica) {
    await traffic.expectWhole();
    for (const { name } of traffic.streams) await untilConfirmed(master.url, name);
    await caughtUp(master, replica);
    await master.kill();
    await traffic.expectWhole();
    await traffic.close();
    await until(
      async () =>
        !/cmd=(eval|xread|cluster)/.test(await replica.call('CLIENT', 'LIST', 'TYPE', 'normal')),
    );
  }

  it('is whole and in order on a cluster, through a slot move and a failover of the one node that was named', async () => {
    const { second, replica, moveSlotOf } = (servers = await startCluster());
    const traffic = await startTraffic('cluster', second);
    await traffic.expectWhole();
    await Promise.all(
      traffic.streams.map(({ name }) => moveSlotOf(name, () => (traffic.send(), setTimeout(30)))),
    );
    await traffic.expectWhole();
    expect(await second.call('EXISTS', '{redis 6}:emitpipe')).to.equal(1);
    await failOver(traffic, second, replica);
  });

  it('has its prefix, its hash tag and its dead letters on a cluster, and refuses a wrong password', async () => {
    const { first } = (servers = await startCluster());
    for (const name of ['ioredis 5', 'redis 6']) {
      for (const key of [name, `{${name}}:é`]) {
        const where = { client: packages[name].cluster(first, { keyPrefix: 'live:' }), key };
        const { emitter, stream, tells } = await reader({ group: 'g', maxAttempts: 1 }, where);
        emitter.on('a', (value) => value.toFixed());
        await Promise.all([(await sender({}, where)).send('bad'), tells('DEAD_LETTER')]);
        await (await reader({ after: '0' }, { ...where, key: stream.deadLetterKey })).hears('bad');
        expect(await first.call('XLEN', `live:${key}`)).to.equal(1);
      }
      expect(await first.call('EXISTS', `live:{${name}}:é:emitpipe`)).to.equal(1);
    }
    await first.call('CONFIG', 'SET', 'requirepass', 'secret');
    for (const [name, { cluster }] of Object.entries(packages)) {
      const { link } = join({}, { client: cluster(first), send: 'a' });
      expect((await rejectionOf(link.ready)).message, name).to.include('NOAUTH');
    }
  });

  it('is whole and in order through a failover by Sentinel', async () => {
    const { master, replica, sentinel } = (servers = await startSentinel());
    await failOver(await startTraffic('sentinel', sentinel), master, replica);
    await connected.pop().destroy();
    await until(async () => (await figureOf(sentinel.url, 'connected_clients')) === 1);
  });

  it('tells the reader and the sender of what the new master never got', async () => {
    const { master, replica, sentinel } = (servers = await startSentinel());
    const traffic = await startTraffic('sentinel', sentinel);
    await traffic.expectWhole();
    await caughtUp(master, replica);
    await master.call('ACL', 'SETUSER', 'default', '-psync', '-sync');
    await master.call('CLIENT', 'KILL', 'TYPE', 'replica');
    await traffic.expectWhole();
    await master.kill();
    // The member has handled those events, and can tell only if it is back before the sender.
    await traffic.expectWhole([0, 2], ['LOST', 'LOST']);
  });
});
