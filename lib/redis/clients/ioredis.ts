// ioredis, and its fork iovalkey.
import type { Socket } from 'node:net';
import {
  type Argument,
  type Attempt,
  discover,
  type Driver,
  type Send,
  SILENCE_MS,
  unservedSlot,
} from './driver.js';

interface IoredisClient {
  options: { keyPrefix?: string; sentinels?: unknown; host?: string; port?: number };
  stream: Socket;
  duplicate(overrides: object): IoredisClient;
  on(name: string, listener: (error: unknown) => void): this;
  connect(): Promise<unknown>;
  callBuffer(...command: Argument[]): Promise<unknown>;
  disconnect(): void;
}

interface IoredisCluster extends Omit<IoredisClient, 'duplicate'> {
  startupNodes: unknown[];
  /** The addresses that serve each slot, the master's first. */
  slots: (string[] | undefined)[];
  duplicate(startupNodes: unknown[], overrides: object): IoredisCluster;
  nodes(): IoredisClient[];
}

const IOREDIS_OVERRIDES = {
  protocol: 2,
  replyMapping: 'legacy',
  lazyConnect: true,
  retryStrategy: null,
  sentinelRetryStrategy: null,
  reconnectOnError: null,
  enableOfflineQueue: false,
  enableReadyCheck: false,
  enableAutoPipelining: false,
  autoResendUnfulfilledCommands: false,
  maintNotifications: 'disabled',
  // A blocking read would run into the user's limits.
  commandTimeout: undefined,
  socketTimeout: undefined,
  blockingTimeout: undefined,
  disconnectTimeout: 100,
};

const CLUSTER_OVERRIDES = {
  lazyConnect: true,
  clusterRetryStrategy: null,
  enableReadyCheck: false,
  shardedSubscribers: false,
};

async function dialIoredis(client: IoredisClient, { signal, onLost }: Attempt): Promise<Send> {
  // The versions differ in which commands they prefix, so our keys have the prefix already.
  const own = client.duplicate({ ...IOREDIS_OVERRIDES, keyPrefix: '' });
  own.on('error', onLost).on('end', () => onLost(new Error('The connection was closed')));
  signal.addEventListener('abort', () => own.disconnect());
  await own.connect();
  own.stream.setTimeout(SILENCE_MS, () => onLost(new Error('Redis did not reply')));
  return (command) => own.callBuffer(...command);
}

function skipsUpperCase(client: IoredisClient): boolean {
  const probe = Object.assign(client.duplicate(IOREDIS_OVERRIDES), {
    sendCommand: (made: unknown) => made,
  });
  return Object(probe.callBuffer('XLEN', 'key')).args[0] === 'key';
}

function clusterDial(cluster: IoredisCluster): Driver['dial'] {
  // The nodes that the user named may all be gone by the time that we need one.
  let learnt: object[] | undefined;
  const addressesOf = (known: IoredisCluster) =>
    known.nodes().map(({ options: { host, port } }) => ({ host, port }));
  return async (slot, attempt) => {
    const seeds = [...cluster.startupNodes, ...(learnt ?? addressesOf(cluster))];
    const own = cluster.duplicate(seeds, CLUSTER_OVERRIDES);
    own.on('error', (error) => attempt.onLost(Object(error).lastNodeError ?? error));
    async function findMaster() {
      await own.connect();
      learnt = addressesOf(own);
      const isMaster = ({ options }: IoredisClient) =>
        `${options.host}:${options.port}` === own.slots[slot]?.[0];
      return own.nodes().find(isMaster) ?? Promise.reject(unservedSlot(slot));
    }
    return dialIoredis(await discover(attempt, findMaster, () => own.disconnect()), attempt);
  };
}

export function ioredisDriver(given: object): Driver {
  const client = given as IoredisClient;
  const prefix = client.options.keyPrefix ?? '';
  if (Object(given).isCluster) {
    const dial = clusterDial(given as IoredisCluster);
    return { topology: 'cluster', prefix, wasUnprefixed: () => false, dial };
  }
  return {
    topology: client.options.sentinels ? 'sentinel' : 'single',
    prefix,
    wasUnprefixed: () => skipsUpperCase(client),
    dial: (_, attempt) => dialIoredis(client, attempt),
  };
}
