// Makers of clients that are not connected. Tests start hundreds of processes, and each loads only the package that it uses.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const clients = {
  redis: (url, options) => require('redis').createClient({ url, ...options }),
  ioredis: (url, options) => new (require('ioredis').Redis)(url, { lazyConnect: true, ...options }),
};
