// Links beside what users would write or install instead. Both ends are in one process.
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { Redis } from 'ioredis';
import mqemitter from 'mqemitter-redis';
import { EventEmitter as NodeEmitter, once } from 'node:events';
import { createRequire } from 'node:module';
import { startRedis } from '../scripts/redis-server.js';
import { install } from '../scripts/tools.js';
import { median, summarise } from './statistics.js';
import { printTable, progress, showRatio } from './table.js';

const orderOf = (id) => ({ id, item: 'pen', cents: 250 });

// Each of these joins two ends, and calls `hear` for each event that `send` has got across.
async function linked([near, far], hear) {
  const [sender, receiver] = [new EventEmitter(), new EventEmitter().on('order', hear)];
  const links = [
    bridge(sender, near, { send: 'order' }),
    bridge(receiver, far, { receive: 'order' }),
  ];
  await Promise.all(links.map(({ ready }) => ready));
  return {
    send: (order) => sender.emit('order', order),
    close: () => Promise.all(links.map((link) => link.close())),
  };
}

function overPort(hear) {
  const { port1, port2 } = new MessageChannel();
  return linked([port1, port2], hear);
}

const overRedis = (hear, url) =>
  linked(
    [0, 1].map(() => redisStream(new Redis(url, { lazyConnect: true }), 'linked')),
    hear,
  );

/** Each event is a request's, which is answered once it has left. `confirm` is how it learns that. */
const confirmedOnRedis = (confirm) => async (hear, url) => {
  const emitter = new EventEmitter();
  const stream = redisStream(new Redis(url, { lazyConnect: true }), 'confirmed');
  const link = bridge(emitter, stream, { send: 'order' });
  await link.ready;
  return { send: (order) => confirm(emitter, link, order).then(hear), close: link.close };
};

const published = confirmedOnRedis((_, link, order) => link.publish('order', order));
const flushed = confirmedOnRedis((emitter, link, order) => {
  emitter.emit('order', order);
  return link.flush();
});

function postedByHand(hear) {
  const { port1, port2 } = new MessageChannel();
  const sender = new NodeEmitter().on('order', (...args) =>
    port1.postMessage({ name: 'order', args }),
  );
  const receiver = new NodeEmitter().on('order', hear);
  port2.on('message', ({ name, args }) => receiver.emit(name, ...args));
  return { send: (order) => sender.emit('order', order), close: () => port1.close() };
}

async function overMqemitter(hear, connectionString) {
  const ends = [0, 1].map(() => mqemitter({ connectionString }));
  await new Promise((resolve) =>
    ends[1].on('order', ({ payload }, done) => (hear(payload), done()), resolve),
  );
  return {
    send: (payload) => ends[0].emit({ topic: 'order', payload }),
    close: () => Promise.all(ends.map((end) => new Promise((resolve) => end.close(resolve)))),
  };
}

async function streamedByHand(hear, url) {
  const [writer, reader] = [0, 1].map(() => new Redis(url, { protocol: 2 }));
  await Promise.all([writer, reader].map((client) => once(client, 'ready')));
  await writer.del('bare');
  let closed = false;
  async function read() {
    for (let last = '0'; ;) {
      const [[, entries]] = await reader.xread('BLOCK', 0, 'STREAMS', 'bare', last);
      last = entries.at(-1)[0];
      for (const [, fields] of entries) hear(JSON.parse(fields[1]));
    }
  }
  read().catch((error) => closed || Promise.reject(error));
  return {
    send: (order) => writer.xadd('bare', '*', 'order', JSON.stringify(order)),
    close: () => ((closed = true), [writer, reader].forEach((client) => client.disconnect())),
  };
}

const WORKERS = { count: 2, concurrency: 10 };

async function inGroup(hear, url) {
  const streamOf = (options) => redisStream(new Redis(url, { lazyConnect: true }), 'work', options);
  const sender = new EventEmitter();
  const links = Array.from({ length: WORKERS.count }, () =>
    bridge(
      new EventEmitter().on('order', async (order) => hear(order)),
      streamOf({ group: 'workers' }),
      { receive: 'order', concurrency: WORKERS.concurrency },
    ),
  );
  links.push(bridge(sender, streamOf(), { send: 'order' }));
  await Promise.all(links.map(({ ready }) => ready));
  return {
    send: (order) => sender.emit('order', order),
    close: () => Promise.all(links.map((link) => link.close())),
  };
}

/** A tick's jobs are added in one call, and finished ones are not kept. */
async function inBullmq(hear, url) {
  const { Queue, Worker } = createRequire(`${install('bullmq@6')}/`)('bullmq');
  const connection = new Redis(url, { maxRetriesPerRequest: null, protocol: 2 });
  const queue = new Queue('work', { connection, defaultJobOptions: { removeOnComplete: true } });
  const workers = Array.from(
    { length: WORKERS.count },
    () =>
      new Worker('work', async ({ data }) => hear(data), {
        connection,
        concurrency: WORKERS.concurrency,
      }),
  );
  await Promise.all([queue, ...workers].map((one) => one.waitUntilReady()));
  const jobs = [];
  return {
    send: (data) =>
      jobs.push({ name: 'order', data }) === 1 &&
      queueMicrotask(() => queue.addBulk(jobs.splice(0))),
    close: () =>
      Promise.all([queue, ...workers].map((one) => one.close())).then(() =>
        connection.disconnect(),
      ),
  };
}

const workloads = [
  ['MessagePort, bursts of 100', '`postMessage` by hand', 100, overPort, postedByHand],
  ['Redis, bursts of 100', 'mqemitter-redis', 100, overRedis, overMqemitter],
  ['Redis, a lone event', 'bare `XADD` and `XREAD`', 1, overRedis, streamedByHand],
  ['Redis, `publish`, bursts of 100', '`emit` and `flush`', 100, published, flushed],
  ['Redis, `publish`, a lone event', '`emit` and `flush`', 1, published, flushed],
  ['Redis, two workers, bursts of 500', 'BullMQ', 500, inGroup, inBullmq],
];

/** Returns a function that gives the microseconds per event over a slice of time. */
async function timerFor(join, burst, url) {
  let [left, arrived] = [0, undefined];
  const ends = await join(() => void (--left === 0 && arrived()), url);
  async function time(milliseconds) {
    const start = performance.now();
    let events = 0;
    for (; performance.now() - start < milliseconds; events += burst) {
      await new Promise((resolve) => {
        [left, arrived] = [burst, resolve];
        for (let id = 0; id < burst; id++) ends.send(orderOf(id));
      });
    }
    return ((performance.now() - start) * 1000) / events;
  }
  await time(1500);
  return { time, close: ends.close };
}

export async function compareBridges() {
  const server = await startRedis();
  const rows = [];
  for (const [workload, peer, burst, ...joins] of workloads) {
    progress(workload);
    const timers = [
      await timerFor(joins[0], burst, server.url),
      await timerFor(joins[1], burst, server.url),
    ];
    const turns = [];
    for (let turn = 0; turn < 21; turn++)
      turns.push([await timers[0].time(100), await timers[1].time(100)]);
    const ratios = summarise(turns.map(([ours, theirs]) => theirs / ours));
    rows.push([workload, peer, median(turns.map(([ours]) => ours)).toFixed(1), showRatio(ratios)]);
    for (const { close } of timers) await close();
  }
  await server.stop();
  printTable('Bridges', ['workload', 'peer', 'µs per event', 'ratio'], rows);
}
