// ioredis, and its fork iovalkey.
import type { Driver } from './driver.js';
import { type IoredisCluster, ioredisClusterDial } from './ioredis-cluster.js';
import { dialIoredis, IOREDIS_OVERRIDES, type IoredisClient } from './ioredis-connection.js';
import { ioredisSentinelAccess } from './ioredis-sentinel.js';
import { sentinelDial } from './master-watch.js';

function skipsUpperCase(client: IoredisClient): boolean {
  const probe = Object.assign(client.duplicate(IOREDIS_OVERRIDES), {
    sendCommand: (made: unknown) => made,
  });
  return Object(probe.callBuffer('XLEN', 'key')).args[0] === 'key';
}

export function ioredisDriver(given: object): Driver {
  const client = given as IoredisClient;
  const { keyPrefix, sentinels, Connector, role } = client.options;
  const prefix = keyPrefix ?? '';
  if (Object(given).isCluster) {
    const dial = ioredisClusterDial(given as IoredisCluster);
    return { topology: 'cluster', prefix, wasUnprefixed: () => false, dial };
  }
  return {
    topology: sentinels ? 'sentinel' : 'single',
    prefix,
    wasUnprefixed: () => skipsUpperCase(client),
    // A reader may be meant for a replica, and only a connector of the user's knows where that leads.
    dial:
      sentinels && !Connector && role !== 'slave'
        ? sentinelDial(ioredisSentinelAccess(client))
        : (_, attempt) => dialIoredis(client, {}, attempt),
  };
}
