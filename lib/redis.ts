// The entry point `emitpipe/redis`.
export { redisStream } from './redis/redis-stream.js';
export type {
  Backlog,
  Codec,
  DeadLetter,
  GroupControls,
  RedisStream,
  RedisStreamOptions,
} from '../types/redis.js';
