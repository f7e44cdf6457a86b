// The Sentinels and the master of an ioredis client, each reached as a plain server.
import type { Address } from './addresses.js';
import { dialIoredis, type IoredisClient, openIoredis } from './ioredis-connection.js';
import type { SentinelAccess } from './sentinels.js';

const AS_PLAIN_SERVER = { sentinels: null, path: undefined };

const withSentinelDefaults = (given: Partial<Address>): Address => ({
  ...given,
  host: given.host || 'localhost',
  port: given.port || 26_379,
});

export function ioredisSentinelAccess(client: IoredisClient): SentinelAccess {
  const { options } = client;
  const sentinelSettings = ({ host, port, family }: Address & { family?: number }) => ({
    ...AS_PLAIN_SERVER,
    host,
    port,
    family: family || options.family,
    username: options.sentinelUsername || null,
    password: options.sentinelPassword || null,
    tls: options.sentinelTLS,
    db: 0,
  });
  // In this mode the client goes by neither `family` nor, unless it is told to, `tls`.
  const masterSettings = (master: Address) => ({
    ...AS_PLAIN_SERVER,
    family: 0,
    ...master,
    tls:
      options.enableTLSForSentinelMode && options.tls ? { ...master, ...options.tls } : undefined,
  });
  return {
    name: options.name,
    addressMap: options.natMap,
    learns: !!options.updateSentinels,
    knownToClient() {
      const learnt = client.connector?.sentinelIterator?.sentinels ?? [];
      return [...options.sentinels!, ...learnt].map(withSentinelDefaults);
    },
    dialSentinel: (sentinel, attempt) => dialIoredis(client, sentinelSettings(sentinel), attempt),
    async dialSubscriber(sentinel, attempt) {
      const own = await openIoredis(client, sentinelSettings(sentinel), attempt);
      return (channel, onMessage) => own.on('message', onMessage).subscribe(channel);
    },
    dialMaster: (master, attempt) => dialIoredis(client, masterSettings(master), attempt),
  };
}
