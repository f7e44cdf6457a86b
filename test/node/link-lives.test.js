// What a link does to the life of a worker or a process, and what becomes of it at their end.
import { expect } from 'chai';
import EventEmitter, { once } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { fork } from 'node:child_process';
import { EventEmitter as NodeEmitter } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { serialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { createClient } from 'redis';
import { noop, range, rejectionOf, tick, until } from '../support/helpers.js';
import { root, spawnScript } from '../support/processes.js';
import { faultsOf, outcomeOf } from '../support/wire.js';

const main = join(root, 'test/fixtures/short-life.js');
const starters = {
  worker: (...argv) => new Worker(main, { argv }),
  child: (...argv) => fork(main, argv),
};

describe('the life of a linked worker or child', function () {
  this.timeout(60_000);
  let errors;
  beforeEach(() => (errors = []));
  function linkTo(far, options) {
    const [emitter, heard] = [new EventEmitter(), []];
    emitter.on('a', (value) => void heard.push(value));
    const link = bridge(emitter, far, {
      events: 'a',
      onError: (error) => errors.push(error),
      ...options,
    });
    return { emitter, heard, link, closed: () => until(() => link.status.state === 'closed') };
  }

  for (const [kind, start] of Object.entries(starters)) {
    for (const [life, count] of Object.entries({
      'only sends': 1000,
      'awaits ready': 1,
      'exits at once': 1,
    })) {
      it(`ends, with nothing lost, for a ${kind} that ${life}`, async () => {
        const { heard, closed } = linkTo(start(life));
        await closed();
        expect([heard, errors]).to.eql([range(count), []]);
      });
    }

    it(`has room for a second, named link that a ${kind} makes late`, async () => {
      const far = start('links again');
      const [first, second] = [linkTo(far), linkTo(far, { name: 'second', send: 'ask' })];
      second.emitter.emit('ask', 'early');
      await second.closed();
      expect([first.heard, second.heard, errors]).to.eql([[], ['early'], []]);
    });

    it(`ends for a ${kind} whose publish has timed out`, async () => {
      const far = start('publishes to nobody');
      expect((await once(far, 'exit'))[0]).to.equal(7);
    });

    it(`is over for a link that is made after a ${kind} has exited`, async () => {
      const far = start('only sends').on('message', () => {});
      if (kind === 'child') far.kill();
      await once(far, 'exit');
      const { link } = linkTo(far);
      expect((await rejectionOf(link.ready)).code).to.equal('ERR_BRIDGE_CONNECTION');
      expect([link.status.state, faultsOf(errors)]).to.eql(['closed', ['CONNECTION']]);
    });
  }

  for (const [kind, name] of [
    ['worker', 'jobs'],
    ['child', 'jobs'],
    ['child', ''],
  ]) {
    describe(`where a ${kind} closes its link ${name ? 'with' : 'without'} a name`, () => {
      let far, near;
      beforeEach(() => {
        far = starters[kind]('comes and goes', name);
        near = linkTo(far, { name: name || undefined, send: 'ask' });
      });
      afterEach(() => (far.terminate ?? far.kill).call(far));

      it('has each event heard or reported, and goes on once that is made again', async () => {
        const values = [1, 'away', 2];
        for (const value of values) near.emitter.emit('ask', value);
        await until(() => near.heard.includes('away'));
        const outcome = await outcomeOf(near.link.publish('ask', 3));
        await until(() => errors.length);
        await near.link.publish('ask', 4);
        await until(() => near.heard.includes(4));
        // The word of the closing may come just after 3 has left, and then goes to onError.
        const told = errors.length + (outcome === 'resolved' ? 0 : 1);
        expect([near.heard.includes(2), near.heard.length + told]).to.eql([false, 5]);
        expect(faultsOf(errors)).to.include('NOT_SENT');
      });

      it('has each event reported where that is not made again', async () => {
        for (const value of ['gone', 1]) near.emitter.emit('ask', value);
        await until(() => near.heard.length);
        await setTimeout(50);
        near.emitter.emit('ask', 2);
        await near.link.close();
        expect([faultsOf(errors), near.link.status.sent]).to.eql([['NOT_SENT', 'NOT_SENT'], 1]);
      });
    });
  }

  for (const kind of ['worker', 'child']) {
    it(`still hears what was reported, for a ${kind} whose channel nobody read meanwhile`, async () => {
      const far = starters[kind]('pauses');
      const { emitter, heard } = linkTo(far, { name: 'jobs', send: 'ask' });
      await emitter.waitFor('a');
      await setTimeout(50);
      emitter.emit('ask', 'meanwhile');
      await once(far, 'exit');
      expect([heard, faultsOf(errors)]).to.eql([['pausing', 'meanwhile'], ['NOT_SENT']]);
    });
  }

  it('is ended by close under fake timers, even if those came first', () => {
    const { stdout } = spawnScript(async () => {
      require('sinon').useFakeTimers({ toFake: ['setTimeout', 'setImmediate'] });
      const { port1, port2 } = new MessageChannel();
      const emitter = new (require('emitpipe'))();
      const linkOn = (port, name, options) =>
        require('emitpipe/bridge').bridge(emitter, port, { name, ...options, onError() {} });
      const links = ['made', 'never made'].map((name) => linkOn(port1, name, { send: 'a' }));
      links.push(linkOn(port2, 'made', { receive: 'a' }));
      await links[0].publish('a');
      for (const link of links) await link.close();
      console.log('closed');
    });
    expect(stdout).to.equal('closed\n');
  });

  it('lets close keep to its timeout, and publish to its own, for a child that does not read', async () => {
    const child = starters.child('listens');
    const { link, emitter } = linkTo(child, { publishTimeout: 50 });
    await link.ready;
    child.kill('SIGSTOP');
    emitter.emit('a', Buffer.alloc(2 ** 21));
    const { message } = await rejectionOf(link.publish('a'));
    await link.close({ timeout: 50 }).finally(() => child.kill('SIGKILL'));
    expect(message).to.include('may still arrive');
    expect([faultsOf(errors), link.status]).to.eql([
      ['NOT_SENT'],
      { state: 'closed', sent: 0, received: 0, pending: 0 },
    ]);
  });

  it('has close report what a named link missed that had come and gone unseen', async () => {
    const { port1, port2 } = new MessageChannel();
    const { emitter, link } = linkTo(port1, { name: 'jobs', events: [], send: 'a' });
    await linkTo(port2, { name: 'jobs' }).link.close();
    emitter.emit('a', 1);
    await link.close().finally(() => port1.close());
    expect([faultsOf(errors), link.status.sent]).to.eql([['NOT_SENT'], 0]);
  });

  it('leaves no doubt about an event for a port that was closed just before', async () => {
    const { port1 } = new MessageChannel();
    const { link } = linkTo(port1);
    port1.close();
    expect(await outcomeOf(link.publish('a'))).to.equal('NOT_SENT');
  });

  it('is over for a link on a port that is closed', async () => {
    const { port1 } = new MessageChannel();
    port1.close();
    await once(port1, 'close').then(tick);
    expect((await rejectionOf(linkTo(port1).link.ready)).message).to.include('has gone');
  });

  it('lets close settle when the child is killed while a socket is handed to it', async () => {
    const child = starters.child('listens');
    const { link, emitter } = linkTo(child);
    const server = createServer().listen(0, '127.0.0.1');
    await Promise.all([link.ready, once(server, 'listening')]);
    child.kill('SIGSTOP');
    child.send('socket', server, () => {});
    emitter.emit('a');
    child.kill('SIGKILL');
    await link.close();
    server.close();
    expect(faultsOf(errors)).to.eql(['NOT_SENT']);
  });

  it('hears what a child sent before its exit, and ends though the channel does not', async () => {
    const child = Object.assign(new NodeEmitter(), { send: noop, kill: noop, connected: true });
    const { heard, closed } = linkTo(child);
    child.emit('exit');
    await tick();
    const data = serialize({
      emitpipe: 1,
      from: 'far',
      seq: 1,
      event: 'a',
      args: ['last'],
    }).toString('base64');
    child.emit('message', { emitpipe: 1, data });
    await closed();
    expect(heard).to.eql(['last']);
  });

  for (const when of ['before', 'after']) {
    it(`reports a write once, when Node fails it ${when} the child has gone`, async () => {
      const callbacks = [];
      const send = (_, callback) => callbacks.push(callback);
      const child = Object.assign(new NodeEmitter(), { send, kill: noop, connected: false });
      const { emitter, link } = linkTo(child);
      child.emit('message', { emitpipe: 1, greeting: 'welcome' });
      emitter.emit('a');
      if (when === 'after') child.emit('disconnect');
      callbacks.at(-1)(new Error('EPIPE'));
      await link.close();
      expect([faultsOf(errors), link.status.pending]).to.eql([['NOT_SENT'], 0]);
    });
  }

  it('reports the answer of a listener that was still at work when the child went', async () => {
    const child = Object.assign(new NodeEmitter(), { send: noop, kill: noop, connected: false });
    const { emitter, closed } = linkTo(child, { send: 'answer', concurrency: 1 });
    emitter.on('a', () => tick().then(() => emitter.emit('answer')));
    const message = { emitpipe: 1, from: 'far', seq: 1, event: 'a', args: [] };
    child.emit('message', { emitpipe: 1, data: serialize(message).toString('base64') });
    child.emit('disconnect');
    await closed();
    await until(() => errors.length);
    expect(faultsOf(errors)).to.eql(['NOT_SENT']);
  });

  it('holds only so much for a child that does not read', async () => {
    const child = starters.child('listens');
    const { link, emitter } = linkTo(child);
    await link.ready;
    child.kill('SIGSTOP');
    const large = Buffer.alloc(15 * 2 ** 20);
    for (let count = 0; count < 14; count++) emitter.emit('a', large);
    expect([faultsOf(errors), link.status.pending]).to.eql([['OVERFLOW'], 13]);
    child.kill('SIGKILL');
    await link.close();
  });

  it('is not prolonged by a BroadcastChannel that only sends', () => {
    const { status } = spawnScript(() => {
      require('emitpipe/bridge').bridge(new (require('emitpipe'))(), 'own', { send: 'a' });
    });
    expect(status).to.equal(0);
  });

  it('is not ended by a sparse array of args, under a small heap', () => {
    const { stdout } = spawnScript(
      () => {
        const { port1, port2 } = new MessageChannel();
        const onError = ({ code }) => (console.log(code), port1.close());
        require('emitpipe/bridge').bridge(new (require('emitpipe'))(), port1, {
          receive: 'a',
          onError,
        });
        const args = Object.assign([], { length: 2 ** 32 - 1 });
        port2.postMessage({ emitpipe: 1, from: 'far', seq: 1, event: 'a', args });
      },
      { env: { NODE_OPTIONS: '--max-old-space-size=128' } },
    );
    expect(stdout).to.equal('ERR_BRIDGE_MALFORMED\n');
  });
});

describe('a link on a Redis that cannot be reached', () => {
  let client;
  beforeEach(async () => {
    const gone = createServer().listen(0, '127.0.0.1');
    await once(gone, 'listening');
    client = createClient({ url: `redis://127.0.0.1:${gone.address().port}` });
    await once(gone.close(), 'close');
  });

  it("rejects each publish and flush at close's timeout", async () => {
    const link = bridge(new EventEmitter(), redisStream(client, 'key'), {
      send: 'a',
      onError: noop,
    });
    const outcomes = [link.publish('a'), link.flush(), link.publish('a')].map(outcomeOf);
    await link.close({ timeout: 5 });
    expect(await Promise.all(outcomes)).to.eql(Array(3).fill('NOT_SENT'));
  });

  it("asks the stream's codec which properties of an error it takes", async () => {
    const texts = [];
    const replacer = (_, value) => (typeof value === 'bigint' ? `${value}` : value);
    const serialize = (value) => texts[texts.push(JSON.stringify(value, replacer)) - 1];
    const stream = redisStream(client, 'key', { codec: { serialize, deserialize: JSON.parse } });
    const [emitter, cyclic] = [new EventEmitter(), {}];
    cyclic.self = cyclic;
    const link = bridge(emitter, stream, { send: 'a', onError: noop });
    emitter.emit('a', Object.assign(new Error('', { cause: new Error() }), { gas: 5n, cyclic }));
    await link.close({ timeout: 0 });
    const [{ shown, hidden }] = JSON.parse(texts.at(-1)).errors;
    expect([shown, 'cause' in hidden]).to.eql([{ gas: '5' }, true]);
  });

  it('is connecting, and refuses to send as a member', async () => {
    const emitter = new EventEmitter();
    const member = (options) =>
      bridge(emitter, redisStream(client, 'key', { group: 'g' }), options);
    for (const option of ['send', 'events'])
      expect(() => member({ [option]: 'a' })).to.throw(`options.${option}`);
    const link = member({ receive: 'a', onError: noop });
    expect(link.status).to.eql({ state: 'connecting', sent: 0, received: 0, pending: 0 });
    await link.close();
  });
});
