// A shop and two mailers in one consumer group. One mailer is killed at work, and the other takes
// over its orders. It starts a redis-server of its own, unless REDIS_URL is set.
import EventEmitter, { once } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { fork } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { createClient } from 'redis';

const ORDERS = 20;

async function mailer(url) {
  const worker = new EventEmitter().on('order', async (id) => {
    await setTimeout(100);
    process.send(id);
  });
  const stream = redisStream(createClient({ url }), 'example:orders', {
    group: 'mail',
    claimAfter: 1000,
  });
  const link = bridge(worker, stream, { receive: 'order', concurrency: 2 });
  process.once('SIGTERM', () => link.close().then(() => process.disconnect()));
  await link.ready;
  process.send('ready');
}

async function shop(url) {
  const mailers = [1, 2].map(() => fork(new URL(import.meta.url), [url]));
  await Promise.all(mailers.map((child) => once(child, 'message')));

  const orders = new EventEmitter();
  const link = bridge(orders, redisStream(createClient({ url }), 'example:orders'), {
    send: 'order',
  });
  const mailed = new Set();
  mailers.forEach((child, index) =>
    child.on('message', (id) => {
      console.log(`Mailer ${index + 1} sent the mail for order ${id}`);
      if (mailed.add(id).size === 6 && mailers[0].kill('SIGKILL'))
        console.log('Mailer 1 was killed');
      if (mailed.size === ORDERS) mailers[1].kill();
    }),
  );
  for (let id = 1; id <= ORDERS; id++) orders.emit('order', id);
  await Promise.all([link.close(), once(mailers[1], 'exit')]);
  console.log(`All ${mailed.size} orders have their mail`);
}

if (process.argv[2]) await mailer(process.argv[2]);
else if (process.env.REDIS_URL) await shop(process.env.REDIS_URL);
else {
  const { startRedis } = await import('../scripts/redis-server.js');
  const server = await startRedis();
  await shop(server.url).finally(server.stop);
}
