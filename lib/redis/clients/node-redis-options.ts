// The options of the package `redis`: how to get at the user's, and what our connections change in them.
import { whenAborted } from './attempts.js';
import { SILENCE_MS } from './driver.js';

interface CredentialsProvider {
  type: string;
  subscribe(listener: unknown): Promise<[credentials: unknown, subscription: { dispose(): void }]>;
  onReAuthenticationError(error: unknown): void;
}

export interface NodeRedisOptions {
  socket?: object;
  credentialsProvider?: CredentialsProvider;
}

const NODE_REDIS_OVERRIDES = {
  RESP: 2,
  legacyMode: false,
  disableOfflineQueue: true,
  pingInterval: undefined,
  commandOptions: { timeout: undefined },
  commandsQueueMaxLength: undefined,
  // With this, version 4 opens further connections.
  isolationPoolOptions: undefined,
  // These need RESP3.
  maintNotifications: 'disabled',
  clientSideCache: undefined,
  emitInvalidate: false,
};

/** No cluster or Sentinel client shows them, but each hands them to its constructor in `duplicate`. */
export function hiddenOptionsOf<Options>(client: { duplicate(): object }): Options {
  const prototype = Object.create(Object.getPrototypeOf(client), {
    constructor: { value: Object },
  });
  return Object.setPrototypeOf(client.duplicate(), prototype).duplicate();
}

export function withSocket(
  given: NodeRedisOptions | undefined,
  socket: object | undefined,
): NodeRedisOptions {
  return { ...given, socket: { ...given?.socket, ...socket } };
}

/** Version 5 ends a subscription only if its connection is still open when the client is closed. */
function endingWith(signal: AbortSignal, provider: CredentialsProvider): CredentialsProvider {
  return {
    type: provider.type,
    onReAuthenticationError: (error) => provider.onReAuthenticationError(error),
    async subscribe(listener) {
      const [credentials, subscription] = await provider.subscribe(listener);
      let isDisposed = false;
      function dispose(): void {
        if (isDisposed) return;
        isDisposed = true;
        subscription.dispose();
      }
      whenAborted(signal, dispose);
      return [credentials, { dispose }];
    },
  };
}

/** The user's options, for a connection that lasts no longer than the signal. */
export function ownNodeRedisOptions(
  given: NodeRedisOptions | undefined,
  signal: AbortSignal,
): NodeRedisOptions {
  const provider = given?.credentialsProvider;
  const isStreaming = provider?.type === 'streaming-credentials-provider';
  return {
    ...given,
    ...NODE_REDIS_OVERRIDES,
    credentialsProvider: isStreaming ? endingWith(signal, provider) : provider,
    // Closing a client does not reach a socket that is still connecting, but its signal does.
    socket: { ...given?.socket, reconnectStrategy: false, socketTimeout: SILENCE_MS, signal },
  };
}
