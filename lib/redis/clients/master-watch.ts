// Gives up connections to a master that Sentinel has replaced. That server may stay up, and confirm
// writes for many seconds, which it then throws away.
import { deferred } from '../../tools/deferred.js';
import { noop } from '../../tools/values.js';
import { type Address, addressName, mapAddress } from './addresses.js';
import { atMost, inTime, whenAborted, withAttempt } from './attempts.js';
import type { Attempt, Driver } from './driver.js';
import { type SentinelAccess, Sentinels } from './sentinels.js';

/** The Sentinel that leads a failover tells of the switch only when all replicas have followed. */
const FAILOVER_CHANNELS = ['+switch-master', '+promoted-slave'];
/** How often a Sentinel is asked unprompted. That also finds new Sentinels, and one that hangs. */
const QUESTION_MS = { subscribed: 1000, unsubscribed: 200 };
/** After this long with no reply, another Sentinel is looked for. */
const SENTINEL_PATIENCE_MS = 2000;
const LEAST_WATCH_MS = 1000;

export function replacedMaster(): Error {
  return new Error('Sentinel has named another master');
}

/** One for all of a link's connections. It runs while there are any. */
class MasterWatch {
  readonly #access: SentinelAccess;
  readonly #sentinels: Sentinels;
  /** The name of each attempt's master. */
  readonly #followers = new Map<Attempt, string>();
  #running = new AbortController();

  constructor(access: SentinelAccess, sentinels: Sentinels) {
    this.#access = access;
    this.#sentinels = sentinels;
  }

  add(attempt: Attempt, master: Address): void {
    const isFirst = !this.#followers.size;
    this.#followers.set(attempt, addressName(master));
    if (isFirst) {
      this.#running = new AbortController();
      void this.#keepWatching(this.#running.signal);
    }
    whenAborted(attempt.signal, () => {
      this.#followers.delete(attempt);
      if (!this.#followers.size) this.#running.abort();
    });
  }

  /** With no Sentinel in reach, the connections to the master stay as they are. */
  async #keepWatching(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const start = performance.now();
      await withAttempt(signal, (attempt) => this.#watch(attempt)).catch(noop);
      await this.#check(() => this.#sentinels.findMaster(signal)).catch(noop);
      const stopped = deferred();
      const cancel = whenAborted(signal, stopped.resolve);
      await atMost(Math.max(start + LEAST_WATCH_MS - performance.now(), 0), stopped.promise);
      cancel();
    }
  }

  /** A message only prompts the question, so one that is missed or forbidden costs no more than time. */
  async #watch(attempt: Attempt): Promise<void> {
    const [sentinel] = this.#sentinels.known;
    let prompt = deferred();
    let interval = QUESTION_MS.unsubscribed;
    const onMessage = () => prompt.resolve();
    whenAborted(attempt.signal, onMessage);
    const listen = async () => {
      const subscribe = await this.#access.dialSubscriber(sentinel, attempt);
      await Promise.any(FAILOVER_CHANNELS.map((channel) => subscribe(channel, onMessage)));
      interval = QUESTION_MS.subscribed;
    };
    listen().catch(noop);

    const dialing = this.#access.dialSentinel(sentinel, attempt);
    const send = await inTime(SENTINEL_PATIENCE_MS, attempt, dialing);
    while (!attempt.signal.aborted) {
      prompt = deferred();
      await this.#check(() => inTime(SENTINEL_PATIENCE_MS, attempt, this.#sentinels.ask(send)));
      await atMost(interval, prompt.promise);
    }
  }

  async #check(findMaster: () => Promise<Address>): Promise<void> {
    // One that is added meanwhile may have had a later answer than this.
    const followers = [...this.#followers];
    const current = addressName(await findMaster());
    for (const [attempt, master] of followers) {
      if (master !== current && !attempt.signal.aborted) attempt.onLost(replacedMaster());
    }
  }
}

export function sentinelDial(access: SentinelAccess): Driver['dial'] {
  const sentinels = new Sentinels(access);
  const watch = new MasterWatch(access, sentinels);
  return async (_, attempt) => {
    const master = await sentinels.findMaster(attempt.signal);
    const send = await access.dialMaster(mapAddress(access.addressMap, master), attempt);
    watch.add(attempt, master);
    return send;
  };
}
