// Writes to a stream with the very commands of version 1.1.0.
import { serialize } from 'node:v8';

const APPEND = `
if redis.call('GET', KEYS[3]) == ARGV[1] then return 0 end
local previous = redis.call('HGET', KEYS[2], 'last') or '0-0'
local id = redis.call('XADD', KEYS[1], 'MAXLEN', '~', ARGV[2], '*', 'emitpipe', '1', 'previous', previous, unpack(ARGV, 3))
redis.call('HSET', KEYS[2], 'last', id)
redis.call('SET', KEYS[3], ARGV[1], 'EX', 3600)
return 1`;

let seq = 0;

/** Stores one entry, with an event `'a'` for each value. */
export async function writeAsReleased(call, values, argsOf = (value) => [value]) {
  await call('HSETNX', 'key:emitpipe', 'epoch', 'released');
  const fields = values.flatMap((value, index) => [
    index,
    serialize({ emitpipe: 1, from: 'released', seq: ++seq, event: 'a', args: argsOf(value) }),
  ]);
  await call(
    'EVAL',
    APPEND,
    3,
    'key',
    'key:emitpipe',
    'key:emitpipe:released',
    seq,
    10_000,
    ...fields,
  );
}
