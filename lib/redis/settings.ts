import { deserialize, serialize } from 'node:v8';
import type { Message } from '../../types/bridge.js';
import type { Codec, RedisStreamOptions } from '../../types/redis.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { assertObject } from '../subscriptions/arguments.js';
import { assertAtLeast, assertOption, assertType } from '../tools/errors.js';
import { type Argument, type Dial, dialFor } from './clients.js';
import { type Position, readPosition } from './position.js';

export interface StreamSettings {
  dial: Dial;
  key: string;
  maxLength: number;
  maxPending: number;
  after: Position | undefined;
  codec: { serialize(message: Message): Argument; deserialize(bytes: Buffer): unknown };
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
      return typeof payload === 'string' || Buffer.isBuffer(payload)
        ? payload
        : Buffer.from(payload);
    },
    deserialize: (bytes) => (codec as Codec).deserialize(bytes),
  };
}

export function readStreamSettings(
  client: unknown,
  key: string,
  options: RedisStreamOptions,
): StreamSettings {
  const dial = dialFor(client);
  assertType(key, 'string', 'key');
  assertObject(options, 'options');
  warnOfUnknownOptions('redisStream', options, ['maxLength', 'maxPending', 'after', 'codec']);
  const { maxLength = 10_000, maxPending = 100_000, after, codec } = options;
  assertAtLeast(maxLength, 1, 'options.maxLength');
  assertAtLeast(maxPending, 0, 'options.maxPending');
  assertOption(after, 'string', 'after');
  return {
    dial,
    key,
    maxLength: Math.min(Math.ceil(maxLength), Number.MAX_SAFE_INTEGER),
    maxPending,
    after: after === undefined ? undefined : readPosition(after),
    codec: readCodec(codec),
  };
}
