// One of several processes on a stream. It appends each event that it hears to a file, together
// with its position, and resumes from the last line there.
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { once } from 'node:events';
import { openSync, readFileSync, writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { clients } from './client-makers.js';

const { name, client, url, file, sends, hears, diesAfter } = JSON.parse(process.argv[2]);
const log = openSync(file, 'a');
const lines = readFileSync(file, 'utf8').split('\n').slice(0, -1);
const stream = redisStream(clients[client](url), 'numbers', { after: lines.at(-1)?.split(' ')[2] });
const emitter = new EventEmitter();
const onError = ({ code }) => code === 'ERR_BRIDGE_CONNECTION' || console.error(code);
const link = bridge(emitter, stream, { events: 'number', onError });

let heard = lines.length;
const allHeard = emitter.waitFor('number', (sender, number) => {
  if (sender === name) return false;
  writeSync(log, `${sender} ${number} ${stream.position}\n`);
  if (++heard === diesAfter) process.kill(process.pid, 'SIGKILL');
  return heard === hears;
});

// One that resumes has a position already, and may be killed before it would be ready.
if (!lines.length) await link.ready;
process.send('ready');
await once(process, 'message');
for (let number = 0; number < sends; number++) {
  emitter.emit('number', name, number);
  if (number % 50 === 49) await setTimeout(5);
}
await allHeard;
await link.close();
