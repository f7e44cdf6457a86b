// Three processes each send 10,000 numbered events, while something goes wrong.
import { expect } from 'chai';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { startRedis } from '../../scripts/redis-server.js';
import { UNCOVERED } from '../support/processes.js';
import { clients, command, startProxy, until } from './support.js';

const COUNT = 10_000;
const NAMES = ['a', 'b', 'c'];
const numbers = [...Array(COUNT).keys()];

for (const client of Object.keys(clients)) {
  describe(`with ${client}, every process hears the others once and in order`, function () {
    this.timeout(120_000);
    let server, folder, children;
    beforeEach(async () => {
      server = await startRedis('--appendonly', 'yes', '--appendfsync', 'always');
      [folder, children] = [mkdtempSync(join(tmpdir(), 'emitpipe-')), []];
    });
    afterEach(async () => {
      for (const child of children) child.kill();
      await server.stop();
      rmSync(folder, { recursive: true });
    });

    async function startMember(name, options) {
      const given = {
        name,
        client,
        url: server.url,
        file: join(folder, name),
        sends: COUNT,
        hears: 2 * COUNT,
        ...options,
      };
      const child = fork(new URL('member.js', import.meta.url), [JSON.stringify(given)], {
        env: UNCOVERED,
        silent: true,
      });
      children.push(child);
      const outcome = Promise.all([once(child, 'exit'), text(child.stderr)]).then(
        ([[code, signal], errors]) => `${signal ?? code}${errors}`,
      );
      await once(child, 'message');
      return { go: () => (child.send('go', () => {}), outcome) };
    }

    const linesOf = (name) => readFileSync(join(folder, name), 'utf8').split('\n').slice(0, -1);
    function expectAllHeardBy(name) {
      const heard = linesOf(name).map((line) => line.split(' '));
      for (const sender of NAMES.filter((other) => other !== name)) {
        const own = heard.filter(([from]) => from === sender).map(([, number]) => Number(number));
        expect(own, `${name} from ${sender}`).to.eql(numbers);
      }
    }

    /** `disturb` gets a function that says whether they are still at it. */
    async function runThrough(disturb, options) {
      const members = await Promise.all(NAMES.map((name) => startMember(name, options)));
      let running = true;
      const outcomes = Promise.all(members.map(({ go }) => go())).finally(() => (running = false));
      await disturb(() => running);
      expect(await outcomes).to.eql(['0', '0', '0']);
      NAMES.forEach(expectAllHeardBy);
    }

    it('through CLIENT KILL, again and again', async () => {
      let killed = 0;
      await runThrough(async (isRunning) => {
        while (isRunning()) {
          killed += await command(server.url, 'CLIENT', 'KILL', 'TYPE', 'normal');
          await setTimeout(100);
        }
      });
      expect(killed).to.be.above(18);
    });

    it('through replies that are lost after an entry was stored, which is stored once', async () => {
      let writes = 0;
      const proxy = await startProxy(server.port, {
        losesReply: (request) => request.includes('XADD') && ++writes % 7 === 0,
      });
      await runThrough(() => {}, { url: proxy.url }).finally(proxy.close);
      const entries = await command(server.url, 'XRANGE', 'numbers', '-', '+');
      const stored = entries.reduce((sum, [, fields]) => sum + fields.length / 2 - 2, 0);
      expect([stored, proxy.cuts > 3]).to.eql([3 * COUNT, true]);
    });

    it('through SIGKILL and restart of Redis', () =>
      runThrough(async () => {
        for (const heard of [1000, 6000]) {
          await until(() => linesOf('a').length >= heard);
          await server.kill();
          await server.start();
        }
      }));

    it('through a reader that is killed, and resumes with after', async () => {
      const options = { sends: 0, hears: 3 * COUNT };
      let reader = await startMember('reader', { ...options, diesAfter: 1234 });
      await runThrough(async () => {
        for (const diesAfter of [17_001, undefined]) {
          expect(await reader.go()).to.equal('SIGKILL');
          reader = await startMember('reader', { ...options, diesAfter });
        }
        expect(await reader.go()).to.equal('0');
      });
      expectAllHeardBy('reader');
    });
  });
}
