// Real sets of servers on loopback, and traffic on them.
import { expect } from 'chai';
import { freePort, startRedis } from '../../scripts/redis-server.js';
import { noop, range } from '../support/helpers.js';
import { command, until, useLinks } from './support.js';

const QUICK_SYNC = ['--repl-diskless-sync-delay', '0'];

const withCall = (server) =>
  Object.assign(server, { call: (...words) => command(server.url, ...words) });

/** Resolves when the replica has all that its master has now. */
export async function caughtUp(master, replica) {
  const offset = (await master.call('ROLE'))[1];
  await until(async () => {
    const [, , , state, reached] = await replica.call('ROLE');
    return state === 'connected' && reached >= offset;
  });
}

/** Three masters, and a replica of the second. The first has all the slots but one for each other. */
export async function startCluster() {
  const nodes = await Promise.all(
    range(4).map(async () => {
      const bus = await freePort();
      const node = withCall(
        await startRedis(
          '--cluster-enabled',
          'yes',
          '--cluster-port',
          bus,
          '--cluster-node-timeout',
          '1500',
          '--cluster-allow-replica-migration',
          'no',
          ...QUICK_SYNC,
        ),
      );
      return Object.assign(node, { bus, id: await node.call('CLUSTER', 'MYID') });
    }),
  );
  const [first, second, third, replica] = nodes;
  for (const [index, node] of nodes.entries())
    await node.call('CLUSTER', 'SET-CONFIG-EPOCH', index + 1);
  await first.call('CLUSTER', 'ADDSLOTSRANGE', 2, 16_383);
  await second.call('CLUSTER', 'ADDSLOTS', 0);
  await third.call('CLUSTER', 'ADDSLOTS', 1);
  for (const node of nodes)
    for (const other of nodes)
      await node.call('CLUSTER', 'MEET', '127.0.0.1', other.port, other.bus);
  const allSay = (words, pattern) =>
    Promise.all(nodes.map((node) => until(async () => pattern.test(await node.call(...words)))));
  await allSay(['CLUSTER', 'INFO'], /cluster_state:ok/);
  await replica.call('CLUSTER', 'REPLICATE', second.id);
  await Promise.all([allSay(['CLUSTER', 'NODES'], /slave/), caughtUp(second, replica)]);

  /** Starts to move a key's slot from the first master to the second. The caller takes the further steps. */
  async function startMove(key) {
    const slot = await first.call('CLUSTER', 'KEYSLOT', key);
    await second.call('CLUSTER', 'SETSLOT', slot, 'IMPORTING', first.id);
    await first.call('CLUSTER', 'SETSLOT', slot, 'MIGRATING', second.id);
    return {
      keysLeft: () => first.call('CLUSTER', 'GETKEYSINSLOT', slot, 100),
      keysAtTarget: () => second.call('CLUSTER', 'GETKEYSINSLOT', slot, 100),
      migrate: (...keys) =>
        first.call('MIGRATE', '127.0.0.1', second.port, '', 0, 5000, 'KEYS', ...keys),
      async finish() {
        for (const node of [second, first, third])
          await node.call('CLUSTER', 'SETSLOT', slot, 'NODE', second.id);
      },
    };
  }

  /** Moves it all the way, a key at a time. */
  async function moveSlotOf(key, between) {
    const { keysLeft, migrate, finish } = await startMove(key);
    for (let moved; ([moved] = await keysLeft()).length;) {
      await migrate(moved);
      await between();
    }
    await finish();
  }
  return {
    nodes,
    first,
    second,
    replica,
    startMove,
    moveSlotOf,
    stop: () => Promise.all(nodes.map((node) => node.stop())),
  };
}

/** A master, its replica and Sentinels, which know them as `main`, and know each other. */
export async function startSentinel(count = 1) {
  const master = withCall(await startRedis(...QUICK_SYNC));
  const replica = withCall(await startRedis('--replicaof', '127.0.0.1', master.port));
  await caughtUp(master, replica);
  const sentinels = await Promise.all(
    range(count).map(async () => {
      const sentinel = withCall(await startRedis('--sentinel'));
      const ask = (...words) => sentinel.call('SENTINEL', ...words);
      await ask('MONITOR', 'main', '127.0.0.1', master.port, 1);
      await ask('SET', 'main', 'down-after-milliseconds', 1500, 'failover-timeout', 5000);
      await until(async () => /master-link-status,ok/.test(await ask('REPLICAS', 'main')));
      await until(async () => (await ask('SENTINELS', 'main')).length === count - 1);
      return sentinel;
    }),
  );
  return {
    master,
    replica,
    sentinels,
    sentinel: sentinels[0],
    stop: () => Promise.all([master, replica, ...sentinels].map((server) => server.stop())),
  };
}

/** What `useLinks` gives, and traffic through many clients side by side. */
export function useTraffic() {
  const links = useLinks();
  const { sender, reader } = links;
  const connected = [];
  async function connect(client) {
    connected.push(client);
    await client.on('error', noop).connect();
    return client;
  }
  async function closeClients() {
    for (const client of connected.splice(0))
      await (client.destroy ?? client.disconnect).call(client);
  }
  afterEach(closeClients);

  /** For each client a stream of its own, with a sender, a reader and a member. */
  async function startTraffic(clients) {
    const streams = await Promise.all(
      Object.entries(clients).map(async ([name, client]) => {
        const where = { client, key: name };
        if (!client.duplicate) await connect(client);
        return {
          name,
          where,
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

  return { ...links, connect, closeClients, startTraffic };
}
