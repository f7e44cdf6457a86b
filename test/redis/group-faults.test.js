// Three members work through numbered events, while things go wrong in an order that a seed picks.
import { expect } from 'chai';
import { setTimeout } from 'node:timers/promises';
import { startRedis } from '../../scripts/redis-server.js';
import { noop, range, seeded, warningsOf } from '../support/helpers.js';
import { clients, command, until, useLinks } from './support.js';
import { useWorkers } from './workers.js';

const SEED = Number(process.env.FAULT_SEED ?? 1);
const [ROUNDS, EVENTS_PER_ROUND] = [16, 200];
/** More than a stream keeps unless a group needs it. */
const EVENTS_PER_OUTAGE = 11_000;

describe(`a group under faults, with seed ${SEED}`, function () {
  this.timeout(180_000);
  let server;
  const workers = useWorkers();
  const { sender, reader, controls } = useLinks(() => clients.ioredis(server.url));
  beforeEach(async () => {
    server = await startRedis('--appendonly', 'yes', '--appendfsync', 'always');
  });
  afterEach(() => server.stop());

  async function untilAllIsSettled() {
    let backlog;
    do {
      await setTimeout(100);
      backlog = await controls().backlog();
    } while (backlog.waiting + backlog.active + backlog.delayed);
  }

  /** Returns all events, and those of them that do mischief, once the group has nothing left to do. */
  async function runThrough(kinds, options, linking) {
    const { below, pick } = seeded(SEED);
    const settingsOf = () => ({
      client: pick(Object.keys(clients)),
      url: server.url,
      options,
      linking,
    });
    const startAll = () => range(3).forEach(() => workers.start(settingsOf));
    startAll();
    const [writing, reading] = [await sender(), await reader()];
    const [published, mischievous, resent] = [[], [], []];
    const publish = (...more) =>
      published.push(writing.link.publish('a', published.length, ...more));
    const doMischief = (mischief) => mischievous.push(publish(mischief) - 1);
    let hasHadOutage = false;
    const faults = {
      cut: () => command(server.url, 'CLIENT', 'KILL', 'TYPE', 'normal'),
      restart: () => server.kill().then(() => server.start()),
      kill: () => workers.kill(below(3)),
      async outage() {
        workers.stopAll();
        range(hasHadOutage ? EVENTS_PER_ROUND : EVENTS_PER_OUTAGE).forEach(() => publish());
        hasHadOutage = true;
        await warningsOf(() => Promise.all(published));
        startAll();
      },
      crash: () => doMischief('crash'),
      hang: () => doMischief('hang'),
      fail: () => doMischief('fail'),
      // It is not awaited, so that the next fault may strike it.
      resend: () => void resent.push(controls().retryDeadLetters().catch(noop)),
    };
    for (const round of range(ROUNDS)) {
      const before = workers.handled().length;
      range(EVENTS_PER_ROUND).forEach(() => publish());
      await until(() => workers.handled().length > before);
      await setTimeout(below(30));
      await faults[round < kinds.length ? kinds[round] : pick(kinds)]();
    }
    await Promise.all([...published, ...resent]);
    const all = range(published.length);
    await Promise.all([reading.hears(all.at(-1)), untilAllIsSettled()]);
    const errors = [...writing.errors, ...reading.errors].filter((code) => code !== 'CONNECTION');
    expect([reading.heard.filter(Number.isInteger), errors]).to.eql([all, []]);
    return { all, mischievous };
  }
  const distinct = (values) => [...new Set(values)].sort((a, b) => a - b);

  it('handles each event exactly once through cut connections and restarts', async () => {
    const { all } = await runThrough(['cut', 'restart'], { maxAttempts: 100 });
    expect(workers.handled()).to.eql(all);
  });

  it('handles each event at least once when members are killed as well', async () => {
    const options = { claimAfter: 200, maxAttempts: 100 };
    const { all } = await runThrough(['cut', 'restart', 'kill', 'kill'], options);
    expect(distinct(workers.handled())).to.eql(all);
  });

  it('ends each published event as handled or as a dead letter, and handles those once they are sent again', async () => {
    const { all, mischievous } = await runThrough(
      ['fail', 'hang', 'crash', 'outage', 'cut', 'restart', 'kill', 'fail', 'resend'],
      { claimAfter: 200, maxAttempts: 3 },
      { concurrency: 50, listenerTimeout: 500 },
    );
    const dead = (await controls().deadLetters()).map(({ args }) => args[0]);
    expect(distinct([...workers.handled(), ...dead])).to.eql(all);
    expect(dead).to.include.members(mischievous);

    workers.mend();
    expect(await controls().retryDeadLetters()).to.equal(dead.length);
    await untilAllIsSettled();
    expect([distinct(workers.handled()), await controls().deadLetters()]).to.eql([all, []]);
  });
});
