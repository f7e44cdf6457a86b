import type { Message, Transport } from './bridge.js';
import type { Derivable, IsMerged, Merged } from './derived.js';
import type { AnyEvents, AnyListener } from './events.js';
import type { Choose, IsGeneric } from './while-generic.js';

/** A client, as `Parameters` shows it. */
export type RedisClient = Merged<'duplicate' | 'getSentinelNode'>;

/** A client of `redis`, `ioredis` or `iovalkey`: for one server, a cluster or Sentinel. */
export type ClientParameter<Call> = Derivable<
  Call,
  { duplicate: AnyListener } | { getSentinelNode: AnyListener } | (RedisClient & IsMerged),
  RedisClient
>;

/** Turns each message into bytes or text, and back. */
export interface Codec {
  serialize(message: Message): Uint8Array | string;
  /** Gets a Buffer. */
  deserialize(bytes: AnyEvents): unknown;
}

/** The options of `redisStream`. */
export interface RedisStreamOptions {
  /**
   * For a sender: roughly how many entries Redis keeps.
   * @default 10,000, and all that a group has not finished, up to 1,000,000
   */
  maxLength?: number | undefined;
  /**
   * How many events may wait to be sent during an outage.
   * @default 100_000
   */
  maxPending?: number | undefined;
  /**
   * A saved `position`, or an entry's ID, to resume from.
   * @default none, so reading starts when the link is made
   */
  after?: string | undefined;
  /**
   * Turns messages into bytes and back. Pass `JSON` for readers in other languages.
   * @default `node:v8`
   */
  codec?: Codec | Pick<JSON, 'stringify' | 'parse'> | undefined;
  /**
   * The name of a group. Each event goes to one of its members, at least once.
   * @default none
   */
  group?: string | undefined;
  /**
   * The milliseconds of silence after which a member counts as dead, and others get its events.
   * @default 30_000
   */
  claimAfter?: number | undefined;
  /**
   * How often a group tries an event before it becomes a dead letter.
   * @default 5
   */
  maxAttempts?: number | undefined;
  /**
   * Returns the milliseconds until a failed event is tried again, or `false` for a dead letter at
   * once.
   * @default `claimAfter`
   */
  retryDelay?: ((attempt: number, error: AnyEvents) => number | false) | undefined;
}

/** What a group has yet to do, in entries, and who is there to do it. */
export interface Backlog {
  /** Ready for the next member that has room. */
  waiting: number;
  /** Held by a member that is alive. */
  active: number;
  /** Failed, and not yet due for the next attempt. */
  delayed: number;
  /** The dead letters. */
  dead: number;
  /** The members that count as alive. */
  members: number;
}

/** An event that a group has given up. */
export interface DeadLetter {
  /** The letter's own ID, for `after`, `retryDeadLetters` and `dropDeadLetters`. */
  id: string;
  /** Missing, as `args` is, if the message cannot be read. */
  event: string | number | undefined;
  args: unknown[] | undefined;
  /** What its last attempt failed with. The stack is missing if the member did not store one. */
  error: { name: string; message: string; stack: string | undefined };
  /** How often it was tried, if the member stored that. */
  attempts: number | undefined;
}

/** The options of `deadLetters`. */
export interface DeadLetterOptions {
  /**
   * The most letters to give.
   * @default all
   */
  limit?: number | undefined;
  /**
   * The `id` of a letter, to give only later ones.
   * @default none
   */
  after?: string | undefined;
}

/** What a stream with a `group` can do with no link. Each call opens a connection and closes it. */
export interface GroupControls {
  /**
   * Counts what the group has yet to do. It rejects if there is no such group.
   * @example
   * const { waiting, dead } = await stream.backlog();
   */
  backlog(): Promise<Backlog>;
  /**
   * The group's dead letters, oldest first.
   * @example
   * const letters = await stream.deadLetters({ limit: 10 });
   */
  deadLetters(options?: DeadLetterOptions): Promise<DeadLetter[]>;
  /**
   * Gives these dead letters, or all, back to this group alone, and removes them. Resolves to how
   * many.
   * @example
   * const count = await stream.retryDeadLetters();
   */
  retryDeadLetters(ids?: readonly string[]): Promise<number>;
  /**
   * Removes these dead letters. Resolves to how many.
   * @example
   * const letters = await stream.deadLetters({ limit: 10 });
   * await stream.dropDeadLetters(letters.map(({ id }) => id));
   */
  dropDeadLetters(ids: readonly string[]): Promise<number>;
}

/** A transport over a Redis Stream. With a `group` it has all the `GroupControls`. */
export interface RedisStream extends Transport, Partial<GroupControls> {
  /** How far it has read, to resume from with `after`. Set once the link is ready, unless Redis keeps the place, for a group. */
  readonly position: string | undefined;
  /** For a group: the key of its dead-letter stream, to pass to `redisStream`. */
  readonly deadLetterKey?: string | undefined;
}

/** What `redisStream` returns. Only a call with a `group` gives more than a `RedisStream`, so a mock need not. */
export type StreamFor<Group> = Choose<
  IsGeneric<Group>,
  RedisStream,
  unknown extends Group ? RedisStream : RedisStream & GroupControls
>;
