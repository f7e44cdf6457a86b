import type { Message, Transport } from './bridge.js';
import type { AnyEvents, AnyListener } from './events.js';

/** A client of the `redis` or the `ioredis` package. */
export interface RedisClient {
  duplicate: AnyListener;
}

/** Turns each message into bytes or text, and back. */
export interface Codec {
  serialize(message: Message): Uint8Array | string;
  /** Gets a Buffer. */
  deserialize(bytes: AnyEvents): unknown;
}

/** The options of `redisStream`. */
export interface RedisStreamOptions {
  /** How many entries Redis keeps, roughly; 10,000 by default. An entry holds the events of one tick. */
  maxLength?: number | undefined;
  /** How many events may wait to be sent during an outage; 100,000 by default. */
  maxPending?: number | undefined;
  /** A saved `position`, to resume from. By default reading starts when the link is made. */
  after?: string | undefined;
  /** `node:v8` by default. Pass `JSON` for readers in other languages. */
  codec?: Codec | Pick<JSON, 'stringify' | 'parse'> | undefined;
}

/** A transport over a Redis Stream. */
export interface RedisStream extends Transport {
  /** How far it has read, up to and with the event that is being heard. Set once the link is ready. */
  readonly position: string | undefined;
}
