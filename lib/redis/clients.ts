// Connections of our own, made from the user's client. Both packages would reconnect, queue commands
// and (ioredis) send them again by themselves. That is turned off, so that we know what was sent.
import { invalidType } from '../tools/errors.js';

export type Argument = string | Uint8Array;

/** One connection, which is never reopened. Bulk replies are Buffers, in RESP2's shapes. */
export interface RawConnection {
  connect(): Promise<unknown>;
  send(command: Argument[]): Promise<unknown>;
  destroy(): void;
}

/** `onLost` is told of an error or an end. */
export type Dial = (onLost: (error: unknown) => void) => RawConnection;

interface Client {
  options: { socket?: object };
  duplicate(overrides: object): this;
  on(name: string, listener: (error: unknown) => void): this;
  connect(): Promise<unknown>;
}

interface Ioredis extends Client {
  callBuffer(...command: Argument[]): Promise<unknown>;
  disconnect(): void;
}

interface NodeRedis extends Client {
  isOpen: boolean;
  sendCommand(command: Argument[], options: object): Promise<unknown>;
  destroy(): void;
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

const dialIoredis =
  (client: Ioredis): Dial =>
  (onLost) => {
    const own = client.duplicate(IOREDIS_OVERRIDES);
    own.on('error', onLost).on('end', () => onLost(new Error('The connection was closed')));
    return {
      connect: () => own.connect(),
      send: (command) => own.callBuffer(...command),
      destroy: () => own.disconnect(),
    };
  };

const BULK_STRING = '$'.charCodeAt(0);

const dialNodeRedis =
  (client: NodeRedis): Dial =>
  (onLost) => {
    const own = client.duplicate({
      RESP: 2,
      socket: { ...client.options.socket, reconnectStrategy: false, socketTimeout: undefined },
      disableOfflineQueue: true,
      maintNotifications: 'disabled',
      clientSideCache: undefined,
      pingInterval: undefined,
      commandOptions: { timeout: undefined },
    });
    own.on('error', onLost);
    const options = { typeMapping: { [BULK_STRING]: Buffer } };
    return {
      connect: () => own.connect(),
      send: (command) => own.sendCommand(command, options),
      destroy: () => void (own.isOpen && own.destroy()),
    };
  };

export function dialFor(client: unknown): Dial {
  const { duplicate, callBuffer, sendCommand, isCluster, masters, getSentinelNode } =
    Object(client);
  if (duplicate && !isCluster && !masters && !getSentinelNode) {
    if (callBuffer) return dialIoredis(client as Ioredis);
    if (sendCommand) return dialNodeRedis(client as NodeRedis);
  }
  throw invalidType(
    'client',
    "a client of redis or ioredis for one server, not a cluster's",
    client,
  );
}
