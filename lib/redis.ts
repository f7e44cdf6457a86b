// The entry point `emitpipe/redis`.
export { redisStream } from './redis/redis-stream.js';
export type { Codec, RedisStream, RedisStreamOptions } from '../types/redis.js';
