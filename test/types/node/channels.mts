import EventEmitter from 'emitpipe';
import { bridge, type Channel } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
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
