import { expect } from 'chai';
import { deferred, range, warningsOf } from '../support/helpers.js';
import {
  clients,
  denialsOn,
  failingWhere,
  until,
  untilConfirmed,
  urlOfUser,
  useServer,
} from './support.js';

const losses = ({ reports }) => reports.filter(({ code }) => code === 'ERR_BRIDGE_LOST');
const countOf = (end) => losses(end).reduce((sum, { count }) => sum + count, 0);

describe('the trimming of a stream with groups', function () {
  this.timeout(60_000);
  const { server, call, sender, member } = useServer();
  const length = () => call('XLEN', 'key');
  const makeGroup = async (options) => (await member(options)).link.close();
  const senderAs = async (options, ...rules) =>
    sender(options, { client: clients.ioredis(await urlOfUser(server, 'sender', '~*', ...rules)) });
  const senders = { 'with every permission': sender, "under the sender's ACL line": senderAs };

  for (const [kind, start] of Object.entries(senders)) {
    it(`keeps what a group has not had, warns once, and frees it later, ${kind}`, async () => {
      await makeGroup({ group: 'mail' });
      const other = await member({}, { concurrency: 500 });
      const writing = await start();
      await writing.send(...range(9000));
      await other.hears(8999);
      const warnings = await warningsOf(() => writing.send(...range(14_000).slice(9000)));
      expect([await length(), warnings.map(({ code }) => code)]).to.eql([
        14_000,
        ['EMITPIPE_GROUP_BACKLOG'],
      ]);
      expect(warnings[0].message).to.include("the group 'mail' has not finished them");

      const late = await member({ group: 'mail' }, { concurrency: 500 });
      await Promise.all([late.hears(13_999), other.hears(13_999)]);
      await until(async () => (await length()) < 10_100);
      expect(await length()).to.be.at.least(10_000);
      expect([late.heard, late.errors, writing.errors]).to.eql([range(14_000), [], []]);
      expect(await denialsOn(server)).to.eql([]);
    });

    it(`keeps an event that waits for its next attempt, ${kind}`, async () => {
      const emitter = failingWhere((value) => value === 0);
      const first = await member({}, { emitter, concurrency: 500 });
      const writing = await start();
      await warningsOf(async () => {
        await writing.send(...range(11_000));
        await first.hears(10_999);
        await first.link.close();
        await writing.send(...range(200));
      });
      const second = await member({ claimAfter: 0 });
      await until(() => second.heard.length);
      expect([second.heard[0], await length()]).to.eql([0, 11_200]);
    });

    it(`tells the sender and each group how many maxLength took, ${kind}`, async () => {
      await Promise.all([makeGroup(), makeGroup({ group: 'mail' })]);
      const writing = await start({ maxLength: 100 });
      await writing.send(...range(500));
      await writing.send(...range(500));
      const lost = 1000 - (await length());
      const ofMail = losses(writing).filter(({ message }) => message.includes("the group 'mail'"));
      expect([countOf(writing), countOf({ reports: ofMail })]).to.eql([2 * lost, lost]);

      const late = await member();
      await late.hears(499);
      expect([late.heard.length, late.errors, countOf(late)]).to.eql([1000 - lost, ['LOST'], lost]);
      expect(late.reports[0].message).to.include(`${lost} of them were trimmed`);
      expect(late.reports[0].message.includes('up to')).to.equal(start === senderAs);
    });

    it(`reports nothing where maxLength takes only what is done, ${kind}`, async () => {
      const { heard, errors } = await member();
      const writing = await start({ maxLength: 1 });
      for (const round of range(10)) {
        await writing.send(Buffer.alloc(10_000));
        await until(() => heard.length > round);
        await untilConfirmed(server.url);
      }
      expect([await length(), errors, writing.errors]).to.eql([1, [], []]);
    });
  }

  it('counts the failed and the unread events that were taken, and not those that were done', async () => {
    const writing = await sender({ maxLength: 100 });
    const first = await member({}, { emitter: failingWhere((value) => value % 10 === 0) });
    await writing.send(...range(45));
    await first.hears(44);
    await first.link.close();
    await writing.send(...range(500).slice(45));
    const lost = 500 - (await length()) - 40;
    const second = await member({ claimAfter: 0 });
    await second.hears(499);
    expect([countOf(writing), countOf(second)]).to.eql([lost, lost]);
  });

  it('lets go of what a destroyed group held', async () => {
    await makeGroup();
    const { send, errors } = await sender();
    await warningsOf(() => send(...range(11_000)));
    await call('XGROUP', 'DESTROY', 'key', 'g');
    await send(...range(100));
    expect([await length(), errors]).to.satisfy(([left]) => left < 10_100 && !errors.length);
  });

  it('stops at a million entries, and says so', async () => {
    await makeGroup();
    await call('EVAL', "for _ = 1, 1e6 do redis.call('XADD', 'key', '*', 'a', 1) end", 0);
    const writing = await sender();
    await warningsOf(() => writing.send(...range(1000)));
    expect(await length()).to.be.within(1_000_000, 1_000_100);
    expect(countOf(writing)).to.equal(1_001_000 - (await length()));
  });

  it('comes down to a lower maxLength at the first write, however far that is', async () => {
    await makeGroup();
    await warningsOf(async () => (await sender()).send(...range(25_000)));
    const lower = await sender({ maxLength: 10 });
    await lower.send(1);
    expect(await length()).to.be.below(110);
    expect(countOf(lower)).to.equal(25_001 - (await length()));
  });

  it("does not free a full server at a group's cost, unless maxLength says so", async () => {
    const [busy, gate] = [await member(), deferred()];
    busy.emitter.on('a', () => gate.promise);
    const first = await sender();
    await warningsOf(() => first.send(...range(12_000).map(() => Buffer.alloc(1000))));
    await call('CONFIG', 'SET', 'maxmemory', '8mb');
    const flushing = first.send('held');
    await first.tells('CONNECTION');
    expect([await length(), first.errors]).to.eql([12_000, ['CONNECTION']]);

    const lower = await sender({ maxLength: 10 });
    await Promise.all([lower.send('lowered'), flushing]);
    gate.resolve();
    expect(countOf(lower)).to.be.above(11_900);
    await busy.tells('LOST');
  });

  it('frees a full server once the group has caught up, though the oldest event is a dead letter', async () => {
    await makeGroup();
    const { send, tells } = await sender();
    const large = range(2000).map(() => Buffer.alloc(5000));
    await warningsOf(() => send('bad', ...large, ...range(10_000)));
    await call('CONFIG', 'SET', 'maxmemory', '8mb');
    const flushing = send('held');
    await tells('CONNECTION');
    const emitter = failingWhere((value) => value === 'bad');
    const { hears, errors } = await member({ maxAttempts: 1 }, { emitter, concurrency: 500 });
    await Promise.all([flushing, hears('held')]);
    expect(errors).to.eql(['LISTENER', 'DEAD_LETTER']);
  });

  it('is left to the write itself where the sender may not trim, with a warning', async () => {
    await makeGroup();
    const { send } = await senderAs({ maxLength: 10 }, '-xtrim');
    const warnings = await warningsOf(() => send(...range(500)).then(() => send(1)));
    expect(warnings.map(({ code }) => code)).to.eql(['EMITPIPE_CANNOT_TRIM']);
    expect(await length()).to.be.below(110);
  });

  it('is not upset by a group that starts at the highest ID', async () => {
    await makeGroup({ after: `1:${2n ** 64n - 1n}-${2n ** 64n - 1n}:0:0-0:` });
    const { send, errors } = await sender({ maxLength: 10 });
    expect(await warningsOf(() => send(...range(300)))).to.eql([]);
    expect([errors, (await length()) < 110]).to.eql([[], true]);
  });
});
