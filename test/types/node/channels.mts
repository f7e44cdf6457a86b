import EventEmitter from 'emitpipe';
import { bridge, type Channel } from 'emitpipe/bridge';
import { type DeadLetter, type RedisStream, redisStream } from 'emitpipe/redis';
import { Cluster, Redis } from 'ioredis';
import { fork } from 'node:child_process';
import cluster from 'node:cluster';
import { deserialize, serialize } from 'node:v8';
import { BroadcastChannel, MessageChannel, Worker } from 'node:worker_threads';
import { createClient, createCluster, createSentinel } from 'redis';

const channels: Channel[] = [
  process,
  fork(''),
  cluster.fork(),
  new Worker(''),
  new MessageChannel().port1,
  new BroadcastChannel(''),
  redisStream(new Redis(), 'key'),
  redisStream(createClient(), 'key', { codec: { serialize, deserialize } }),
  redisStream(new Cluster([]), 'key', { group: 'mail', claimAfter: 1000, maxAttempts: 3 }),
  redisStream(createCluster({ rootNodes: [] }), 'key'),
  redisStream(createSentinel({ name: 'main', sentinelRootNodes: [] }), 'key'),
];

await using _link = bridge(new EventEmitter(), channels[0], { events: 'a' });

const group = redisStream(new Redis(), 'key', {
  group: 'mail',
  retryDelay: (attempt, error) => (error.code === 'E_FINAL' ? false : 1000 * 2 ** attempt),
});
export const waiting: number = (await group.backlog()).waiting;
const letters: DeadLetter[] = await group.deadLetters({ limit: 10 });
export const count: number = await group.retryDeadLetters(letters.map(({ id }) => id));
// @ts-expect-error It takes the ids.
await group.dropDeadLetters(letters);
// @ts-expect-error Nothing is dropped by default.
await group.dropDeadLetters();
// @ts-expect-error A delay is not optional.
redisStream(new Redis(), 'key', { group: 'mail', retryDelay: () => undefined });
export const standIn: RedisStream = { open() {}, send() {}, position: undefined };

// A plain `RedisStream`, as from a wrapper, fits where `redisStream` has given the type.
declare const wrap: (stream: RedisStream) => RedisStream;
let wrapped = redisStream(new Redis(), 'key');
wrapped = wrap(wrapped);
export const returned: ReturnType<typeof redisStream> = wrap(wrapped);
export const mocked: typeof redisStream = () => wrap(wrapped);
export const passedOn: typeof redisStream = (client, key, options) =>
  redisStream(client, key, options);
