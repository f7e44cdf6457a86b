// Each client that is supported. The older ones are installed on first use, so parallel runs load this file first.
import { createRequire } from 'node:module';
import { install, root } from '../../scripts/tools.js';

const load = (name, spec) => createRequire(`${spec ? install(spec) : root}/`)(name);
const host = '127.0.0.1';

const likeIoredis = ({ default: Redis, Cluster }) => ({
  family: 'ioredis',
  single: (url, options) => new Redis(url, { lazyConnect: true, ...options }),
  cluster: ({ port }, { seeds = [{ host, port }], ...options } = {}) =>
    new Cluster(seeds, { lazyConnect: true, ...options }),
  sentinel: ({ port }, options) =>
    new Redis({ name: 'main', sentinels: [{ host, port }], lazyConnect: true, ...options }),
});

const likeRedis = ({ createClient, createCluster, createSentinel }) => ({
  family: 'redis',
  single: (url, options) => createClient({ url, ...options }),
  cluster: ({ url }, options) => createCluster({ rootNodes: [{ url }], ...options }),
  sentinel:
    createSentinel &&
    (({ port }, options) =>
      createSentinel({ name: 'main', sentinelRootNodes: [{ host, port }], ...options })),
});

export const packages = {
  'ioredis 6': likeIoredis(load('ioredis')),
  'ioredis 5': likeIoredis(load('ioredis', 'ioredis@5.8')),
  iovalkey: likeIoredis(load('iovalkey', 'iovalkey')),
  'redis 6': likeRedis(load('redis')),
  'redis 5': likeRedis(load('redis', 'redis@5')),
  'redis 4': likeRedis(load('redis', 'redis@4')),
};

/** A client of each package that has this kind, by name. `options` has those of each family. */
export function clientsOf(kind, server, options = {}, suffix = '') {
  const usable = Object.entries(packages).filter(([, makers]) => makers[kind]);
  return Object.fromEntries(
    usable.map(([name, makers]) => [name + suffix, makers[kind](server, options[makers.family])]),
  );
}
