import type { Message, Transport } from './bridge.js';
import type { Derivable, IsMerged, Merged } from './derived.js';
import type { AnyEvents, AnyListener } from './events.js';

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
  /** For a sender: how many entries Redis keeps, roughly. By default 10,000, and all that a group has not finished, up to 1,000,000. */
  maxLength?: number | undefined;
  /** How many events may wait to be sent during an outage; 100,000 by default. */
  maxPending?: number | undefined;
  /** A saved `position`, to resume from. By default reading starts when the link is made. */
  after?: string | undefined;
  /** `node:v8` by default. Pass `JSON` for readers in other languages. */
  codec?: Codec | Pick<JSON, 'stringify' | 'parse'> | undefined;
  /** A consumer group: each event goes to one of its members, at least once. */
  group?: string | undefined;
  /** The milliseconds after which a failed event, or a dead member's, is tried again; 30,000 by default. */
  claimAfter?: number | undefined;
  /** How often an event is tried before it moves to the dead-letter stream; 5 by default. */
  maxAttempts?: number | undefined;
  /** The milliseconds until a failed event is tried again, or `false` for a dead letter at once; `claimAfter` by default. */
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
  /** What its last attempt failed with. A letter of emitpipe 1.2 has no stack. */
  error: { name: string; message: string; stack: string | undefined };
  /** How often it was tried. A letter of emitpipe 1.2 does not say. */
  attempts: number | undefined;
}

/** The options of `deadLetters`. */
export interface DeadLetterOptions {
  /** The most letters to give. By default all. */
  limit?: number | undefined;
  /** The `id` of a letter, to give only later ones. */
  after?: string | undefined;
}

/** What a stream with a `group` can do with no link. Each call opens a connection and closes it. */
export interface GroupControls {
  /** Counts what the group has yet to do. It rejects if there is no such group. */
  backlog(): Promise<Backlog>;
  /** The group's dead letters, oldest first. */
  deadLetters(options?: DeadLetterOptions): Promise<DeadLetter[]>;
  /** Gives these dead letters, or all, back to this group alone, and removes them. Resolves to how many. */
  retryDeadLetters(ids?: readonly string[]): Promise<number>;
  /** Removes these dead letters. Resolves to how many. */
  dropDeadLetters(ids: readonly string[]): Promise<number>;
}

/** A transport over a Redis Stream. What `redisStream` returns has all the `GroupControls`. */
export interface RedisStream extends Transport, Partial<GroupControls> {
  /** How far it has read, to resume from with `after`. Set once the link is ready, unless Redis keeps the place, for a group. */
  readonly position: string | undefined;
  /** For a group: the key of its dead-letter stream, to pass to `redisStream`. */
  readonly deadLetterKey?: string | undefined;
}
