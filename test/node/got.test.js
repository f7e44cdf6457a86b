// A request of got 11 is an instance of Promise, but no native one, and its class has no statics.
import { expect } from 'chai';
import EventEmitter, { track } from 'emitpipe';
import got from 'got';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { promisify } from 'node:util';
import { createTrace, withProcessListener } from '../support/helpers.js';
import { root } from '../support/processes.js';

describe("a listener's request with got 11, which fails", () => {
  let server, url;
  beforeEach(async () => {
    server = createServer((_, response) => response.writeHead(404).end());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    url = `http://127.0.0.1:${server.address().port}/`;
  });
  afterEach(() => server.close());

  const statusOf = ({ response }) => response.statusCode;

  it('goes to onError', async () => {
    const failure = await new Promise((onError) =>
      new EventEmitter({ onError }).on('order', () => got.post(url)).emit('order'),
    );
    expect(statusOf(failure)).to.equal(404);
  });

  it('is awaited by track, and stays unhandled', async () => {
    const emitter = new EventEmitter().on('order', () => got.post(url));
    const work = track(emitter);
    const unhandled = [];
    await withProcessListener(
      'unhandledRejection',
      (reason) => unhandled.push(reason),
      () => {
        emitter.emit('order');
        return work.settled({ timeout: 1500 });
      },
    );
    expect(unhandled.map(statusOf)).to.eql([404]);
  });

  it('stays handled under track if the listener has caught it', async () => {
    const trace = createTrace();
    const emitter = new EventEmitter().on('order', () => {
      const request = got.post(url);
      request.catch((failure) => trace.push(statusOf(failure)));
      return request;
    });
    const work = track(emitter);
    await withProcessListener('unhandledRejection', trace.of('unhandled'), () => {
      emitter.emit('order');
      return work.settled({ timeout: 1500 });
    });
    expect(trace).to.eql([404]);
  });

  it('stays handled under NODE_DEBUG if the listener has caught it', async () => {
    const script = `new (require('emitpipe'))().on('order', () => {
      const request = require('got').post(process.argv[1]);
      request.catch(({ response }) => console.log(response.statusCode));
      return request;
    }).emit('order')`;
    const options = { cwd: root, env: { ...process.env, NODE_DEBUG: 'emitpipe' } };
    const { stdout } = await promisify(execFile)(process.execPath, ['-e', script, url], options);
    expect(stdout).to.equal('404\n');
  }).timeout(30_000);
});
