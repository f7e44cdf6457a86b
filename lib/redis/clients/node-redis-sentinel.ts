// The Sentinels and the master of a client of the package `redis`.
import { type Address, type AddressMap, addressName, mapAddress } from './addresses.js';
import { whenAborted, withAttempt } from './attempts.js';
import type { Attempt, Driver } from './driver.js';
import { replacedMaster, sentinelDial } from './master-watch.js';
import {
  dialNodeRedis,
  type NodeRedisClient,
  type Openable,
  openCopy,
  openNodeRedis,
} from './node-redis-connection.js';
import {
  hiddenOptionsOf,
  type NodeRedisOptions,
  ownNodeRedisOptions,
  withSocket,
} from './node-redis-options.js';
import type { SentinelAccess } from './sentinels.js';

export interface NodeRedisSentinel extends Openable {
  isOpen: boolean;
  isReady: boolean;
  getSentinelNode(): Address | undefined;
  getMasterNode(): Address | undefined;
  _execute(
    isReadOnly: boolean,
    use: (master: NodeRedisClient) => NodeRedisClient,
  ): Promise<NodeRedisClient>;
}

interface SentinelOptions {
  name: string;
  sentinelRootNodes: Address[];
  sentinelClientOptions?: NodeRedisOptions;
  nodeClientOptions?: NodeRedisOptions;
  nodeAddressMap?: AddressMap;
}

const SENTINEL_OVERRIDES = {
  RESP: 2,
  maxCommandRediscovers: 0,
  masterPoolSize: 1,
  replicaPoolSize: 0,
  scanInterval: 0,
  reserveClient: false,
  clientSideCache: undefined,
};

/** How often the user's client is looked at. That sends nothing. */
const GLANCE_MS = 100;

const masterClientOf = (client: NodeRedisSentinel) => client._execute(false, (master) => master);

function nodeRedisSentinelAccess(client: NodeRedisSentinel): SentinelAccess {
  const options = hiddenOptionsOf<SentinelOptions>(client);
  const { sentinelClientOptions, nodeClientOptions, nodeAddressMap } = options;
  let model: NodeRedisClient | undefined;

  /** Only a connected Sentinel client gives us a plain one, with which to make the others. */
  async function findModel(sentinel: Address, { signal }: Attempt): Promise<NodeRedisClient> {
    const own = client.duplicate({
      ...SENTINEL_OVERRIDES,
      sentinelRootNodes: [sentinel],
      sentinelClientOptions: ownNodeRedisOptions(sentinelClientOptions, signal),
      nodeClientOptions: ownNodeRedisOptions(nodeClientOptions, signal),
      // The Sentinel's address must not be mapped a second time.
      nodeAddressMap(name: string) {
        if (name === addressName(sentinel)) return sentinel;
        return typeof nodeAddressMap === 'function' ? nodeAddressMap(name) : nodeAddressMap?.[name];
      },
    });
    await openCopy(own, signal);
    signal.throwIfAborted();
    return masterClientOf(own);
  }

  return {
    name: options.name,
    addressMap: nodeAddressMap,
    learns: true,
    knownToClient() {
      const configured = options.sentinelRootNodes.map((node) => mapAddress(nodeAddressMap, node));
      const inUse = client.getSentinelNode();
      return inUse ? [...configured, inUse] : configured;
    },
    async dialSentinel(sentinel, attempt) {
      model ??= await withAttempt(attempt.signal, (own) => findModel(sentinel, own));
      return dialNodeRedis(model, withSocket(sentinelClientOptions, sentinel), attempt);
    },
    async dialSubscriber(sentinel, attempt) {
      const usual = ownNodeRedisOptions(sentinelClientOptions, attempt.signal);
      const patient = withSocket(usual, { ...sentinel, socketTimeout: undefined });
      const own = await openNodeRedis(model!, patient, attempt);
      return (channel, onMessage) => own.subscribe(channel, onMessage);
    },
    dialMaster: (master, attempt) =>
      dialNodeRedis(model!, withSocket(nodeClientOptions, master), attempt),
  };
}

/**
 * Version 5 can neither copy this client nor show its options, so the user's own has to find the
 * master. It gets no listener of ours: removing its only one would cut it off from all later ones.
 */
function dialAfterClient(client: NodeRedisSentinel): Driver['dial'] {
  const notConnected = () => new Error('A Sentinel client of redis 5 has to be connected');
  return async (_, attempt) => {
    if (!client.isOpen) throw notConnected();
    const master = await masterClientOf(client).catch((error) =>
      Promise.reject(client.isReady ? error : notConnected()),
    );
    const send = await dialNodeRedis(master, master.options, attempt);
    const name = addressName(master.options!.socket as Address);
    function isReplaced(): boolean {
      const current = client.getMasterNode();
      return !!current && addressName(current) !== name;
    }
    const timer = setInterval(() => {
      if (isReplaced()) attempt.onLost(replacedMaster());
    }, GLANCE_MS);
    whenAborted(attempt.signal, () => clearInterval(timer));
    return (command) => (isReplaced() ? Promise.reject(replacedMaster()) : send(command));
  };
}

export function nodeRedisSentinelDial(client: NodeRedisSentinel): Driver['dial'] {
  if (!Object(client).duplicate) return dialAfterClient(client);
  return sentinelDial(nodeRedisSentinelAccess(client));
}
