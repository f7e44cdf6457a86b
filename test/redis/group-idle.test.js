import { expect } from 'chai';
import { setTimeout } from 'node:timers/promises';
import { deferred, range } from '../support/helpers.js';
import { failingWhere, figureOf, until, untilConfirmed, useServer } from './support.js';

describe('the idle members of a group', function () {
  this.timeout(30_000);
  const { server, call, sender, member, controls } = useServer();
  const untilBlocked = (count) =>
    until(async () => (await figureOf(server.url, 'blocked_clients')) === count);
  /** Each round has one, and so has each of a sender's writes. */
  const rounds = () => figureOf(server.url, 'cmdstat_xlen:calls');

  it('do not each download an event', async () => {
    const members = await Promise.all(range(30).map(() => member()));
    const { send } = await sender();
    const [large, before] = [
      Buffer.alloc(2 ** 20),
      await figureOf(server.url, 'total_net_output_bytes'),
    ];
    for (const count of range(10)) {
      await untilBlocked(30);
      await send(large);
      await until(() => members.flatMap(({ heard }) => heard).length > count);
    }
    const sent = (await figureOf(server.url, 'total_net_output_bytes')) - before;
    expect(sent / large.length / 10).to.be.below(4);
    expect(members.filter(({ heard }) => heard.length).length).to.be.above(4);
  });

  it('do not each look at all the others', async () => {
    await Promise.all(range(30).map(() => member({ claimAfter: 600 })));
    await call('CONFIG', 'RESETSTAT');
    await until(async () => (await rounds()) > 150);
    expect(await figureOf(server.url, 'cmdstat_xinfo\\|consumers:calls')).to.be.within(1, 40);
  });

  it('get the event of one that was rung while it had no room', async () => {
    const gate = deferred();
    const emitter = failingWhere((_, attempt) => attempt === 1).on('a', () => gate.promise, 70);
    const first = await member({ retryDelay: () => 100 }, { emitter });
    const { send } = await sender();
    await send('retried');
    await until(() => first.heard.length === 2);
    await untilBlocked(1);
    const second = await member();
    await untilBlocked(2);
    const before = await rounds();
    await send('next');
    await second.hears('next');
    gate.resolve();
    expect((await rounds()) - before).to.be.below(3);
  });

  it('are woken for a dead letter that comes back', async () => {
    const { heard, tells } = await member(
      { maxAttempts: 1 },
      { emitter: failingWhere(() => heard.length === 1) },
    );
    await (await sender()).send(1);
    await Promise.all([tells('DEAD_LETTER'), untilBlocked(1)]);
    await controls().retryDeadLetters();
    const before = await rounds();
    await until(() => heard.length === 2);
    expect(await rounds()).to.equal(before);
  });

  it('leave only their group behind', async () => {
    const members = [await member(), await member()];
    for (const { link } of members) await link.close();
    expect(await call('XINFO', 'GROUPS', 'key')).to.have.length(1);
  });
});

describe('the members of a group whose Redis stands still for longer than claimAfter', function () {
  this.timeout(30_000);
  const { server, call, sender, member } = useServer();
  const pauses = {
    'a pause': (milliseconds) =>
      call('CLIENT', 'PAUSE', milliseconds, 'ALL').then(() => setTimeout(milliseconds)),
    async 'a stopped process'(milliseconds) {
      server.signal('SIGSTOP');
      await setTimeout(milliseconds);
      server.signal('SIGCONT');
    },
  };

  for (const [kind, pause] of Object.entries(pauses)) {
    it(`keep their events through ${kind}`, async () => {
      const gate = deferred();
      const members = [];
      for (const index of range(3)) {
        members[index] = await member({ claimAfter: 1000 }, { concurrency: 2 });
        members[index].emitter.on('a', () => gate.promise);
        await setTimeout(100);
      }
      await (await sender()).send(...range(4));
      const heard = () => members.flatMap((one) => one.heard);
      await until(() => heard().length === 4);
      await pause(1500);
      await setTimeout(2700);
      gate.resolve();
      await untilConfirmed(server.url);
      expect(heard()).to.have.members(range(4));
    });
  }
});
