import { expect } from 'chai';
import { iterate, pipe, subscribe, waitFor, waitForAny } from 'emitpipe';
import { record } from 'emitpipe/testing';
import { spawn } from 'node:child_process';
import { EventEmitter as NodeEmitter } from 'node:events';
import { connect, createServer } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { createTrace, rejectionOf, tick } from '../support/helpers.js';
import { loneLink } from '../support/wire.js';

describe("the free functions on Node's own objects", () => {
  it('follow a server', async () => {
    const server = createServer((socket) => socket.end());
    const visits = pipe(server, (tap) => tap.on('connection', () => tap.emit('visit')));
    await waitFor(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address();
    const rival = createServer().listen(port, '127.0.0.1');
    expect((await rejectionOf(waitFor(rival, 'listening'))).code).to.equal('EADDRINUSE');
    connect(port, '127.0.0.1').resume();
    await visits.waitFor('visit');
    visits.close();
    await waitFor(server.close(), 'close');
    expect([visits.name, server.eventNames()]).to.eql(['tapped(Server)', ['connection']]);
  });

  it('read a stream', async () => {
    const stream = new PassThrough({ encoding: 'utf8' });
    const chunks = [];
    const stop = subscribe(stream, 'data', (chunk) => chunks.push(chunk));
    await waitFor(stream.end('text'), 'end');
    stop();
    expect([chunks, stream.listenerCount('data')]).to.eql([['text'], 0]);
  });

  it('await a child process', async function () {
    this.timeout(30_000);
    const child = spawn(process.execPath, ['-e', 'process.exit(3)']);
    expect(await waitForAny(child, ['exit', 'message'])).to.eql({ event: 'exit', args: [3, null] });
  });

  it("record a stream without making it flow, or silencing its 'error'", async () => {
    const stream = new PassThrough();
    const seen = record(stream);
    stream.end('text');
    await seen.next('finish');
    await tick();
    expect([stream.readableFlowing, String(stream.read())]).to.eql([null, 'text']);
    expect(() => stream.emit('error', new Error('unheard'))).to.throw('unheard');
  });

  it('show what came instead in one line, with long values cut short', async () => {
    const stream = new PassThrough();
    const seen = record(stream);
    stream.emit('order', { lines: [{ id: 1 }], note: 'x'.repeat(300) }, Array(30).fill(0));
    const { message } = await rejectionOf(seen.next('paid', { timeout: 0 }));
    expect(message.split('\n')).to.eql([
      "Timed out after 0 ms waiting for 'paid' on PassThrough.",
      'Seen instead:',
      `  'order' [ { lines: [ { id: 1 } ], note: '${'x'.repeat(200)}'... 100 more characters }, [ ${'0, '.repeat(10)}... 20 more items ] ]`,
    ]);
  });
});

describe('iterate', () => {
  it("reads a stream's chunks until its end", async () => {
    const stream = Readable.from(['a', 'b']);
    const chunks = [];
    for await (const { args } of iterate(stream, 'data', { until: 'end' })) chunks.push(...args);
    expect([chunks, stream.listenerCount('data')]).to.eql([['a', 'b'], 0]);
  });
});

describe("a link with concurrency on Node's emitter", () => {
  it('awaits its listeners, relays, and takes no result for a stop', async () => {
    const [emitter, trace] = [new NodeEmitter(), createTrace()];
    emitter.once('a', () => tick().then(trace.of('slow', false))).on('a', trace.of('next'));
    const { arrive } = loneLink({ receive: 'a', events: undefined, concurrency: 1 }, emitter);
    await arrive(1);
    const { end } = loneLink({}, emitter);
    await arrive(2);
    expect([trace, end.queue.length]).to.eql([
      [
        ['slow', undefined],
        ['next', 1],
        ['next', 2],
      ],
      1,
    ]);
  });
});
