// A member of a group, which appends each event to a file once it has worked on it for a moment.
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { appendFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { clients } from './support.js';

const [client, url, file, claimAfter] = process.argv.slice(2);
const emitter = new EventEmitter().on('a', async (value) => {
  await setTimeout(3);
  appendFileSync(file, `${value}\n`);
});
const stream = redisStream(clients[client](url), 'key', {
  group: 'g',
  after: '0',
  claimAfter: Number(claimAfter),
  maxAttempts: 100,
});
const onError = ({ code }) => code === 'ERR_BRIDGE_CONNECTION' || appendFileSync(file, `${code}\n`);
bridge(emitter, stream, { receive: 'a', concurrency: 4, onError });
process.on('disconnect', () => process.exit());
