import { expect } from 'chai';
import { Redis } from 'ioredis';
import { setTimeout } from 'node:timers/promises';
import { range, throwing } from '../support/helpers.js';
import { failingWhere, figureOf, until, untilConfirmed, useServer } from './support.js';
import { writeAsReleased } from './writer-1.1.js';

describe('retryDelay', function () {
  this.timeout(30_000);
  const { server, call, sender, member, controls } = useServer();
  const failing = () => ({ emitter: failingWhere(() => true) });

  it('is asked with the attempt and the error, and is kept to, though shorter than a round', async () => {
    const [asked, times] = [[], []];
    function retryDelay(attempt, error) {
      asked.push([attempt, error.message]);
      return 100 * attempt;
    }
    const { emitter, tells } = await member({ retryDelay, maxAttempts: 4 }, failing());
    emitter.on('a', () => void times.push(Date.now()));
    await (await sender()).send(1);
    await tells('DEAD_LETTER');
    expect(asked).to.eql([1, 2, 3].map((attempt) => [attempt, '1 is bad']));
    for (const attempt of [1, 2, 3])
      expect(times[attempt] - times[attempt - 1]).to.be.at.least(100 * attempt);
    // A round has one look at the server's state, and no attempt has had to wait for one.
    expect(await figureOf(server.url, 'cmdstat_xlen:calls')).to.be.below(6);
  });

  it('holds for the next member too, whatever its claimAfter, and lets a shorter delay go first', async () => {
    const first = await member(
      { retryDelay: (_, error) => Number.parseFloat(error.message) },
      failing(),
    );
    await (await sender()).send(1500, 300, Infinity);
    await until(() => first.errors.length >= 3);
    await first.link.close();
    const { heard, hears } = await member({ claimAfter: 0 });
    await hears(300);
    expect(heard).to.eql([300]);
    await hears(1500);
    await until(async () => !(await controls().backlog()).active);
    expect(await controls().backlog()).to.include({ delayed: 1 });
    expect(await call('XINFO', 'CONSUMERS', 'key', 'g')).to.have.length(2);
  });

  const writers = {
    'an entry each': async (values) => (await sender()).send(...values),
    'one entry': (values) => writeAsReleased(call, values),
  };
  for (const [kind, write] of Object.entries(writers)) {
    it(`makes a dead letter at once for false, and of that event alone, with ${kind}`, async () => {
      const retryDelay = (_, error) => !error.message.startsWith('never') && 0;
      const emitter = failingWhere((value, attempt) => value === 'never' || attempt < 3);
      const { heard } = await member({ retryDelay }, { emitter });
      await write(['never', 'later']);
      await until(() => heard.length === 4);
      await untilConfirmed(server.url);
      const letters = await controls().deadLetters();
      expect([heard, letters.map(({ args, attempts }) => [args, attempts])]).to.eql([
        ['never', 'later', 'later', 'later'],
        [[['never'], 1]],
      ]);
    });
  }

  const mistakes = {
    throws: throwing(new Error('oops')),
    'returns nothing': () => {},
    'returns a negative number': () => -1,
    'returns NaN': () => NaN,
    'is async': () => Promise.reject(new Error('oops')),
  };
  for (const [mistake, retryDelay] of Object.entries(mistakes)) {
    it(`is reported where it ${mistake}, and claimAfter holds`, async () => {
      const { heard, reports, tells } = await member(
        { retryDelay, claimAfter: 50, maxAttempts: 2 },
        failing(),
      );
      await (await sender()).send(1);
      await tells('DEAD_LETTER');
      expect([heard, reports.length]).to.eql([[1, 1], 4]);
      expect(reports[1].message).to.include("retryDelay failed, so claimAfter holds ('a')");
    });
  }
});

describe('an event that has failed for the last time', function () {
  this.timeout(30_000);
  const { server, call, sender, member, controls } = useServer();
  const failing = () => ({ emitter: failingWhere(() => true) });

  for (const [kind, retryDelay] of Object.entries({
    claimAfter: undefined,
    retryDelay: () => 300,
  })) {
    it(`is not put down to a crash when maxAttempts is lowered while it waits for ${kind}`, async () => {
      const first = await member({ retryDelay }, failing());
      await (await sender()).send(1);
      await first.tells('LISTENER');
      await first.link.close();
      await (await member({ maxAttempts: 1, claimAfter: 0 })).tells('DEAD_LETTER');
      const [{ error, attempts }] = await controls().deadLetters();
      expect([error.message, attempts]).to.eql([
        'it has no attempt left, and its last error was not kept',
        1,
      ]);
    });
  }

  it('brings one report, however often the dead letters refuse it', async () => {
    await call('SET', 'key:dead:g', 'in the way');
    const { errors } = await member({ maxAttempts: 1, claimAfter: 0 }, failing());
    await (await sender()).send(1, 2);
    await until(async () => (await figureOf(server.url, 'cmdstat_xadd:.*failed_calls')) > 5);
    await call('DEL', 'key:dead:g');
    await untilConfirmed(server.url);
    const letters = await controls().deadLetters();
    expect(errors.filter((code) => code === 'CONNECTION')).to.have.length(1);
    expect(letters.map(({ attempts }) => attempts)).to.eql([1, 1]);
  });
});

describe('a group with many pending entries', function () {
  this.timeout(60_000);
  const { server, call, sender, member, controls } = useServer();
  const COUNT = 2000;

  /** The most pending entries that one script has asked for or moved while `action` ran. */
  async function heaviestScriptOf(action) {
    const client = new Redis(server.url, { lazyConnect: true, protocol: 2 });
    const monitor = await client.monitor();
    let [load, heaviest] = [0, 0];
    monitor.on('monitor', (_, [name, ...args], source) => {
      if (source !== 'lua') load = 0;
      if (name === 'XCLAIM') load++;
      // A member's first poll asks for all of its own entries, and it has none.
      if (name === 'XPENDING' && args[4] < 2 ** 31) load += Number(args[4]);
      if (name === 'XPENDING' && args.includes('IDLE')) load = Infinity;
      heaviest = Math.max(heaviest, load);
    });
    await action().finally(() => [monitor, client].forEach((one) => one.disconnect()));
    return heaviest;
  }

  for (const [kind, options] of Object.entries({
    claimAfter: { claimAfter: 1500 },
    'a retryDelay with jitter': { retryDelay: () => 500 + 1000 * Math.random() },
  })) {
    it(`tries each again after ${kind}, in polls of a bounded size`, async () => {
      const emitter = failingWhere((_, attempt) => attempt === 1);
      const { heard } = await member(options, { emitter, concurrency: 20 });
      const heaviest = await heaviestScriptOf(async () => {
        await (await sender()).send(...range(COUNT));
        await until(() => heard.length === 2 * COUNT);
        await untilConfirmed(server.url);
      });
      expect(heaviest).to.be.within(20, 600);
      expect((await call('XINFO', 'CONSUMERS', 'key', 'g')).length).to.be.below(3);
    });
  }

  it('finds one that is due behind many that are not', async () => {
    const first = await member({}, { emitter: failingWhere(() => true), concurrency: 100 });
    await (await sender()).send(...range(COUNT));
    await until(() => first.errors.length === COUNT);
    await first.link.close();
    const [, , last] = await call('XPENDING', 'key', 'g');
    await call('XCLAIM', 'key', 'g', 'emitpipe:retry', 0, last, 'TIME', 1);
    const { heard, hears } = await member();
    await hears(COUNT - 1);
    await setTimeout(100);
    expect([heard, (await controls().backlog()).delayed]).to.eql([[COUNT - 1], COUNT - 1]);
  });

  it("takes over a dead member's entries in polls of a bounded size", async () => {
    await (await member()).link.close();
    await (await sender()).send(...range(COUNT));
    await call('XREADGROUP', 'GROUP', 'g', 'gone', 'STREAMS', 'key', '>');
    const heaviest = await heaviestScriptOf(async () => {
      const { heard } = await member({ claimAfter: 100 }, { concurrency: 20 });
      await until(() => heard.length === COUNT);
      expect(heard).to.have.members(range(COUNT));
    });
    expect(heaviest).to.be.within(20, 600);
  });

  it('confirms more at once than a script can take arguments', async () => {
    const { emitter, heard } = await member({}, { concurrency: Infinity });
    const all = until(() => heard.length === 9000);
    emitter.on('a', () => all);
    await (await sender()).send(...range(9000));
    await all;
    await untilConfirmed(server.url);
  });
});
