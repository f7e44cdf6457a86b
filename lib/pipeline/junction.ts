// The workings of a stage: where it gets its input, and who gets what it publishes.
import { EventEmitter } from '../core/emitter.js';
import { isThenable } from '../core/rules.js';

/** What travels from stage to stage. */
export type Message =
  /** `unattended` holds after a promise, when there is no caller left for a throw to reach. */
  { values: unknown[]; unattended: boolean } | { error: unknown; handled: boolean };

/** Connects a junction to its source, and returns the way to disconnect. */
type Connect = (junction: Junction) => () => void;

/** The junction behind each stage. */
export const junctions = new WeakMap<object, Junction>();

let made = 0;

export class Junction {
  readonly #serial = made++;
  // A stage may have any number of followers, and none of them can stop the others.
  readonly #followers = new EventEmitter<{ message: [Message] }>({
    pipeline: false,
  }).setMaxListeners(0);
  /** Ends each wait for a stage that this one's function returned. */
  readonly #waits = new Set<() => void>();
  readonly #connect: Connect | undefined;
  readonly #source: Junction | undefined;
  #disconnect: (() => void) | undefined;
  #closed = false;

  constructor(connect?: Connect, source?: Junction) {
    this.#connect = connect;
    this.#source = source;
    this.#wake();
  }

  follow(follower: (message: Message) => void): () => void {
    this.#wake();
    this.#followers.on('message', follower);
    return () => this.#followers.off('message', follower);
  }

  publish(message: Message): void {
    if (!this.#closed) this.#followers.emit('message', message);
  }

  /** Calls `fn`, and publishes its result or what that next yields. */
  run(fn: () => unknown, unattended: boolean): unknown {
    const since = made;
    let result: unknown;
    try {
      result = fn();
    } catch (error) {
      if (!unattended) throw error;
      return this.#reject(error);
    }
    this.#deliver(result, since, unattended);
    return result;
  }

  close(): void {
    this.#closed = true;
    this.#sleep();
    for (const end of this.#waits) end();
  }

  #deliver(result: unknown, since: number, unattended: boolean): void {
    const returned = junctions.get(result as object);
    if (returned) {
      this.#awaitNext(returned, since);
    } else if (isThenable(result)) {
      Promise.resolve(result).then(
        (value) => this.#deliver(value, since, true),
        (error) => this.#reject(error),
      );
    } else {
      this.publish({ values: [result], unattended });
    }
  }

  #awaitNext(returned: Junction, since: number): void {
    const end = () => {
      if (!this.#waits.delete(end)) return false;
      unfollow();
      returned.#retire(since);
      return true;
    };
    const unfollow = returned.follow((message) => end() && this.publish(message));
    this.#waits.add(end);
    if (this.#closed) end();
  }

  #reject(error: unknown): void {
    const message = { error, handled: false };
    this.publish(message);
    if (!message.handled) void Promise.reject(error);
  }

  /** Disconnects a chain that was made just to be returned, so that such chains do not pile up. */
  #retire(since: number): void {
    if (this.#serial < since || this.#followers.listenerCount('message')) return;
    this.#sleep();
    if (this.#source) this.#source.#retire(since);
  }

  #wake(): void {
    if (!this.#closed) this.#disconnect ??= this.#connect?.(this);
  }

  #sleep(): void {
    this.#disconnect?.();
    this.#disconnect = undefined;
  }
}
