import { expect } from 'chai';
import { iterate, pipe, waitFor } from 'emitpipe';
import { record } from 'emitpipe/testing';
import { buildSync } from 'esbuild';
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { root } from './processes.js';

/** A real client. Its inbox records what the server sends, as events named by their type. */
export async function connectTo(url) {
  const socket = new WebSocket(url);
  const received = pipe(socket, (tap) => {
    tap.pass('close');
    tap.on('message', (data) => {
      const { type, ...fields } = JSON.parse(data);
      tap.emit(type === 'error' ? 'refusal' : type, fields);
    });
  });
  const inbox = record(received);
  await waitFor(socket, 'open');
  return { socket, inbox, send: (message) => socket.send(JSON.stringify(message)) };
}

/** Runs the example of two processes, with a client on each. */
export async function expectSharedChat(env) {
  const outfile = join(root, '.cache', 'compiled', 'chat-cluster.mjs');
  buildSync({
    entryPoints: [join(root, 'examples/chat-cluster.ts')],
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  const primary = spawn(process.execPath, [outfile], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const urls = [];
    for await (const {
      args: [line],
    } of iterate(createInterface(primary.stdout), 'line', { limit: 2 }))
      urls.push(line.split(' ').at(-1));
    expect(urls[0]).not.to.equal(urls[1]);
    const [ada, bob] = await Promise.all(urls.map(connectTo));
    const next = async ({ inbox }, type, predicate) =>
      (await inbox.next(type, { predicate, timeout: 10_000 }))[0];
    ada.send({ type: 'join', username: 'ada' });
    await next(ada, 'welcome');
    bob.send({ type: 'join', username: 'bob' });
    expect(await next(ada, 'presence')).to.eql({ username: 'bob', online: true });

    for (const text of ['buy now', ' hello  there']) ada.send({ type: 'say', text });
    expect(await next(bob, 'message')).to.eql({ from: 'ada', text: 'hello there' });
    bob.send({ type: 'say', text: 'bye' });
    bob.socket.close();
    expect(await next(ada, 'message')).to.eql({ from: 'bob', text: 'bye' });
    expect(await next(ada, 'presence')).to.eql({ username: 'bob', online: false });
    ada.socket.terminate();
  } finally {
    primary.kill();
  }
}
