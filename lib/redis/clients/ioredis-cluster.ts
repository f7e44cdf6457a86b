// Finds a slot's master for a cluster client of ioredis. A copy of that client cannot do it: one name
// that does not resolve fails all its seeds, and it leaves a connection open when it is closed early.
import {
  type Address,
  type AddressMap,
  addressName,
  distinctAddresses,
  fromRandomStart,
  mapAddress,
} from './addresses.js';
import { dialFollowingAsks, type DialNode } from './asking.js';
import { firstAnswer, withAttempt } from './attempts.js';
import { type Attempt, type Driver, type Send, unservedSlot } from './driver.js';
import { dialIoredis, type IoredisClient } from './ioredis-connection.js';

export interface IoredisCluster {
  options: { natMap?: AddressMap };
  startupNodes: unknown[];
  connectionPool: { specifiedOptions?: Record<string, object>; findOrCreate(node: object): void };
  duplicate(startupNodes: unknown[], overrides: object): IoredisCluster;
  resolveStartupNodeHostnames(): Promise<Address[]>;
  nodes(): IoredisClient[];
}

/** The master comes first. A node leaves out the host of one that is reached as it is itself. */
type SlotRange = [from: number, to: number, ...nodes: [host: Buffer | null, port: number][]];

/** Copies with these open nothing. */
const IDLE_CLUSTER = { lazyConnect: true, shardedSubscribers: false };

class IoredisNodes {
  readonly #cluster: IoredisCluster;
  /** What the user gave for single nodes, such as a password. It outlasts a node's name in DNS. */
  readonly #settings = new Map<string, object>();
  /** The nodes that the user named may all be gone by the time that we need one. */
  #learnt: Address[] = [];

  constructor(cluster: IoredisCluster) {
    this.#cluster = cluster;
  }

  /** The master's address as it is announced. */
  async findMaster(slot: number, signal: AbortSignal): Promise<Address> {
    const inUse = this.#cluster.nodes().map(({ options: { host, port } }) => ({ host, port }));
    const configured = await withAttempt(signal, () => this.#resolveConfigured());
    const resolved = configured.flatMap((seed) => (seed.status === 'fulfilled' ? seed.value : []));
    for (const node of resolved) this.#settings.set(addressName(node), node);
    const seeds = distinctAddresses([...resolved, ...this.#learnt, ...inUse]);
    if (!seeds.length && configured.length) throw (configured[0] as PromiseRejectedResult).reason;
    return firstAnswer(fromRandomStart(seeds), signal, async (seed, attempt) => {
      const [node] = resolved.includes(seed)
        ? [seed]
        : await this.#resolve(seed, { useSRVRecords: false });
      return this.#askForMaster(node, slot, attempt);
    });
  }

  dial: DialNode = (node, attempt) =>
    this.#connect(mapAddress(this.#cluster.options.natMap, node), attempt);

  #resolveConfigured(): Promise<PromiseSettledResult<Address[]>[]> {
    return Promise.allSettled(this.#cluster.startupNodes.map((seed) => this.#resolve(seed)));
  }

  /** As the client does it, with the user's `dnsLookup`. A seed may also be a URL or a port. */
  #resolve(seed: unknown, overrides?: object): Promise<Address[]> {
    const copy = this.#cluster.duplicate([seed], { ...IDLE_CLUSTER, ...overrides });
    return copy.resolveStartupNodeHostnames();
  }

  async #askForMaster(seed: Address, slot: number, attempt: Attempt): Promise<Address> {
    const send = await this.#connect(seed, attempt);
    const ranges = (await send(['CLUSTER', 'SLOTS'])) as SlotRange[];
    const nodesOf = ([, , ...nodes]: SlotRange): Address[] =>
      nodes.map(([host, port]) => ({ host: host?.toString() || seed.host, port }));
    const served = ranges.find(([from, to]) => from <= slot && slot <= to);
    if (!served) throw unservedSlot(slot);
    const announced = distinctAddresses(ranges.flatMap(nodesOf));
    this.#learnt = announced.map((node) => mapAddress(this.#cluster.options.natMap, node));
    return nodesOf(served)[0];
  }

  #connect(node: Address, attempt: Attempt): Promise<Send> {
    const name = addressName(node);
    // The user's client may have resolved a name that was gone before we could.
    const given = this.#settings.get(name) ?? this.#cluster.connectionPool.specifiedOptions?.[name];
    const copy = this.#cluster.duplicate([], IDLE_CLUSTER);
    copy.connectionPool.findOrCreate({ ...node, ...given, lazyConnect: true });
    return dialIoredis(copy.nodes()[0], {}, attempt);
  }
}

export function ioredisClusterDial(cluster: IoredisCluster): Driver['dial'] {
  const nodes = new IoredisNodes(cluster);
  return async (slot, attempt) =>
    dialFollowingAsks(await nodes.findMaster(slot, attempt.signal), nodes.dial, attempt);
}
