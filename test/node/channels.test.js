import { expect } from 'chai';
import EventEmitter, { once } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { fork, spawn } from 'node:child_process';
import cluster from 'node:cluster';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import sinon from 'sinon';
import { describeChannel } from '../support/channel-suite.js';
import { loadCopy } from '../support/copies.js';
import { rejectionOf } from '../support/helpers.js';
import { node, root, spawnScript } from '../support/processes.js';

const main = join(root, 'test/fixtures/peer-main.js');

function farProcess(channel) {
  const exited = once(channel, 'exit');
  return {
    channel,
    noise: (value) => channel.emit('message', value),
    stop: () => ((channel.process ?? channel).kill(), exited),
  };
}

describeChannel('a worker thread', () => {
  const channel = new Worker(main);
  return { channel, noise: (value) => channel.postMessage(value), stop: () => channel.terminate() };
});

for (const serialization of ['json', 'advanced']) {
  describeChannel(`a child process with ${serialization} serialisation`, () =>
    farProcess(fork(main, { serialization })),
  );
}

describeChannel("a cluster's worker that makes its link late", () => {
  cluster.setupPrimary({ exec: main, args: ['late'] });
  return farProcess(cluster.fork());
});

describe('links between processes and threads', function () {
  this.timeout(60_000);
  let emitter, errors, options;
  beforeEach(() => {
    [emitter, errors] = [new EventEmitter(), []];
    options = { events: ['ask', 'answer', 'leave'], onError: ({ code }) => errors.push(code) };
  });
  const childWith = (script) =>
    spawn(process.execPath, ['-e', script], { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });

  it("join a cluster's workers through their primary", () => {
    expect(node(['test/fixtures/cluster.js'])).to.equal('{"1":1000,"2":1000,"3":1000}\n'.repeat(3));
  });

  for (const [kind, start] of Object.entries({
    thread: () => new Worker(main),
    process: () => fork(main),
  })) {
    it(`let a ${kind} exit once it closes its link, and then close themselves`, async () => {
      const far = start();
      const link = bridge(emitter, far, options);
      emitter.emit('leave');
      expect((await once(far, 'exit'))[0]).to.equal(0);
      await link.close();
      expect([errors, far.listenerCount('message')]).to.eql([[], 0]);
    });
  }

  it('close a BroadcastChannel that they opened, after its last event has left', () => {
    const { status, stdout } = spawnScript(async () => {
      const [one, other] = [1, 2].map(() => new (require('emitpipe'))());
      const [first, second] = [one, other].map((each) =>
        require('emitpipe/bridge').bridge(each, 'own', { events: 'a' }),
      );
      one.emit('a', 'heard');
      await first.close();
      console.log(...(await other.waitFor('a')));
      await second.close();
    });
    expect([status, stdout]).to.eql([0, 'heard\n']);
  });

  it('report what a process that made no link never got', async () => {
    const child = childWith('');
    const link = bridge(emitter, child, options);
    emitter.emit('ask');
    expect((await rejectionOf(link.ready)).code).to.equal('ERR_BRIDGE_CONNECTION');
    await link.flush();
    expect(errors).to.eql(['ERR_BRIDGE_NOT_SENT']);
    expect((await rejectionOf(bridge(emitter, child, options).ready)).message).to.include(
      'has gone',
    );
  });

  it('hold only so much for a process that makes no link, and do not wait for ever to close', async () => {
    const child = childWith("process.on('message', () => {})");
    const link = bridge(emitter, child, options);
    const large = Buffer.alloc(15 * 2 ** 20);
    for (let count = 0; count < 14; count++) emitter.emit('ask', large);
    const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const closing = link.close();
    clock.tick(5000);
    clock.restore();
    await closing.finally(() => child.kill());
    expect(errors).to.eql(['ERR_BRIDGE_OVERFLOW', ...Array(13).fill('ERR_BRIDGE_NOT_SENT')]);
  });

  it("report a process's malformed and newer messages, and a send that fails", async () => {
    const child = fork(main);
    const link = bridge(emitter, child, options);
    await link.ready;
    for (const message of [{ emitpipe: 2 }, { emitpipe: 1 }, { emitpipe: 1, data: 'junk' }])
      child.emit('message', message);
    child.disconnect();
    emitter.emit('ask');
    await link.close();
    expect(errors).to.eql(
      ['NEWER_FORMAT', 'MALFORMED', 'MALFORMED', 'NOT_SENT'].map((code) => `ERR_BRIDGE_${code}`),
    );
  });

  it('relay between links of two copies of the package, with no loop', async () => {
    const other = new EventEmitter();
    const links = [bridge, loadCopy(['emitpipe/bridge']).bridge].flatMap((join) => {
      const { port1, port2 } = new MessageChannel();
      return [join(emitter, port1, options), join(other, port2, options)];
    });
    const heard = [];
    other.on('ask', (value) => void (heard.push(value), other.emit('answer')));
    for (const value of [1, 2, 3])
      await Promise.all([emitter.waitFor('answer'), emitter.emit('ask', value)]);
    await Promise.all(links.map((link) => link.close()));
    expect(heard).to.eql([1, 2, 3]);
  });
});
