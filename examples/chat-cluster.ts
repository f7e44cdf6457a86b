// The chat server as two processes that share messages and presence: `npm run chat`. They are joined
// through their cluster's primary or, if REDIS_URL is set, through Redis. Each keeps its own users.
import cluster from 'node:cluster';
import { EventEmitter } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { createClient } from 'redis';
import { type ChatEvents, ChatServer, moderate } from './chat-server.js';

const url = process.env.REDIS_URL;
const shared = { events: ['said', 'link', 'unlink'] } as const;

if (cluster.isPrimary) {
  const workers = [cluster.fork(), cluster.fork()];
  // Links on one emitter relay, so the primary needs no listeners.
  const hub = new EventEmitter<ChatEvents>();
  if (!url) for (const worker of workers) bridge(hub, worker, shared);
} else {
  const chat = moderate(new ChatServer(), ['buy now']);
  await bridge(chat, url ? redisStream(createClient({ url }), 'chat') : process, shared).ready;
  console.log(`Listening on ws://127.0.0.1:${await chat.listen()}`);
}
