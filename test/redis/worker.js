// A member of a group, which appends each event to a file once it has worked on it for a moment.
// An event may ask it to crash, to hang or to fail: always, or until a file says that it has been mended.
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { clients } from './client-makers.js';

const { client, url, file, options, linking } = JSON.parse(process.argv[2]);
const mischiefs = {
  crash: () => process.kill(process.pid, 'SIGKILL'),
  hang: () => new Promise(() => {}),
  fail: () => Promise.reject(new Error('as asked')),
};
const emitter = new EventEmitter().on('a', async (value, mischief) => {
  await setTimeout(mischief ? 1 : 3);
  if (mischief && !existsSync(`${file}.mended`)) await mischiefs[mischief]();
  appendFileSync(file, `${value}\n`);
});
const stream = redisStream(clients[client](url), 'key', { group: 'g', after: '0', ...options });
const EXPECTED = /CONNECTION|LISTENER|TIMEOUT|DEAD_LETTER/;
const onError = ({ code }) => EXPECTED.test(code) || appendFileSync(file, `${code}\n`);
bridge(emitter, stream, { receive: 'a', concurrency: 4, onError, ...linking });
process.on('disconnect', () => process.exit());
