import EventEmitter, { subscribe } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { Redis } from 'ioredis';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { startRedis } from '../../scripts/redis-server.js';
import { noop, until } from '../support/helpers.js';
import { clients } from './client-makers.js';

export { clients, until };

/** Sends one command on a connection of its own. */
export async function command(url, ...words) {
  const client = new Redis(url, { protocol: 2, enableReadyCheck: false });
  try {
    return await client.call(...words);
  } finally {
    client.disconnect();
  }
}

/** One of the numbers in `INFO`. */
export async function figureOf(url, name) {
  return Number(
    new RegExp(`${name}[:=](\\d+)`).exec(await command(url, 'INFO', 'everything'))?.[1] ?? 0,
  );
}

/** How many entries the group `g` has handed out, and not yet had confirmed. */
export const unconfirmed = async (url, key = 'key') =>
  (await command(url, 'XPENDING', key, 'g'))[0];

export const untilConfirmed = (url, key) => until(async () => (await unconfirmed(url, key)) === 0);

export const REDIS_PAGE = readFileSync(new URL('../../docs/redis.md', import.meta.url), 'utf8');

/** The rules in an ACL line of the docs. */
export const rulesOf = (role) =>
  new RegExp(`^ACL SETUSER ${role} (.*)`, 'm').exec(REDIS_PAGE)[1].split(' ');

/** Makes a user by that line, and returns a URL with its password. */
export async function urlOfUser({ call, port }, role, ...moreRules) {
  await call('ACL', 'SETUSER', role, 'reset', ...rulesOf(role), ...moreRules);
  return `redis://${role}:password@127.0.0.1:${port}`;
}

/** The commands that Redis has denied, but for those with which clients introduce themselves. */
export async function denialsOn({ call }) {
  const denied = (await call('ACL', 'LOG')).map((entry) => entry[entry.indexOf('object') + 1]);
  return denied.filter((name) => !name.startsWith('client'));
}

/** An emitter whose listener rejects where `fails(value, attempt)` says so. */
export function failingWhere(fails) {
  const emitter = new EventEmitter();
  async function listen({ delivery }, value) {
    if (fails(value, delivery.attempt)) throw new RangeError(`${value} is bad`);
  }
  subscribe(emitter, 'a', listen, { details: true, priority: 60 });
  return emitter;
}

/** Returns a maker of emitters on a stream, whose links close after each test. */
export function useLinks(defaultClient) {
  const links = [];
  afterEach(() => Promise.all(links.splice(0).map((link) => link.close())));

  /** An emitter, with what it has heard and the codes of its errors. */
  function join(
    options,
    {
      client = defaultClient(),
      key = 'key',
      version = { EventEmitter, bridge, redisStream },
      emitter = new version.EventEmitter(),
      ...linking
    } = { events: 'a' },
  ) {
    const [heard, errors, reports] = [[], [], []];
    const stream = version.redisStream(client, key, options);
    const onError = (error) => (
      reports.push(error),
      errors.push(error.code.replace('ERR_BRIDGE_', ''))
    );
    const link = version.bridge(
      emitter.on('a', (value) => void heard.push(value)),
      stream,
      { onError, ...linking },
    );
    links.push(link);
    const send = (...values) => (values.forEach((value) => emitter.emit('a', value)), link.flush());
    const hears = (value) => until(() => heard.includes(value));
    const tells = (code) => until(() => errors.includes(code));
    return { emitter, stream, link, heard, errors, reports, send, hears, tells };
  }
  async function ready(...args) {
    const made = join(...args);
    await made.link.ready;
    return made;
  }
  return {
    join,
    ready,
    sender: (options, linking) => ready(options, { send: 'a', ...linking }),
    reader: (options, linking) => ready(options, { receive: 'a', ...linking }),
    member: (options, linking) => ready({ group: 'g', ...options }, { receive: 'a', ...linking }),
    /** The stream of the group `g`, with no link. */
    controls: (options, { client = defaultClient(), key = 'key' } = {}) =>
      redisStream(client, key, { group: 'g', ...options }),
  };
}

/** A new server for each test, and links on it. */
export function useServer(clientOf = clients.ioredis) {
  const server = { call: (...words) => command(server.url, ...words) };
  const links = useLinks(() => clientOf(server.url));
  beforeEach(async () => Object.assign(server, await startRedis()));
  afterEach(() => server.stop());
  return { server, call: server.call, ...links };
}

/**
 * A TCP proxy. `losesReply(request)` says when to pass a request on, and cut the line as its reply comes.
 * `delayOf(chunk)` gives the milliseconds for which each piece of a reply holds the line.
 * `onRequest(request)` only watches.
 */
export async function startProxy(
  port,
  { losesReply = () => false, delayOf = () => 0, onRequest = noop },
) {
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
      const request = data.toString('latin1');
      onRequest(request);
      doomed ||= losesReply(request);
      far.write(data);
    });
    far.on('data', async (data) => {
      if (doomed) return (proxy.cuts++, cut());
      const delay = delayOf(data);
      if (delay) await setTimeout(delay, far.pause());
      near.write(data);
      far.resume();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(proxy, { url: `redis://127.0.0.1:${server.address().port}` });
}
