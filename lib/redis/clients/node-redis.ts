// The package `redis`.
import { noop } from '../../tools/values.js';
import {
  type Argument,
  type Attempt,
  discover,
  type Driver,
  type Send,
  SILENCE_MS,
  unservedSlot,
} from './driver.js';

interface Openable {
  _keyPrefix?: string | Buffer;
  duplicate(overrides?: object): this;
  on(name: string, listener: (error: unknown) => void): this;
  connect(): Promise<unknown>;
  /** Version 4 has only the second. */
  destroy?(): unknown;
  disconnect(): unknown;
}

interface NodeRedisClient extends Openable {
  options?: { socket?: object };
  sendCommand(command: Argument[], options: object): Promise<unknown>;
}

interface Shard {
  host: string;
  port: number;
}

interface NodeRedisCluster extends Openable {
  slots: ({ master: Shard } | undefined)[];
  masters: Shard[];
  replicas: Shard[];
  nodeClient(node: Shard): Promise<NodeRedisClient>;
}

interface ClusterOptions {
  rootNodes: object[];
  defaults?: { socket?: object };
  nodeAddressMap?: unknown;
}

interface Sentinel extends Openable {
  isOpen: boolean;
  _execute(
    isReadOnly: boolean,
    use: (master: NodeRedisClient) => NodeRedisClient,
  ): Promise<NodeRedisClient>;
}

const NODE_REDIS_OVERRIDES = {
  RESP: 2,
  legacyMode: false,
  disableOfflineQueue: true,
  maintNotifications: 'disabled',
  clientSideCache: undefined,
  pingInterval: undefined,
  commandOptions: { timeout: undefined },
};

const SENTINEL_OVERRIDES = {
  maxCommandRediscovers: 0,
  masterPoolSize: 1,
  replicaPoolSize: 0,
  scanInterval: 0,
  reserveClient: false,
  clientSideCache: undefined,
};

const BULK_STRING = '$'.charCodeAt(0);

const close = (own: Openable) => (own.destroy ? own.destroy() : own.disconnect());

/** Version 4 cannot time silence, so there a reply has a deadline, which doubles when it is missed. */
class Deadline {
  #milliseconds = SILENCE_MS;

  watch(reply: Promise<unknown>, { onLost }: Attempt): Promise<unknown> {
    const timer = setTimeout(() => {
      this.#milliseconds = Math.min(2 * this.#milliseconds, 64 * SILENCE_MS);
      onLost(new Error('Redis did not reply'));
    }, this.#milliseconds);
    return reply.finally(() => clearTimeout(timer));
  }
}

async function dialNodeRedis(
  client: NodeRedisClient,
  attempt: Attempt,
  deadline: Deadline,
): Promise<Send> {
  const { signal, onLost } = attempt;
  const socket = { ...client.options?.socket, reconnectStrategy: false, socketTimeout: SILENCE_MS };
  const own = client.duplicate({ ...NODE_REDIS_OVERRIDES, socket }).on('error', onLost);
  // Versions 4 and 5 leave a socket open if they are closed before it has connected.
  const hasSocket = new Promise((resolve) => own.on('connect', resolve));
  signal.addEventListener('abort', () => hasSocket.then(() => close(own)).catch(noop));
  await own.connect();
  const options = { typeMapping: { [BULK_STRING]: Buffer }, returnBuffers: true };
  return (command) => {
    const reply = own.sendCommand(command, options);
    return own.destroy ? reply : deadline.watch(reply, attempt);
  };
}

/** No version shows them, but each hands them to its constructor in `duplicate`. */
function optionsOf(cluster: NodeRedisCluster): ClusterOptions {
  const prototype = Object.create(Object.getPrototypeOf(cluster), {
    constructor: { value: Object },
  });
  return Object.setPrototypeOf(cluster.duplicate(), prototype).duplicate();
}

type Finder = (slot: number, attempt: Attempt) => NodeRedisClient | Promise<NodeRedisClient>;

function clusterFinder(cluster: NodeRedisCluster): Finder {
  const { rootNodes, defaults, nodeAddressMap } = optionsOf(cluster);
  // The nodes that the user named may all be gone by the time that we need one.
  let learnt: object[] | undefined;
  const addressesOf = ({ masters, replicas }: NodeRedisCluster) =>
    nodeAddressMap
      ? []
      : [...masters, ...replicas].map(({ host, port }) => ({ socket: { host, port } }));
  return (slot, attempt) => {
    const own = cluster.duplicate({
      rootNodes: [...rootNodes, ...(learnt ?? addressesOf(cluster))],
      defaults: { ...defaults, socket: { ...defaults?.socket, reconnectStrategy: false } },
      minimizeConnections: true,
      clientSideCache: undefined,
    });
    // One node's failure is none of the attempt's, but it says more than that all have failed.
    let nodeError: unknown;
    own.on('error', (error) => {
      nodeError = error;
    });
    async function findMaster() {
      await own.connect().catch((error) => Promise.reject(nodeError ?? error));
      learnt = addressesOf(own);
      const shard = own.slots[slot];
      return shard ? own.nodeClient(shard.master) : Promise.reject(unservedSlot(slot));
    }
    return discover(attempt, findMaster, () => close(own));
  };
}

function sentinelFinder(sentinel: Sentinel): Finder {
  const masterOf = (asked: Sentinel) => asked._execute(false, (master) => master);
  return (_, attempt) => {
    // Version 5 cannot copy this client, so the user's own has to find the master.
    if (!Object(sentinel).duplicate)
      return sentinel.isOpen
        ? masterOf(sentinel)
        : Promise.reject(new Error('A Sentinel client of redis 5 has to be connected'));
    const own = sentinel.duplicate(SENTINEL_OVERRIDES).on('error', noop);
    const findMaster = () => own.connect().then(() => masterOf(own));
    return discover(attempt, findMaster, () => close(own));
  };
}

function topologyOf(client: object): Driver['topology'] {
  if ('masters' in client) return 'cluster';
  return 'getSentinelNode' in client ? 'sentinel' : 'single';
}

export function nodeRedisDriver(client: object): Driver {
  const deadline = new Deadline();
  const topology = topologyOf(client);
  let find: Finder = () => client as NodeRedisClient;
  if (topology === 'cluster') find = clusterFinder(client as NodeRedisCluster);
  if (topology === 'sentinel') find = sentinelFinder(client as Sentinel);
  return {
    topology,
    prefix: String((client as Openable)._keyPrefix ?? ''),
    wasUnprefixed: () => topology === 'single',
    async dial(slot, attempt) {
      const master = await find(slot, attempt);
      attempt.signal.throwIfAborted();
      return dialNodeRedis(master, attempt, deadline);
    },
  };
}
