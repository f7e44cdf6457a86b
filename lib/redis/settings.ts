import { deserialize, serialize } from 'node:v8';
import type { Message } from '../../types/bridge.js';
import type { Codec, RedisStreamOptions } from '../../types/redis.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { warn } from '../platform/warn.js';
import { assertObject } from '../subscriptions/arguments.js';
import {
  assertAtLeast,
  assertCount,
  assertOption,
  assertType,
  invalidType,
  invalidValue,
} from '../tools/errors.js';
import type { Argument, Driver } from './clients/driver.js';
import { ioredisDriver } from './clients/ioredis.js';
import { nodeRedisDriver } from './clients/node-redis.js';
import { Keyspace } from './keys.js';
import { type Position, readPosition } from './position.js';

export interface GroupSettings {
  name: string;
  claimAfter: number;
  maxAttempts: number;
  retryDelay: RedisStreamOptions['retryDelay'];
  /** For how many milliseconds of silence a member counts as alive. */
  lease: number;
  /** The key of the dead letters as `redisStream` takes it, and as Redis has it. */
  deadLetterKey: string;
  deadLetters: string;
}

/** How many entries a stream keeps, and up to how many while a group has not finished them. */
export interface Retention {
  kept: number;
  limit: number;
}

export interface StreamSettings {
  driver: Driver;
  keyspace: Keyspace;
  group: GroupSettings | undefined;
  key: string;
  retention: Retention;
  maxPending: number;
  after: Position | undefined;
  codec: { serialize(message: Message): Argument; deserialize(bytes: Buffer): unknown };
}

const STREAM_OPTIONS = [
  'maxLength',
  'maxPending',
  'after',
  'codec',
  'group',
  'claimAfter',
  'maxAttempts',
  'retryDelay',
];

/** More than any timer or script has a use for, and still an integer there. */
export const LONGEST_MS = 2 ** 40;

/** A member that is silent for less is not taken for dead, however short `claimAfter` is. */
const SHORTEST_LEASE_MS = 1000;

export const DEFAULT_RETENTION = { kept: 10_000, limit: 1_000_000 };

function warnOfIdleOption(what: string): void {
  warn(`redisStream() ignores ${what}`, { name: 'Warning', code: 'EMITPIPE_UNKNOWN_OPTION' });
}

function readRetention(maxLength: number | undefined): Retention {
  if (maxLength === undefined) return DEFAULT_RETENTION;
  assertAtLeast(maxLength, 1, 'options.maxLength');
  const limit = Math.min(Math.ceil(maxLength), Number.MAX_SAFE_INTEGER);
  return { kept: limit, limit };
}

function driverFor(client: unknown): Driver {
  // Version 3 of redis has no `connect`, and a pool no `duplicate`.
  const { duplicate, connect, callBuffer, sendCommand, getSentinelNode } = Object(client);
  if (duplicate && connect && callBuffer) return ioredisDriver(client as object);
  if ((duplicate || getSentinelNode) && connect && sendCommand)
    return nodeRedisDriver(client as object);
  throw invalidType('client', 'a client of ioredis, of iovalkey, or of redis 4 or later', client);
}

function readGroup(
  options: RedisStreamOptions,
  keyspace: Keyspace,
  prefix: string,
): GroupSettings | undefined {
  const { group: name, claimAfter = 30_000, maxAttempts = 5, retryDelay } = options;
  assertOption(name, 'string', 'group');
  assertAtLeast(claimAfter, 0, 'options.claimAfter');
  assertCount(maxAttempts, 1, 'options.maxAttempts');
  assertOption(retryDelay, 'function', 'retryDelay');
  if (name === '') throw invalidValue('options.group', 'must not be empty');
  if (name === undefined) {
    if (options.claimAfter ?? options.maxAttempts ?? retryDelay)
      warnOfIdleOption('claimAfter, maxAttempts and retryDelay without a group');
    return undefined;
  }
  if (options.maxLength !== undefined)
    warnOfIdleOption(
      "maxLength on a group's member. Only a sender trims, so give it to the senders",
    );
  const deadLetterKey = keyspace.deadLetterKeyOf(name);
  const boundedClaimAfter = Math.min(Math.ceil(claimAfter), LONGEST_MS);
  return {
    name,
    claimAfter: boundedClaimAfter,
    maxAttempts,
    retryDelay,
    lease: Math.max(boundedClaimAfter, SHORTEST_LEASE_MS),
    deadLetterKey,
    deadLetters: prefix + deadLetterKey,
  };
}

function readCodec(
  given: RedisStreamOptions['codec'] = { serialize, deserialize },
): StreamSettings['codec'] {
  assertObject(given, 'options.codec');
  const codec =
    'stringify' in given ? { serialize: given.stringify, deserialize: given.parse } : given;
  for (const method of ['serialize', 'deserialize'] as const)
    assertType(codec[method], 'function', `options.codec.${method}`);
  return {
    serialize(message) {
      const payload = codec.serialize(message);
      // Both clients would take a bare Uint8Array for text.
      const isSendable = typeof payload === 'string' || Buffer.isBuffer(payload);
      return isSendable ? payload : Buffer.from(payload);
    },
    deserialize: (bytes) => (codec as Codec).deserialize(bytes),
  };
}

export function readStreamSettings(
  client: unknown,
  key: string,
  options: RedisStreamOptions,
): StreamSettings {
  const driver = driverFor(client);
  assertType(key, 'string', 'key');
  assertObject(options, 'options');
  warnOfUnknownOptions('redisStream', options, STREAM_OPTIONS);
  const { maxLength, maxPending = 100_000, after, codec } = options;
  const retention = readRetention(maxLength);
  assertAtLeast(maxPending, 0, 'options.maxPending');
  assertOption(after, 'string', 'after');
  const keyspace = new Keyspace(driver, key);
  return {
    driver,
    keyspace,
    group: readGroup(options, keyspace, driver.prefix),
    key,
    retention,
    maxPending,
    after: after === undefined ? undefined : readPosition(after),
    codec: readCodec(codec),
  };
}
