// Senders and members of 1.2.0, built from its source, beside those of today.
import { expect } from 'chai';
import { setTimeout } from 'node:timers/promises';
import { range, warningsOf } from '../support/helpers.js';
import { loadRelease } from '../support/releases.js';
import { clients, failingWhere, until, untilConfirmed, urlOfUser, useServer } from './support.js';

const version = loadRelease('1.2.0');
const oldFailingWhere = (fails) =>
  new version.EventEmitter().on(
    'a',
    (value) => fails(value) && Promise.reject(new Error(`${value} is bad`)),
    60,
  );

describe('a group that 1.2.0 has used, or still does', function () {
  this.timeout(30_000);
  const { server, call, sender, member, controls } = useServer();

  it('opens whole: its dead letters, its failed events, those of a dead member, and its backlog', async () => {
    const { send } = await sender({}, { version });
    for (const [value, maxAttempts] of [
      ['dead', 1],
      ['failed', 5],
    ]) {
      const old = await member({ maxAttempts }, { version, emitter: oldFailingWhere(() => true) });
      await send(value);
      await old.tells('LISTENER');
      await old.link.close();
    }
    await send('held', 'unread');
    await call('XREADGROUP', 'GROUP', 'g', 'gone', 'COUNT', 1, 'STREAMS', 'key', '>');
    await call('HSET', 'key:emitpipe:group:g', 'alive:gone', 1);

    const stream = controls();
    expect(await stream.backlog()).to.eql({
      waiting: 2,
      active: 0,
      delayed: 1,
      dead: 1,
      members: 0,
    });
    const [letter] = await stream.deadLetters();
    const error = { name: 'Error', message: 'dead is bad', stack: undefined };
    expect(letter).to.eql({
      id: letter.id,
      event: 'a',
      args: ['dead'],
      error,
      attempts: undefined,
    });
    await stream.retryDeadLetters([letter.id]);
    const { heard, errors } = await member({ claimAfter: 100 });
    await until(() => heard.length === 4);
    expect([heard.sort(), errors]).to.eql([['dead', 'failed', 'held', 'unread'], []]);
  });

  it('shares events of both senders between both members, and tries each failed one again', async () => {
    const tried = new Set();
    const failsOnce = (value) => value % 3 === 0 && !tried.has(value) && tried.add(value);
    const slow = (emitter) => emitter.on('a', () => setTimeout(1), 70);
    const members = [
      await member(
        { claimAfter: 200 },
        { version, emitter: slow(oldFailingWhere(failsOnce)), concurrency: 5 },
      ),
      await member(
        { claimAfter: 200, retryDelay: () => 100 },
        { emitter: slow(failingWhere(failsOnce)), concurrency: 5 },
      ),
    ];
    const senders = [await sender({}, { version }), await sender()];
    await Promise.all(
      senders.map(({ send }, index) =>
        send(
          ...range(900)
            .slice(index * 450)
            .slice(0, 450),
        ),
      ),
    );
    const heard = () => members.flatMap((one) => one.heard);
    await until(() => heard().length >= 1200);
    await untilConfirmed(server.url);
    expect(heard()).to.have.members([...range(900), ...tried]);
    for (const one of members) expect([...new Set(one.errors)]).to.eql(['LISTENER']);
  });

  it("has an old member keep to a new one's retryDelay", async () => {
    const first = await member({ retryDelay: () => 1000 }, { emitter: failingWhere(() => true) });
    const start = Date.now();
    await (await sender()).send(1);
    await first.tells('LISTENER');
    await first.link.close();
    await (await member({ claimAfter: 0 }, { version })).hears(1);
    expect(Date.now() - start).to.be.at.least(1000);
  });

  it('is not trimmed by a new sender while its old members are away', async () => {
    await (await member({}, { version })).link.close();
    const { send } = await sender();
    const [warning] = await warningsOf(() => send(...range(10_200)));
    expect([await call('XLEN', 'key'), warning.code]).to.eql([10_200, 'EMITPIPE_GROUP_BACKLOG']);
  });

  it('is trimmed as ever, with one warning, by a sender that cannot see it, until a new member has run', async () => {
    await (await member({}, { version })).link.close();
    const client = clients.ioredis(await urlOfUser(server, 'sender', '~*'));
    const { send } = await sender({}, { client });
    const warnings = await warningsOf(() => send(...range(12_000)));
    expect(warnings.map(({ code }) => code)).to.eql(['EMITPIPE_UNSEEN_GROUPS']);
    expect(await call('XLEN', 'key')).to.be.within(10_000, 10_100);

    await (await member({ group: 'other' })).link.close();
    const [{ message }] = await warningsOf(() => send(...range(1000)));
    expect(message).to.match(/the group 'g' .* last noted/);
    expect(await call('XLEN', 'key')).to.be.at.least(11_000);
  });

  it('is told, with no count, of what an old sender has trimmed', async () => {
    await (await member()).link.close();
    await (await sender({ maxLength: 10 }, { version })).send(...range(300));
    const { reports, hears } = await member();
    await hears(299);
    expect(reports.map(({ code, count }) => [code, count])).to.eql([
      ['ERR_BRIDGE_LOST', undefined],
    ]);
  });

  it("serves an old link over today's stream", async () => {
    const mixed = { ...version, redisStream: (_, __, options) => controls(options) };
    const { heard, tells } = await member(
      { claimAfter: 0, maxAttempts: 2 },
      { version: mixed, emitter: oldFailingWhere((value) => value === 1) },
    );
    await (await sender()).send(0, 1);
    await tells('DEAD_LETTER');
    expect(heard).to.eql([0, 1, 1]);
  });
});
