// Three members work through numbered events, while things go wrong in an order that a seed picks.
import { expect } from 'chai';
import { fork } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { startRedis } from '../../scripts/redis-server.js';
import { range, seeded } from '../support/helpers.js';
import { clients, command, until, untilConfirmed, useLinks } from './support.js';

const SEED = Number(process.env.FAULT_SEED ?? 1);
const [ROUNDS, EVENTS_PER_ROUND] = [16, 200];

describe(`a group under faults, with seed ${SEED}`, function () {
  this.timeout(120_000);
  let server, folder, members;
  const { sender, reader } = useLinks(() => clients.ioredis(server.url));
  beforeEach(async () => {
    server = await startRedis('--appendonly', 'yes', '--appendfsync', 'always');
    folder = mkdtempSync(join(tmpdir(), 'emitpipe-'));
  });
  afterEach(async () => {
    for (const member of members) member.kill();
    await server.stop();
    rmSync(folder, { recursive: true });
  });

  /** Returns the events in the order in which they were handled. */
  async function runThrough(kinds, claimAfter) {
    const { below, pick } = seeded(SEED);
    const file = join(folder, 'handled');
    writeFileSync(file, '');
    const handled = () => readFileSync(file, 'utf8').split('\n').slice(0, -1);
    const start = () =>
      fork(new URL('worker.js', import.meta.url), [
        pick(Object.keys(clients)),
        server.url,
        file,
        claimAfter,
      ]);
    const faults = {
      cut: () => command(server.url, 'CLIENT', 'KILL', 'TYPE', 'normal'),
      restart: () => server.kill().then(() => server.start()),
      kill(index = below(3)) {
        members[index].kill('SIGKILL');
        members[index] = start();
      },
    };
    members = range(3).map(start);
    const [writing, reading] = [await sender(), await reader()];
    const all = range(ROUNDS * EVENTS_PER_ROUND);
    for (const round of range(ROUNDS)) {
      const before = handled().length;
      writing.send(...all.slice(round * EVENTS_PER_ROUND).slice(0, EVENTS_PER_ROUND));
      await until(() => handled().length > before);
      await setTimeout(below(30));
      await faults[round < kinds.length ? kinds[round] : pick(kinds)]();
    }
    await until(() => new Set(handled()).size >= all.length);
    await Promise.all([reading.hears(all.at(-1)), untilConfirmed(server.url)]);
    const errors = [...writing.errors, ...reading.errors].filter((code) => code !== 'CONNECTION');
    expect([reading.heard, errors]).to.eql([all, []]);
    return [
      handled()
        .map(Number)
        .sort((a, b) => a - b),
      all,
    ];
  }

  it('handles each event exactly once through cut connections and restarts', async () => {
    const [handled, all] = await runThrough(['cut', 'restart'], 30_000);
    expect(handled).to.eql(all);
  });

  it('handles each event at least once when members are killed as well', async () => {
    const [handled, all] = await runThrough(['cut', 'restart', 'kill', 'kill'], 200);
    expect([...new Set(handled)]).to.eql(all);
  });
});
