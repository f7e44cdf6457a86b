// One connection to one server, through the package `redis`.
import { noop, promiseTry } from '../../tools/values.js';
import { whenAborted } from './attempts.js';
import { type Argument, type Attempt, type Send, SILENCE_MS } from './driver.js';
import { type NodeRedisOptions, ownNodeRedisOptions } from './node-redis-options.js';

export interface Openable {
  _keyPrefix?: string | Buffer;
  duplicate(overrides?: object): this;
  on(name: string, listener: (error: unknown) => void): this;
  connect(): Promise<unknown>;
  /** Version 4 has only the second. */
  destroy?(): unknown;
  disconnect(): unknown;
}

export interface NodeRedisClient extends Openable {
  options?: NodeRedisOptions;
  sendCommand(command: Argument[], options: object): Promise<unknown>;
  subscribe(channel: string, listener: () => void): Promise<unknown>;
}

const BULK_STRING = '$'.charCodeAt(0);

function closeQuietly(own: Openable): void {
  promiseTry(() => (own.destroy ? own.destroy() : own.disconnect())).catch(noop);
}

/** Version 4 cannot time silence, so there a reply has a deadline, which doubles when it is missed. */
export class Deadline {
  #milliseconds = SILENCE_MS;

  watch(reply: Promise<unknown>, { onLost }: Attempt): Promise<unknown> {
    const timer = setTimeout(() => {
      this.#milliseconds = Math.min(2 * this.#milliseconds, 64 * SILENCE_MS);
      onLost(new Error('Redis did not reply'));
    }, this.#milliseconds);
    return reply.finally(() => clearTimeout(timer));
  }
}

/** Connects our copy of a cluster or Sentinel client, for as long as the signal lasts. */
export async function openCopy(own: Openable, signal: AbortSignal): Promise<void> {
  // What one server failed with says more than that all have failed.
  let serverError: Error | undefined;
  own.on('error', (error) => {
    if (typeof error === 'object') serverError ??= error as Error;
  });
  whenAborted(signal, () => closeQuietly(own));
  await own.connect().catch((error) => Promise.reject(serverError ?? error));
}

/** `model` lends only its class, which we cannot import. `options` are ours already. */
export async function openNodeRedis(
  model: NodeRedisClient,
  options: NodeRedisOptions,
  { signal, onLost }: Attempt,
): Promise<NodeRedisClient> {
  signal.throwIfAborted();
  const unset = Object.keys(model.options ?? {}).map((name) => [name, undefined]);
  const own = model.duplicate({ ...Object.fromEntries(unset), ...options }).on('error', onLost);
  whenAborted(signal, () => closeQuietly(own));
  await own.connect();
  return own;
}

export async function dialNodeRedis(
  model: NodeRedisClient,
  given: NodeRedisOptions | undefined,
  attempt: Attempt,
  deadline = new Deadline(),
): Promise<Send> {
  const own = await openNodeRedis(model, ownNodeRedisOptions(given, attempt.signal), attempt);
  const options = { typeMapping: { [BULK_STRING]: Buffer }, returnBuffers: true };
  return (command) => {
    const reply = own.sendCommand(command, options);
    return own.destroy ? reply : deadline.watch(reply, attempt);
  };
}
