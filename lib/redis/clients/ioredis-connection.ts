// One connection to one server, through ioredis or iovalkey.
import type { Socket } from 'node:net';
import type { Address, AddressMap } from './addresses.js';
import { whenAborted } from './attempts.js';
import { type Argument, type Attempt, type Send, SILENCE_MS } from './driver.js';

export interface IoredisOptions extends Address {
  keyPrefix?: string;
  username?: unknown;
  password?: unknown;
  tls?: object;
  family?: number;
  natMap?: AddressMap;
  Connector?: unknown;
  name: string;
  role?: 'master' | 'slave';
  sentinels?: Partial<Address>[];
  sentinelUsername?: unknown;
  sentinelPassword?: unknown;
  sentinelTLS?: object;
  enableTLSForSentinelMode?: boolean;
  updateSentinels?: boolean;
}

export interface IoredisClient {
  options: IoredisOptions;
  status: string;
  stream: Socket;
  connector?: { sentinelIterator?: { sentinels?: Partial<Address>[] } };
  duplicate(overrides: object): IoredisClient;
  on(name: string, listener: (value: unknown) => void): this;
  connect(): Promise<unknown>;
  callBuffer(...command: Argument[]): Promise<unknown>;
  subscribe(channel: string): Promise<unknown>;
  disconnect(): void;
}

export const IOREDIS_OVERRIDES = {
  protocol: 2,
  replyMapping: 'legacy',
  stringNumbers: false,
  lazyConnect: true,
  retryStrategy: null,
  sentinelRetryStrategy: null,
  reconnectOnError: null,
  enableOfflineQueue: false,
  enableReadyCheck: false,
  enableAutoPipelining: false,
  autoResendUnfulfilledCommands: false,
  maintNotifications: 'disabled',
  // These are commands that the client sends as it connects.
  monitor: false,
  himportFieldsets: undefined,
  // A blocking read would run into the user's limits.
  commandTimeout: undefined,
  socketTimeout: undefined,
  blockingTimeout: undefined,
  disconnectTimeout: 100,
};

/** A connected copy of the client, with `settings` in place of its own. */
export async function openIoredis(
  client: IoredisClient,
  settings: object,
  { signal, onLost }: Attempt,
): Promise<IoredisClient> {
  signal.throwIfAborted();
  // The versions differ in which commands they prefix, so our keys have the prefix already.
  const own = client.duplicate({ ...settings, ...IOREDIS_OVERRIDES, keyPrefix: '' });
  own.on('error', onLost).on('end', () => onLost(new Error('The connection was closed')));
  whenAborted(signal, () => {
    // It would start a timer, to wait for a socket that has closed already.
    if (own.status !== 'end') own.disconnect();
  });
  await own.connect();
  return own;
}

export async function dialIoredis(
  client: IoredisClient,
  settings: object,
  attempt: Attempt,
): Promise<Send> {
  const own = await openIoredis(client, settings, attempt);
  own.stream.setTimeout(SILENCE_MS, () => attempt.onLost(new Error('Redis did not reply')));
  return (command) => own.callBuffer(...command);
}
