// What a group costs Redis while its members have nothing to do, or while its events keep failing.
import { Redis } from 'ioredis';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { startRedis } from '../scripts/redis-server.js';
import { printTable, progress } from './table.js';

const WATCH_MS = 6000;
const noop = () => {};

function loadVersion(from) {
  const require = createRequire(from);
  const entries = ['emitpipe/bridge', 'emitpipe/redis'].map((name) => require(name));
  return Object.assign({ EventEmitter: require('emitpipe') }, ...entries);
}

/** A server, and the means to put links on it and to watch it. */
async function startService({ EventEmitter, bridge, redisStream }) {
  const server = await startRedis();
  const client = new Redis(server.url, { protocol: 2 });
  const links = [];
  async function link(emitter, options, linking) {
    links.push(
      bridge(emitter, redisStream(client, 'work', options), { onError: noop, ...linking }),
    );
    await links.at(-1).ready;
  }
  async function figure(name) {
    return Number(new RegExp(`${name}:([\\d.]+)`).exec(await client.info())[1]);
  }
  const cpuSeconds = async () => (await figure('used_cpu_sys')) + (await figure('used_cpu_user'));
  const shop = new EventEmitter();
  await link(shop, { maxLength: 1e6 }, { send: 'order' });
  return {
    figure,
    cpuSeconds,
    send(orders) {
      for (const order of orders) shop.emit('order', order);
      return links[0].flush();
    },
    async addMembers(count, listener, options) {
      for (let added = 0; added < count; added++) {
        const emitter = new EventEmitter().on('order', listener);
        await link(emitter, { group: 'mail', ...options }, { receive: 'order', concurrency: 10 });
      }
    },
    async stop() {
      await Promise.all(links.map((one) => one.close()));
      client.disconnect();
      await server.stop();
    },
  };
}

const idle = (count) => async (service) => {
  await service.addMembers(count, noop);
  const [before, start] = [await service.cpuSeconds(), performance.now()];
  await setTimeout(WATCH_MS);
  const share = ((await service.cpuSeconds()) - before) / ((performance.now() - start) / 1000);
  return `${(100 * share).toFixed(1)}%`;
};

async function downloads(service) {
  const [count, bytes] = [50, 100_000];
  await service.addMembers(30, noop);
  const before = await service.figure('total_net_output_bytes');
  for (let sent = 0; sent < count; sent++) {
    await service.send([Buffer.alloc(bytes)]);
    await setTimeout(30);
  }
  return (((await service.figure('total_net_output_bytes')) - before) / count / bytes).toFixed(1);
}

/** The mail server is down, so each event fails, waits for 5 seconds and fails again. */
const failing = (count) => async (service) => {
  let attempts = 0;
  function mail() {
    attempts++;
    throw new Error('The mail server is down');
  }
  await service.addMembers(3, mail, { claimAfter: 5000, maxAttempts: Infinity });
  await service.send(Array.from({ length: count }, (_, id) => ({ id })));
  await setTimeout(WATCH_MS);
  const [before, start] = [attempts, await service.cpuSeconds()];
  await setTimeout(2 * WATCH_MS);
  return ((((await service.cpuSeconds()) - start) * 1e6) / (attempts - before)).toFixed(0);
};

const workloads = {
  "Redis's CPU, 30 idle members": idle(30),
  "Redis's CPU, 300 idle members": idle(300),
  'downloads of an event, 30 idle members': downloads,
  'µs of that CPU per attempt, 10,000 failing events': failing(10_000),
  'µs of that CPU per attempt, 100,000 failing events': failing(100_000),
};

export async function compareGroups() {
  const versions = { emitpipe: loadVersion(import.meta.url) };
  const { BENCH_BASELINE: baseline } = process.env;
  if (baseline) versions.baseline = loadVersion(resolve(baseline, 'package.json'));
  const rows = [];
  for (const [name, measure] of Object.entries(workloads)) {
    progress(name);
    const row = [name];
    for (const version of Object.values(versions)) {
      const service = await startService(version);
      row.push(await measure(service).finally(service.stop));
    }
    rows.push(row);
  }
  printTable('Groups', ['cost', ...Object.keys(versions)], rows);
}
