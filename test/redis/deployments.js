// Real sets of servers on loopback.
import { freePort, startRedis } from '../../scripts/redis-server.js';
import { range } from '../support/helpers.js';
import { command, until } from './support.js';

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

  /** Moves a key's slot from the first master to the second, a key at a time. */
  async function moveSlotOf(key, between) {
    const slot = await first.call('CLUSTER', 'KEYSLOT', key);
    await second.call('CLUSTER', 'SETSLOT', slot, 'IMPORTING', first.id);
    await first.call('CLUSTER', 'SETSLOT', slot, 'MIGRATING', second.id);
    for (let moved; ([moved] = await first.call('CLUSTER', 'GETKEYSINSLOT', slot, 1)).length;) {
      await first.call('MIGRATE', '127.0.0.1', second.port, moved, 0, 5000);
      await between();
    }
    for (const node of [second, first, third])
      await node.call('CLUSTER', 'SETSLOT', slot, 'NODE', second.id);
  }
  return {
    first,
    second,
    replica,
    moveSlotOf,
    stop: () => Promise.all(nodes.map((node) => node.stop())),
  };
}

/** A master, its replica and a Sentinel, which knows them as `main`. */
export async function startSentinel() {
  const master = withCall(await startRedis(...QUICK_SYNC));
  const replica = withCall(await startRedis('--replicaof', '127.0.0.1', master.port));
  await caughtUp(master, replica);
  const sentinel = withCall(await startRedis('--sentinel'));
  await sentinel.call('SENTINEL', 'MONITOR', 'main', '127.0.0.1', master.port, 1);
  await sentinel.call(
    'SENTINEL',
    'SET',
    'main',
    'down-after-milliseconds',
    1500,
    'failover-timeout',
    5000,
  );
  await until(async () =>
    /master-link-status,ok/.test(await sentinel.call('SENTINEL', 'REPLICAS', 'main')),
  );
  return {
    master,
    replica,
    sentinel,
    stop: () => Promise.all([master, replica, sentinel].map((server) => server.stop())),
  };
}
