import { Redis } from 'ioredis';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { createClient } from 'redis';

/** Makers of clients that are not connected. */
export const clients = {
  redis: (url, options) => createClient({ url, ...options }),
  ioredis: (url, options) => new Redis(url, { lazyConnect: true, ...options }),
};

/** Sends one command on a connection of its own. */
export async function command(url, ...words) {
  const client = new Redis(url, { protocol: 2 });
  try {
    return await client.call(...words);
  } finally {
    client.disconnect();
  }
}

export async function until(condition) {
  while (!(await condition())) await setTimeout(5);
}

/** A TCP proxy. `losesReply(request)` says when to pass a request on, and cut the line as its reply comes. */
export async function startProxy(port, losesReply) {
  const sockets = new Set();
  const proxy = {
    cuts: 0,
    close: () => (sockets.forEach((socket) => socket.destroy()), server.close()),
  };
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    const cut = () => [near, far].forEach((socket) => (socket.destroy(), sockets.delete(socket)));
    let doomed = false;
    for (const socket of [near, far])
      sockets.add(socket.setNoDelay().on('error', cut).on('close', cut));
    near.on('data', (data) => {
      doomed ||= losesReply(data.toString('latin1'));
      far.write(data);
    });
    far.on('data', (data) => (doomed ? (proxy.cuts++, cut()) : near.write(data)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(proxy, { url: `redis://127.0.0.1:${server.address().port}` });
}
