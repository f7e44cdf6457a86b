// The names of a stream and of the keys beside it. docs/formats.md describes what they hold.
import { show } from '../platform/inspect.js';
import { warn } from '../platform/warn.js';
import { invalidValue } from '../tools/errors.js';
import type { Driver, Send } from './clients/driver.js';
import { replyCodeOf } from './replies.js';
import { hashTagOf, slotOf } from './slots.js';

export interface StreamKeys {
  stream: string;
  /** A hash: the stream's epoch, which is new if Redis has forgotten it, and its last entry's ID. */
  record: string;
  /** Whether a new record is marked as no work of version 1.1, which ignored most clients' prefixes. */
  marksRecord: boolean;
}

export class Keyspace {
  readonly slot: number;
  /** What the keys beside the stream start with, after the prefix. On a cluster it has their hash tag. */
  readonly #stem: string;
  readonly #driver: Driver;
  readonly #key: string;
  #found: StreamKeys | undefined;

  constructor(driver: Driver, key: string) {
    const whole = driver.prefix + key;
    this.#driver = driver;
    this.#key = key;
    this.#stem = driver.topology === 'cluster' && !hashTagOf(whole) ? `{${whole}}` : key;
    this.slot = slotOf(whole);
    if (slotOf(driver.prefix + this.#stem) !== this.slot)
      throw invalidValue(
        'key',
        `must have a hash tag or no braces, on a cluster. Received ${show(whole)}`,
      );
  }

  /** As `redisStream` takes it: without the prefix. */
  deadLetterKeyOf(group: string): string {
    return `${this.#stem}:dead:${group}`;
  }

  async find(send: Send): Promise<StreamKeys> {
    const { prefix } = this.#driver;
    const isBare = !this.#found && !!prefix && (await this.#wasMadeBare(send));
    if (isBare && !this.#found) this.#warnOfBareStream();
    const start = isBare ? '' : prefix;
    this.#found ??= {
      stream: start + this.#key,
      record: `${start}${this.#stem}:emitpipe`,
      marksRecord: !isBare,
    };
    return this.#found;
  }

  async #wasMadeBare(send: Send): Promise<boolean> {
    if (!this.#driver.wasUnprefixed()) return false;
    const read = (start: string) =>
      send(['HMGET', `${start}${this.#key}:emitpipe`, 'epoch', 'marked']) as Promise<unknown[]>;
    const [, isInUse] = await read(this.#driver.prefix);
    if (isInUse) return false;
    // What lies outside the prefix may be forbidden, or someone else's.
    const [epoch, isMarked] = await read('').catch((error) =>
      /^(NOPERM|WRONGTYPE)$/.test(replyCodeOf(error) ?? '') ? [] : Promise.reject(error),
    );
    return !!epoch && !isMarked;
  }

  #warnOfBareStream(): void {
    const renames = [this.#key, `${this.#key}:emitpipe`].map(
      (key) => `RENAME ${JSON.stringify(key)} ${JSON.stringify(this.#driver.prefix + key)}`,
    );
    warn(
      `The stream ${show(this.#key)} stays in use without the client's keyPrefix, since emitpipe 1.1 made it there. To move it, stop all that use it, and run ${renames.join(' and ')}`,
      { name: 'Warning', code: 'EMITPIPE_UNPREFIXED_STREAM' },
    );
  }
}
