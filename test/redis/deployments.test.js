// All clients go through each change side by side, since a failover takes seconds.
import { expect } from 'chai';
import { setTimeout } from 'node:timers/promises';
import { rejectionOf } from '../support/helpers.js';
import { caughtUp, startCluster, startSentinel, useTraffic } from './deployments.js';
import { clientsOf, packages } from './packages.js';
import { figureOf, until, untilConfirmed, useServer } from './support.js';

describe('a stream on a set of servers', function () {
  this.timeout(60_000);
  let servers;
  const { join, sender, reader, startTraffic, closeClients } = useTraffic();
  afterEach(() => servers.stop());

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
    const traffic = await startTraffic(clientsOf('cluster', second));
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
    await failOver(await startTraffic(clientsOf('sentinel', sentinel)), master, replica);
    await closeClients();
    await until(async () => (await figureOf(sentinel.url, 'connected_clients')) === 1);
  });

  it('tells the reader and the sender of what the new master never got', async () => {
    const { master, replica, sentinel } = (servers = await startSentinel());
    const traffic = await startTraffic(clientsOf('sentinel', sentinel));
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

describe("a stream through a client with settings that do not suit the link's connections", function () {
  this.timeout(30_000);
  const { startTraffic, sender, reader } = useTraffic();
  const { server, call } = useServer();
  const started = [];
  afterEach(() => Promise.all(started.splice(0).map(({ stop }) => stop())));

  const startBoth = () =>
    Promise.all(
      [startCluster(), startSentinel()].map(async (starting) => {
        started.push(await starting);
        return starting;
      }),
    );

  const ioredis = {
    stringNumbers: true,
    monitor: true,
    himportFieldsets: [{ name: 'user', fields: ['id'] }],
  };
  const redis = {
    RESP: 3,
    emitInvalidate: true,
    commandsQueueMaxLength: 1,
    isolationPoolOptions: { min: 2 },
  };

  it('is whole on a single server, a cluster and Sentinel', async () => {
    const [cluster, { sentinel }] = await startBoth();
    const forCluster = { ioredis: { redisOptions: ioredis }, redis: { RESP: 3, defaults: redis } };
    const forSentinel = {
      ioredis,
      redis: { RESP: 3, nodeClientOptions: { emitInvalidate: true } },
    };
    const traffic = await startTraffic({
      ...clientsOf('single', server.url, { ioredis, redis }),
      ...clientsOf('cluster', cluster.first, forCluster, ' on a cluster'),
      ...clientsOf('sentinel', sentinel, forSentinel, ' with Sentinel'),
    });
    await traffic.expectWhole();
    await traffic.close();
    await until(async () => (await figureOf(server.url, 'connected_clients')) === 1);
  });

  it('is read from a replica, where the client asks for that', async () => {
    const [cluster, { sentinel, master, replica }] = await startBoth();
    // The key with a hash tag is in slot 0, which the second master has.
    const places = [
      [cluster.second, cluster.replica, packages['ioredis 6'].cluster(cluster.first), '{06S}'],
      [master, replica, packages['ioredis 6'].single(master.url), 'key'],
    ];
    for (const [source, copy, client, key] of places) {
      await (await sender({}, { client, key })).send(1);
      await caughtUp(source, copy);
    }
    const readers = [
      [packages['ioredis 6'].single(cluster.replica.url, { readOnly: true }), '{06S}'],
      [packages['redis 6'].single(cluster.replica.url, { readonly: true }), '{06S}'],
      [packages['ioredis 6'].sentinel(sentinel, { role: 'slave' }), 'key'],
    ];
    for (const [client, key] of readers)
      await (await reader({ after: '0' }, { client, key })).hears(1);
    expect(await figureOf(master.url, 'cmdstat_xread:calls')).to.equal(0);
  });

  it('holds one subscription to streaming credentials for a connection, and ends each once', async () => {
    const listeners = new Set();
    const faults = [];
    const credentialsProvider = {
      type: 'streaming-credentials-provider',
      async subscribe(listener) {
        listeners.add(listener);
        const dispose = () => listeners.delete(listener) || faults.push('ended twice');
        return [{ username: 'first', password: 'secret' }, { dispose }];
      },
      onReAuthenticationError: (error) => faults.push(error),
    };
    for (const user of ['first', 'second'])
      await call('ACL', 'SETUSER', user, 'on', '>secret', '~*', '+@all');
    const senders = await Promise.all(
      ['redis 5', 'redis 6'].map((name) =>
        sender({}, { client: packages[name].single(server.url, { credentialsProvider }) }),
      ),
    );
    for (const value of [1, 2, 3]) {
      await call('CLIENT', 'KILL', 'USER', 'first');
      await Promise.all(senders.map(({ send }) => send(value)));
    }
    expect(listeners.size).to.equal(2);

    for (const { onNext } of listeners) onNext({ username: 'second', password: 'secret' });
    await until(async () => !/user=first/.test(await call('CLIENT', 'LIST')));
    for (const { onError } of listeners) onError(new Error('expired'));
    await Promise.all(senders.map(({ link }) => link.close()));
    await until(() => !listeners.size);
    expect(faults.map(({ message }) => /expired/.test(message))).to.eql([true, true]);
  });
});
