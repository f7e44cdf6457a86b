// One attempt at an entry: which of its events are done, and what becomes of the others.
import type { Message } from '../../../types/bridge.js';
import { FORMAT } from '../../bridge/message.js';
import type { Argument } from '../clients/driver.js';
import { readEntry } from '../entry.js';
import { notesOn } from './letter.js';
import type { Unfinished } from './scripts/poll.js';

export interface Handout {
  id: string;
  fields: Buffer[];
  /** The ID that its events had in the main stream. */
  source: string;
  attempt: number;
  /** A `1` for each of its events that is done. */
  done: string;
  /** Whether it may be what ended a member's process. */
  isSuspect: boolean;
  /** Whether a member saw the attempt before this one fail. */
  hasFailed: boolean;
  /** Whether it is a dead letter that was given back. */
  isGivenBack: boolean;
}

export interface Failure {
  error: unknown;
  /** What `retryDelay` has said. */
  delay?: number | false | undefined;
}

// These have no stack, which could only point into the link.
const NO_SURVIVOR = { message: 'no member lived to finish it' };
const ERROR_NOT_KEPT = { message: 'it has no attempt left, and its last error was not kept' };

export function isMalformed(error: unknown): boolean {
  return Object(error).code === 'ERR_BRIDGE_MALFORMED';
}

export class Delivery {
  readonly handout: Handout;
  /** The indexes of the events that are not done. An entry that cannot be read counts as one event. */
  readonly left = new Set<number>();
  /** Those that this attempt is for. A suspect's events go one at a time. */
  readonly inTurn: number[];
  /** Whether its attempts were used up before this one, so that no listener gets it. */
  readonly isSpent: boolean;
  readonly failures = new Map<number, Failure>();
  /** How many of its events wait or run. */
  underWay = 0;
  /** Whether it has been sent to the dead letters, with or without a reply. */
  wasSentOff = false;
  readonly #maxAttempts: number;
  readonly #payloads: Buffer[] | undefined;
  readonly #entryError: unknown;
  readonly #decode: (payload: Buffer) => Message;

  constructor(handout: Handout, maxAttempts: number, decode: (payload: Buffer) => Message) {
    const { id, fields, attempt, done, isSuspect } = handout;
    this.handout = handout;
    this.isSpent = attempt > maxAttempts;
    this.#maxAttempts = maxAttempts;
    this.#decode = decode;
    try {
      this.#payloads = readEntry(id, fields).payloads;
    } catch (error) {
      this.#entryError = error;
    }
    for (let index = 0; index < this.#size; index++) if (done[index] !== '1') this.left.add(index);
    this.inTurn = [...this.left].slice(0, isSuspect ? 1 : undefined);
  }

  get #size(): number {
    return this.#payloads?.length ?? 1;
  }

  get isLastAttempt(): boolean {
    return this.handout.attempt >= this.#maxAttempts;
  }

  /** It throws a bridge's error if there is none. */
  messageAt(index: number): Message {
    if (!this.#payloads) throw this.#entryError;
    return this.#decode(this.#payloads[index]);
  }

  /** Notes that an event is done, or is a dead letter. */
  finish(index: number): void {
    this.left.delete(index);
    this.failures.delete(index);
  }

  /** The events for which no further attempt is allowed, or could do better. */
  get hopeless(): number[] {
    if (this.isSpent) return this.inTurn.filter((index) => this.left.has(index));
    const failed = [...this.failures.keys()];
    const isRefused = (index: number) => this.failures.get(index)!.delay === false;
    const isUseless = (index: number) => isRefused(index) || isMalformed(this.errorAt(index));
    return this.isLastAttempt || failed.every(isUseless) ? failed : failed.filter(isRefused);
  }

  /** A `1` for each event that is done, or is among `finishing`. */
  marks(finishing: number[] = []): string {
    const isDone = (index: number) => !this.left.has(index) || finishing.includes(index);
    return Array.from({ length: this.#size }, (_, index) => (isDone(index) ? 1 : 0)).join('');
  }

  /** Is asked once the dead letters have had what they would take. */
  toUnfinished(): Unfinished {
    const { id, attempt, isSuspect } = this.handout;
    const done = this.marks();
    const counted = this.isSpent ? attempt - 1 : attempt;
    if (this.failures.size || this.hopeless.length)
      return { id, done, attempts: counted, hasFailed: true, delay: this.#delay };
    // Events that were only handed back have used up no attempt.
    const attempts = Math.min(attempt, this.#maxAttempts) - 1;
    return { id, done, attempts, hasFailed: false, isSuspect };
  }

  /** Its events are tried together, and none too early. */
  get #delay(): number | undefined {
    const delays = [...this.failures.values()].map(({ delay }) => delay);
    const given = delays.filter((delay) => typeof delay === 'number');
    return given.length ? Math.max(...given) : undefined;
  }

  errorAt(index: number): unknown {
    const failure = this.failures.get(index);
    if (failure) return failure.error;
    return this.handout.hasFailed ? ERROR_NOT_KEPT : NO_SURVIVOR;
  }

  /** The fields of a dead letter. */
  letterAt(index: number): Argument[] {
    const { fields, source, attempt } = this.handout;
    const content = this.#payloads ? ['emitpipe', `${FORMAT}`, '0', this.#payloads[index]] : fields;
    return [
      ...content,
      ...notesOn(source, this.errorAt(index), this.isSpent ? attempt - 1 : attempt),
    ];
  }
}
