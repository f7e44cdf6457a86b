import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { setTimeout } from 'node:timers/promises';
import { deferred, range } from '../support/helpers.js';
import { figureOf, until, untilConfirmed, useServer } from './support.js';
import { useWorkers } from './workers.js';
import { writeAsReleased } from './writer-1.1.js';

describe('an event that ends its process', function () {
  this.timeout(60_000);
  const workers = useWorkers();
  const { server, call, sender, member, controls } = useServer();
  const argsOf = (value) => (value === 4 ? [value, 'crash'] : [value]);
  async function publishEach() {
    const { link } = await sender();
    await Promise.all(range(10).map((value) => link.publish('a', ...argsOf(value))));
  }

  for (const [kind, maxAttempts, write] of [
    ['an entry each', 2, publishEach],
    ['an entry each', 4, publishEach],
    ['one entry', 2, () => writeAsReleased(call, range(10), argsOf)],
  ]) {
    it(`is the only dead letter of ten, with ${kind} and ${maxAttempts} attempts`, async () => {
      await (await member()).link.close();
      await write();
      const options = { claimAfter: 100, maxAttempts };
      workers.start(() => ({ url: server.url, options, linking: { concurrency: 10 } }));
      await until(() => call('XLEN', 'key:dead:g'));
      await untilConfirmed(server.url);
      const letters = await controls().deadLetters();
      expect(letters.map(({ args, error, attempts }) => [args[0], error.message, attempts])).to.eql(
        [[4, 'no member lived to finish it', maxAttempts]],
      );
      expect([...new Set(workers.handled())]).to.eql(range(10).filter((value) => value !== 4));
    });
  }
});

describe("the events of a group's dead member", function () {
  this.timeout(30_000);
  const { server, call, sender, member } = useServer();

  /** Leaves the values with a member that has died, at that attempt. */
  async function orphan(attempt, values) {
    const ids = [];
    for (const value of values) {
      await writeAsReleased(call, [value]);
      const [[, [[id]]]] = await call('XREADGROUP', 'GROUP', 'g', 'gone', 'STREAMS', 'key', '>');
      ids.push(id);
    }
    await call('XCLAIM', 'key', 'g', 'gone', 0, ...ids, 'RETRYCOUNT', attempt);
  }

  for (const [attempt, most] of [
    [1, 3],
    [2, 1],
  ]) {
    it(`are tried ${most} at a time after attempt ${attempt}`, async () => {
      await (await member()).link.close();
      await orphan(attempt, range(3));
      const { emitter, heard } = await member({ claimAfter: 100 }, { concurrency: 10 });
      const together = [];
      let running = 0;
      emitter.on('a', async () => {
        together.push(++running);
        await setTimeout(50);
        running--;
      });
      await untilConfirmed(server.url);
      expect([heard, Math.max(...together)]).to.eql([range(3), most]);
    });
  }

  async function orphanLongAgo() {
    await (await member()).link.close();
    await orphan(1, ['orphan']);
    await call('HSET', 'key:emitpipe:group:g', 'alive:gone', 1);
  }

  it('go to a newcomer ahead of its second round', async () => {
    await orphanLongAgo();
    await call('CONFIG', 'RESETSTAT');
    await (await member()).hears('orphan');
    // Each round has one.
    expect(await figureOf(server.url, 'cmdstat_xlen:calls')).to.equal(1);
  });

  it('go to the next of the members that each stay only for a moment', async () => {
    await orphanLongAgo();
    await (await member()).link.close();
    await setTimeout(600);
    const { link, heard } = await member({ claimAfter: 1000 });
    await link.close();
    expect(heard).to.eql(['orphan']);
  });

  it('go to a member that is late with each of its polls', async () => {
    await orphanLongAgo();
    await (await sender()).send(...range(20));
    const emitter = new EventEmitter();
    const blocked = new Int32Array(new SharedArrayBuffer(4));
    emitter.on('a', (value) => void (value === 'orphan' || Atomics.wait(blocked, 0, 0, 550)));
    const late = await member({ claimAfter: 1000 }, { emitter });
    await late.hears('orphan');
    expect(late.heard.length).to.be.below(20);
  });

  it('go alone on a member that is never idle otherwise', async () => {
    await (await member()).link.close();
    await orphan(2, ['suspect']);
    await (await sender()).send(...range(1500));
    const { emitter, hears, heard } = await member({ claimAfter: 100 }, { concurrency: 5 });
    const [running, beside] = [new Set(), []];
    emitter.on('a', async (value) => {
      running.add(value);
      if (running.has('suspect')) beside.push(...running);
      await setTimeout(value === 'suspect' ? 100 : 5 + (value % 7));
      running.delete(value);
    });
    await hears('suspect');
    const before = heard.length;
    await until(() => heard.length > before);
    expect([beside, before < 1500]).to.eql([['suspect'], true]);
  });

  it('are not held up for ever by a listener that hangs, nor hold up others by hanging', async () => {
    await (await member()).link.close();
    await orphan(2, ['suspect']);
    const [{ send }, gate] = [await sender(), deferred()];
    const { emitter, hears } = await member({ claimAfter: 100 }, { concurrency: 3 });
    emitter.on('a', () => gate.promise);
    await send('hangs');
    await hears('suspect');
    await send('later');
    await hears('later');
    gate.resolve();
    await untilConfirmed(server.url);
  });
});
