// How a link finds its master through Sentinel, and stays with it. All clients run side by side.
import { expect } from 'chai';
import { rejectionOf } from '../support/helpers.js';
import { caughtUp, startSentinel, useTraffic } from './deployments.js';
import { clientsOf, packages } from './packages.js';
import { figureOf, startProxy, until, untilConfirmed } from './support.js';

const loggedInAs = (username, password = 'secret') => ({
  ioredis: { sentinelUsername: username, sentinelPassword: password },
  redis: { sentinelClientOptions: { username, password } },
});

/** With redis 5 it is the user's own client that talks to the Sentinels. */
const withoutRedis5 = (clients) =>
  Object.fromEntries(Object.entries(clients).filter(([name]) => !name.startsWith('redis 5')));

describe('a link with Sentinel', function () {
  this.timeout(60_000);
  let servers;
  const { join, sender, connect, closeClients, startTraffic } = useTraffic();
  afterEach(() => servers.stop());

  /** The old master is made to refuse its demotion, so only the link's own move can end this. */
  async function expectToFollowFailover(traffic, sentinel) {
    const { master, replica } = servers;
    await traffic.expectWhole();
    for (const { name } of traffic.streams) await untilConfirmed(master.url, name);
    await caughtUp(master, replica);
    await master.call('ACL', 'SETUSER', 'default', '-slaveof', '-replicaof');
    await until(() => sentinel.call('SENTINEL', 'FAILOVER', 'main').catch(() => false));
    await until(async () => !/cmd=(eval|xread)/.test(await master.call('CLIENT', 'LIST')));
    await traffic.expectWhole();
    expect((await master.call('ROLE'))[0]).to.equal('master');
    for (const { name } of traffic.streams) {
      const lengths = [await master.call('XLEN', name), await replica.call('XLEN', name)];
      expect(lengths[1] - lengths[0], name).to.equal(10);
    }
  }

  it('leaves a replaced master that still takes writes, also if it may not subscribe', async () => {
    const { sentinel } = (servers = await startSentinel());
    const addUser = (name, ...rules) =>
      sentinel.call('ACL', 'SETUSER', name, 'on', '>secret', 'allchannels', ...rules);
    await addUser('deaf', '+@all', '-subscribe');
    // No more than each package's own client needs.
    await addUser('ioredis', '+sentinel|get-master-addr-by-name', '+sentinel|sentinels');
    await addUser(
      'redis',
      '+psubscribe',
      ...['master', 'sentinels', 'replicas'].map((name) => `+sentinel|${name}`),
    );
    const least = { ioredis: loggedInAs('ioredis').ioredis, redis: loggedInAs('redis').redis };
    const traffic = await startTraffic({
      ...clientsOf('sentinel', sentinel),
      ...clientsOf('sentinel', sentinel, loggedInAs('deaf'), ', deaf'),
      ...clientsOf('sentinel', sentinel, least, ', least'),
      detecting: packages['ioredis 6'].sentinel(sentinel, { failoverDetector: true }),
    });
    // One for each of three links of five clients, though a member has two connections.
    const subscribers = async () => (await sentinel.call('CLIENT', 'LIST')).match(/ sub=2 /g);
    await until(async () => (await subscribers())?.length === 15);

    await expectToFollowFailover(traffic, sentinel);
    await traffic.close();
    await closeClients();
    await until(async () => (await figureOf(sentinel.url, 'connected_clients')) === 1);
  });

  it('goes on through the other Sentinels when the configured one has stopped', async () => {
    const { master, sentinel, sentinels } = (servers = await startSentinel(3));
    const traffic = await startTraffic(clientsOf('sentinel', sentinel));
    const connected = await Promise.all(
      Object.values(withoutRedis5(clientsOf('sentinel', sentinel))).map(connect),
    );
    const unlearning = packages['ioredis 6'].sentinel(sentinel, { updateSentinels: false });
    const confined = await sender({}, { client: unlearning });
    await sentinel.kill();
    await master.call('CLIENT', 'KILL', 'TYPE', 'normal');
    await traffic.expectWhole();
    // A link that is made only now has to go by what the user's client has learnt.
    await Promise.all(connected.map((client) => sender({}, { client })));
    await confined.tells('CONNECTION');
    await expectToFollowFailover(traffic, sentinels[1]);
  });

  it('follows a failover while the configured Sentinel hangs', async () => {
    const { sentinel, sentinels } = (servers = await startSentinel(2));
    const traffic = await startTraffic(withoutRedis5(clientsOf('sentinel', sentinel)));
    sentinel.signal('SIGSTOP');
    await expectToFollowFailover(traffic, sentinels[1]);
  });

  it("keeps the Sentinels' settings apart from the master's, and maps the master's address", async () => {
    const { master, sentinel } = (servers = await startSentinel());
    let requests = '';
    const proxy = await startProxy(master.port, { onRequest: (text) => (requests += text) });
    const mapped = { host: '127.0.0.1', port: Number(new URL(proxy.url).port) };
    const map = { [`127.0.0.1:${master.port}`]: mapped };
    await master.call('ACL', 'SETUSER', 'app', 'on', '>other', '~*', '+@all');
    await sentinel.call('ACL', 'SETUSER', 'default', 'resetpass', '>secret');
    const login = { username: 'app', password: 'other' };
    const { ioredis, redis } = loggedInAs(undefined);
    const clients = clientsOf('sentinel', sentinel, {
      ioredis: { ...ioredis, ...login, db: 2, natMap: map },
      redis: { ...redis, nodeClientOptions: { ...login, database: 2 }, nodeAddressMap: map },
    });
    try {
      const traffic = await startTraffic(clients);
      await traffic.expectWhole();
      await traffic.close();
      await closeClients();
    } finally {
      proxy.close();
    }
    for (const name of Object.keys(clients)) expect(requests).to.include(`\n${name}:emitpipe`);
    expect((await master.call('INFO', 'keyspace')).match(/db\d+/g)).to.eql(['db2']);
  });

  it('waits for a master that Sentinel does not know yet, and refuses a missing or wrong password', async () => {
    const { master, sentinel } = (servers = await startSentinel());
    const joinAll = (options) =>
      Object.values(withoutRedis5(clientsOf('sentinel', sentinel, options))).map((client) =>
        join({}, { client, send: 'a' }),
      );
    const early = joinAll({ ioredis: { name: 'late' }, redis: { name: 'late' } });
    for (const { tells, reports } of early) {
      await tells('CONNECTION');
      expect(reports[0].message).to.include('no master named "late"');
    }
    await sentinel.call('SENTINEL', 'MONITOR', 'late', '127.0.0.1', master.port, 1);
    await Promise.all(early.map(({ link }) => link.ready));

    await sentinel.call('ACL', 'SETUSER', 'default', 'resetpass', '>secret');
    for (const [code, options] of [['NOAUTH'], ['WRONGPASS', loggedInAs(undefined, 'wrong')]]) {
      const errors = await Promise.all(joinAll(options).map(({ link }) => rejectionOf(link.ready)));
      for (const { message } of errors) expect(message).to.include(code);
    }
  });
});
