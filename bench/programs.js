// Real packages at work, with `require('events')` giving them the emitter that is measured.
// An operation is a burst of chunks, each of which has to arrive.
import { once } from 'node:events';
import Module, { createRequire } from 'node:module';
import { note } from './listeners.js';

const CHUNKS = 500;
const chunk = Buffer.alloc(64, 'x');

function requireWith(Emitter, name) {
  const load = Module._load;
  Module._load = (request, ...rest) =>
    /^(node:)?events$/.test(request) ? Emitter : load(request, ...rest);
  return createRequire(import.meta.url)(name);
}

function assertExtends(Class, Emitter) {
  if (!Object.prototype.isPrototypeOf.call(Emitter.prototype, Class.prototype))
    throw new Error(`${Class.name} does not extend the emitter that is measured`);
}

/** Writes a burst to the first of three new streams, and reads it from the last. */
function throughThree(Stream) {
  return async () => {
    const [first, second, last] = [new Stream(), new Stream(), new Stream()];
    first.pipe(second).pipe(last);
    last.on('data', (data) => note(data.length));
    const ended = once(last, 'end');
    for (let count = 0; count < CHUNKS; count++) {
      if (!first.write(chunk)) await once(first, 'drain');
    }
    first.end();
    await ended;
  };
}

const program = (setUp) => ({ calls: CHUNKS, awaited: true, batchSize: 1, sliceMs: 100, setUp });

export const programs = {
  'ws: an echo server and its client': program(async ({ Emitter }) => {
    const { WebSocket, WebSocketServer } = requireWith(Emitter, 'ws');
    assertExtends(WebSocket, Emitter);
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    server.on('connection', (socket) => socket.on('message', (data) => socket.send(data)));
    await once(server, 'listening');
    const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
    await once(client, 'open');

    let unanswered, answered;
    client.on('message', (data) => {
      note(data.length);
      if (--unanswered === 0) answered();
    });
    return () =>
      new Promise((resolve) => {
        unanswered = CHUNKS;
        answered = resolve;
        for (let count = 0; count < CHUNKS; count++) client.send(chunk);
      });
  }),
  'readable-stream: a chain of three': program(({ Emitter }) => {
    const { PassThrough } = requireWith(Emitter, 'readable-stream');
    assertExtends(PassThrough, Emitter);
    return throughThree(PassThrough);
  }),
  'minipass: a chain of three': program(({ Emitter }) => {
    const { Minipass } = requireWith(Emitter, 'minipass');
    assertExtends(Minipass, Emitter);
    return throughThree(Minipass);
  }),
};
