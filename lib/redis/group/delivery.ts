// One attempt at an entry: which of its events are done, and what the others failed with.
import type { Message } from '../../../types/bridge.js';
import { FORMAT } from '../../bridge/message.js';
import { describeFailure } from '../../tools/errors.js';
import type { Argument } from '../clients/driver.js';
import { readEntry } from '../entry.js';
import type { HandedOut, Unfinished } from './scripts.js';

export class Delivery {
  readonly id: string;
  readonly attempts: number;
  /** The indexes of the events that are not done. An entry that cannot be read counts as one event. */
  readonly left = new Set<number>();
  readonly failures = new Map<number, unknown>();
  /** How many of its events wait or run. */
  underWay = 0;
  /** Whether it has been sent to the dead letters, with or without a reply. */
  wasSentOff = false;
  readonly #fields: Buffer[];
  readonly #payloads: Buffer[] | undefined;
  readonly #entryError: unknown;
  readonly #decode: (payload: Buffer) => Message;

  constructor([id, fields, attempts, done]: HandedOut, decode: (payload: Buffer) => Message) {
    this.id = id.toString();
    this.attempts = attempts;
    this.#fields = fields;
    this.#decode = decode;
    try {
      this.#payloads = readEntry(this.id, fields).payloads;
    } catch (error) {
      this.#entryError = error;
    }
    const marks = done.toString();
    for (let index = 0; index < this.#size; index++) if (marks[index] !== '1') this.left.add(index);
  }

  get #size(): number {
    return this.#payloads?.length ?? 1;
  }

  /** It throws a bridge's error if there is none. */
  messageAt(index: number): Message {
    if (!this.#payloads) throw this.#entryError;
    return this.#decode(this.#payloads[index]);
  }

  /** Whether no further attempt is allowed, or could do better. */
  isHopeless(maxAttempts: number): boolean {
    if (!this.left.size) return false;
    if (this.attempts > maxAttempts) return true;
    const isMalformed = (index: number) =>
      Object(this.failures.get(index)).code === 'ERR_BRIDGE_MALFORMED';
    return this.attempts === maxAttempts
      ? this.failures.size === this.left.size
      : [...this.left].every(isMalformed);
  }

  /** An entry that was only handed back has used up no attempt. */
  toUnfinished(hasFailed: boolean): Unfinished {
    const marks = Array.from({ length: this.#size }, (_, index) => (this.left.has(index) ? 0 : 1));
    const attempts = hasFailed ? this.attempts : this.attempts - 1;
    return { id: this.id, done: marks.join(''), attempts, hasFailed };
  }

  /** The fields of a dead letter. */
  letterAt(index: number): Argument[] {
    const fields = this.#payloads
      ? ['emitpipe', `${FORMAT}`, '0', this.#payloads[index]]
      : this.#fields;
    return [...fields, 'source', this.id, 'error', this.reasonAt(index)];
  }

  reasonAt(index: number): string {
    if (!this.failures.has(index)) return 'no member lived to finish it';
    return describeFailure(this.failures.get(index));
  }
}
