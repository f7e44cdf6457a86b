import { expect } from 'chai';
import { setTimeout } from 'node:timers/promises';
import { deferred, range } from '../support/helpers.js';
import { figureOf, unconfirmed, until, untilConfirmed, useServer } from './support.js';
import { writeAsReleased } from './writer-1.1.js';

describe('what a member of a group holds', function () {
  this.timeout(30_000);
  const { server, call, sender, reader } = useServer();
  const polls = () => figureOf(server.url, 'cmdstat_xinfo\\|groups:calls');

  /** A member whose listener waits for the test to call `release`. */
  async function busyMember(options, linking) {
    const [made, gate] = [await reader({ group: 'g', ...options }, linking), deferred()];
    made.emitter.on('a', () => gate.promise);
    return { ...made, release: gate.resolve, fail: gate.reject };
  }

  for (const [concurrency, most] of [
    [undefined, 1],
    [3, 3],
  ]) {
    it(`is ${most} at a time under a concurrency of ${concurrency}, and it does not ask for more`, async () => {
      const { heard, hears, release } = await busyMember({}, { concurrency });
      await (await sender()).send(...range(5));
      await hears(most - 1);
      const before = await polls();
      await setTimeout(200);
      const [started, held, asked] = [
        [...heard],
        await unconfirmed(server.url),
        (await polls()) - before,
      ];
      release();
      await hears(4);
      expect([started, held]).to.eql([range(most), most]);
      expect(asked).to.be.below(3);
    });
  }

  it('is confirmed and replaced as soon as it is done, and not at the next round', async () => {
    const { hears } = await reader({ group: 'g' });
    await (await sender()).send(...range(30));
    await hears(29);
    // Each round has one look at the consumers.
    expect(await figureOf(server.url, 'cmdstat_xinfo\\|consumers:calls')).to.be.below(5);
  });

  it('stays its own through a lost connection', async () => {
    const first = await busyMember();
    await (await sender()).send(1);
    await first.hears(1);
    const before = await polls();
    await call('CLIENT', 'KILL', 'TYPE', 'normal');
    await until(async () => (await polls()) > before);
    const second = await reader({ group: 'g' });
    await setTimeout(100);
    first.release();
    await untilConfirmed(server.url);
    expect([first.heard, second.heard, first.errors]).to.eql([[1], [], []]);
  });

  it('is not started again when it is claimed away and comes back meanwhile', async () => {
    const { heard, hears, release } = await busyMember({ claimAfter: 0 }, { concurrency: 2 });
    await (await sender()).send(1);
    await hears(1);
    const [[id, holder]] = await call('XPENDING', 'key', 'g', '-', '+', 1);
    await call('XCLAIM', 'key', 'g', 'emitpipe:retry', 0, id);
    await until(async () => (await call('XPENDING', 'key', 'g', '-', '+', 1, holder)).length);
    release();
    await untilConfirmed(server.url);
    expect(heard).to.eql([1]);
  });

  it("is not given up once it has become another member's", async () => {
    const { link, errors, hears, fail } = await busyMember({ maxAttempts: 1 });
    await (await sender()).send(1);
    await hears(1);
    const [[id]] = await call('XPENDING', 'key', 'g', '-', '+', 1);
    await call('XCLAIM', 'key', 'g', 'another', 0, id);
    fail(new Error('too late'));
    await link.close();
    expect([errors, await call('EXISTS', 'key:dead:g'), await unconfirmed(server.url)]).to.eql([
      ['LISTENER'],
      0,
      1,
    ]);
  });

  for (const [claimAfter, lease] of [
    [0, 1000],
    [60_000, 60_000],
  ]) {
    it(`is safe for ${lease} ms of silence under a claimAfter of ${claimAfter}`, async () => {
      const joinedAfter = Date.now();
      await reader({ group: 'g', claimAfter });
      const [aliveUntil] = await call('HVALS', 'key:emitpipe:group:g');
      expect(aliveUntil - lease).to.be.within(joinedAfter, Date.now());
    });
  }

  it('is tried again though a neighbour in its entry is malformed', async () => {
    const { emitter, heard, reports, tells } = await reader({
      group: 'g',
      codec: JSON,
      claimAfter: 0,
      maxAttempts: 2,
    });
    emitter.on('a', () => heard.length === 1 && Promise.reject(new Error('the first try')));
    const message = JSON.stringify({ emitpipe: 1, from: 'far', seq: 1, event: 'a', args: [1] });
    await call('XADD', 'key', '*', 'emitpipe', 1, 0, 'junk', 1, message);
    await tells('DEAD_LETTER');
    const letters = await call('XRANGE', 'key:dead:g', '-', '+');
    expect([heard, letters.map(([, fields]) => [fields[3], fields[6]])]).to.eql([
      [1, 1],
      [['junk', 'error']],
    ]);
    expect(reports.at(-1).event).to.equal(undefined);
  });

  it('stays in the group while a full server refuses its dead letter, and holds up no other', async () => {
    const member = await busyMember({ claimAfter: 50, maxAttempts: 1 });
    await writeAsReleased(call, [1]);
    await writeAsReleased(call, [2]);
    await member.hears(1);
    await call('CONFIG', 'SET', 'maxmemory', 1);
    member.fail(new Error('bad'));
    await Promise.all([member.tells('CONNECTION'), member.hears(2)]);
    await call('CONFIG', 'SET', 'maxmemory', 0);
    await untilConfirmed(server.url);
    expect([member.heard, await call('XLEN', 'key:dead:g')]).to.eql([[1, 2], 2]);
  });
});
