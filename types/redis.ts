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
  /** How many entries Redis keeps, roughly; 10,000 by default. An entry holds a tick's events, or one where there are groups. */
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
}

/** A transport over a Redis Stream. */
export interface RedisStream extends Transport {
  /** How far it has read, to resume from with `after`. Set once the link is ready, unless Redis keeps the place, for a group. */
  readonly position: string | undefined;
  /** For a group: the key of its dead-letter stream, to pass to `redisStream`. */
  readonly deadLetterKey?: string | undefined;
}
