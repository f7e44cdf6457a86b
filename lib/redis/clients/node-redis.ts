// The package `redis`.
import type { Driver } from './driver.js';
import { type NodeRedisCluster, nodeRedisClusterDial } from './node-redis-cluster.js';
import {
  Deadline,
  dialNodeRedis,
  type NodeRedisClient,
  type Openable,
} from './node-redis-connection.js';
import { type NodeRedisSentinel, nodeRedisSentinelDial } from './node-redis-sentinel.js';

function topologyOf(client: object): Driver['topology'] {
  if ('masters' in client) return 'cluster';
  return 'getSentinelNode' in client ? 'sentinel' : 'single';
}

function dialOf(client: object, topology: Driver['topology']): Driver['dial'] {
  if (topology === 'cluster') return nodeRedisClusterDial(client as NodeRedisCluster);
  if (topology === 'sentinel') return nodeRedisSentinelDial(client as NodeRedisSentinel);
  const single = client as NodeRedisClient;
  const deadline = new Deadline();
  return (_, attempt) => dialNodeRedis(single, single.options, attempt, deadline);
}

export function nodeRedisDriver(client: object): Driver {
  const topology = topologyOf(client);
  return {
    topology,
    prefix: String((client as Openable)._keyPrefix ?? ''),
    wasUnprefixed: () => topology === 'single',
    dial: dialOf(client, topology),
  };
}
