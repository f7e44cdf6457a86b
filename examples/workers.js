// A shop and two mailers in one consumer group. One mailer is killed at work, and the other takes
// over its orders. One order becomes a dead letter, and is sent again. It starts a redis-server of
// its own, unless REDIS_URL is set.
import EventEmitter, { once, subscribe } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { fork } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { createClient } from 'redis';

const ORDERS = 20;
const KEY = 'example:orders';
/** These two stand for a mail service: what it has sent, and the mailboxes that it cannot reach. */
const [OUTBOX, FULL_MAILBOXES] = ['example:outbox', 'example:full-mailboxes'];

async function mailer(url, name) {
  const client = await createClient({ url }).connect();

  async function mail({ delivery }, { id, to }) {
    if (await client.sIsMember(FULL_MAILBOXES, to))
      throw Object.assign(new Error(`The mailbox of ${to} is full`), { isPermanent: true });
    // The work and its delivery's id are stored in one step, so a second attempt changes nothing.
    const isNew = await client.hSetNX(OUTBOX, delivery.id, `Your order ${id} is on its way`);
    console.log(`${name} ${isNew ? 'sent' : 'did not repeat'} the mail for order ${id}`);
    process.send('mailed');
    await setTimeout(100, undefined, { signal: delivery.signal });
  }

  const worker = new EventEmitter();
  subscribe(worker, 'order', mail, { details: true });
  const stream = redisStream(client, KEY, {
    group: 'mail',
    claimAfter: 1000,
    retryDelay: (attempt, error) => (error.isPermanent ? false : 200 * 2 ** attempt),
  });
  const link = bridge(worker, stream, {
    receive: 'order',
    concurrency: 2,
    listenerTimeout: 5000,
    onError: (error) => console.log(`${name}: ${error.message}`),
  });
  process.once('SIGTERM', async () => {
    await link.close({ timeout: 5000 });
    await client.quit();
    process.disconnect();
  });
  await link.ready;
  process.send('ready');
}

async function untilWorkedOff(group) {
  for (;;) {
    const { waiting, active, delayed } = await group.backlog();
    if (waiting + active + delayed === 0) return;
    await setTimeout(100);
  }
}

async function shop(url) {
  const client = await createClient({ url }).connect();
  await client.del(OUTBOX);
  await client.sAdd(FULL_MAILBOXES, 'customer-13');
  const mailers = [1, 2].map((number) => fork(new URL(import.meta.url), [url, `Mailer ${number}`]));
  await Promise.all(mailers.map((child) => once(child, 'message')));
  mailers[0].once('message', () => {
    mailers[0].kill('SIGKILL');
    console.log('Mailer 1 was killed');
  });

  const link = bridge(new EventEmitter(), redisStream(client, KEY), { send: 'order' });
  // Each resolves once Redis has stored the order, and rejects if it has not.
  for (let id = 1; id <= ORDERS; id++) await link.publish('order', { id, to: `customer-${id}` });
  await link.close();

  // With no link, this is no member of the group.
  const group = redisStream(client, KEY, { group: 'mail' });
  await untilWorkedOff(group);
  for (const { id, args, error } of await group.deadLetters()) {
    console.log(`Order ${args[0].id} is a dead letter: ${error.message}. Sending it again`);
    await client.sRem(FULL_MAILBOXES, args[0].to);
    await group.retryDeadLetters([id]);
  }
  await untilWorkedOff(group);

  mailers[1].kill();
  const [mails] = await Promise.all([client.hLen(OUTBOX), once(mailers[1], 'exit')]);
  await client.quit();
  if (mails !== ORDERS) throw new Error(`${ORDERS} orders have ${mails} mails`);
  console.log(`All ${ORDERS} orders have their mail, and none has two`);
}

if (process.argv[2]) await mailer(process.argv[2], process.argv[3]);
else if (process.env.REDIS_URL) await shop(process.env.REDIS_URL);
else {
  const { startRedis } = await import('../scripts/redis-server.js');
  const server = await startRedis();
  await shop(server.url).finally(server.stop);
}
