// Finds a slot's master for a cluster client of the package `redis`.
import {
  type Address,
  type AddressMap,
  distinctAddresses,
  fromRandomStart,
  mapAddress,
} from './addresses.js';
import { dialFollowingAsks, type DialNode } from './asking.js';
import { firstAnswer } from './attempts.js';
import { type Attempt, type Driver, unservedSlot } from './driver.js';
import {
  Deadline,
  dialNodeRedis,
  type NodeRedisClient,
  type Openable,
  openCopy,
} from './node-redis-connection.js';
import {
  hiddenOptionsOf,
  type NodeRedisOptions,
  ownNodeRedisOptions,
  withSocket,
} from './node-redis-options.js';

export interface NodeRedisCluster extends Openable {
  slots: ({ master: Address } | undefined)[];
  masters: Address[];
  replicas: Address[];
  nodeClient(node: Address): Promise<NodeRedisClient>;
}

interface ClusterOptions {
  rootNodes: NodeRedisOptions[];
  defaults?: NodeRedisOptions;
  nodeAddressMap?: AddressMap;
}

const CLUSTER_OVERRIDES = {
  RESP: 2,
  minimizeConnections: true,
  // Without it, the client does not list them.
  useReplicas: true,
  clientSideCache: undefined,
};

const nodesKnownTo = ({ masters, replicas }: NodeRedisCluster): Address[] =>
  [...masters, ...replicas].map(({ host, port }) => ({ host, port }));

export function nodeRedisClusterDial(cluster: NodeRedisCluster): Driver['dial'] {
  const { rootNodes, defaults, nodeAddressMap } = hiddenOptionsOf<ClusterOptions>(cluster);
  const deadline = new Deadline();
  // The nodes that the user named may all be gone by the time that we need one.
  let learnt: Address[] = [];
  let model: NodeRedisClient | undefined;
  const optionsFor = (node: Address) => withSocket(defaults, mapAddress(nodeAddressMap, node));
  const dialNode: DialNode = (node, attempt) =>
    dialNodeRedis(model!, optionsFor(node), attempt, deadline);

  function seeds(): NodeRedisOptions[] {
    const configured = rootNodes.map((root) =>
      withSocket({ ...defaults, ...root }, { ...defaults?.socket, ...root.socket }),
    );
    const announced = distinctAddresses([...learnt, ...nodesKnownTo(cluster)]);
    return [...configured, ...announced.map(optionsFor)];
  }

  async function askForMaster(
    seed: NodeRedisOptions,
    slot: number,
    { signal }: Attempt,
  ): Promise<Address> {
    // The seed is added late, since the package builds a class anew whenever these options differ.
    const roots: NodeRedisOptions[] = [];
    const own = cluster.duplicate({
      ...CLUSTER_OVERRIDES,
      rootNodes: roots,
      defaults: ownNodeRedisOptions(defaults, signal),
    });
    roots.push(ownNodeRedisOptions(seed, signal));
    await openCopy(own, signal);
    signal.throwIfAborted();
    const master = own.slots[slot]?.master;
    if (!master) throw unservedSlot(slot);
    learnt = nodesKnownTo(own);
    model ??= await own.nodeClient(master);
    return { host: master.host, port: master.port };
  }

  return async (slot, attempt) => {
    const ask = (seed: NodeRedisOptions, own: Attempt) => askForMaster(seed, slot, own);
    const master = await firstAnswer(fromRandomStart(seeds()), attempt.signal, ask);
    return dialFollowingAsks(master, dialNode, attempt);
  };
}
