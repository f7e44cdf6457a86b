// V8 changed how it writes an error's cause after Node 20.
import { expect } from 'chai';
import { fork } from 'node:child_process';
import { join } from 'node:path';
import { runtimeBinaries } from '../../scripts/packed.js';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { root } from '../support/processes.js';
import { clients, useServer } from './support.js';

const main = join(root, 'test/fixtures/failing-peer.js');

describe('an error with a cause', function () {
  this.timeout(300_000);
  const { server } = useServer();

  for (const version of [20, 24, 26]) {
    for (const overRedis of [false, true]) {
      it(`crosses to Node ${version} and back, over ${overRedis ? 'Redis' : 'a process'}`, async () => {
        const execPath = runtimeBinaries.node(version);
        const child = fork(main, overRedis ? [server.url] : [], { execPath, execArgv: [] });
        const channel = overRedis ? redisStream(clients.ioredis(server.url), 'key') : child;
        const emitter = new EventEmitter();
        const link = bridge(emitter, channel, { send: 'ask', receive: 'answer' });
        try {
          const cause = Object.assign(new Error('locked', { cause: { row: 7 } }), { code: 'E' });
          const [[answer]] = await Promise.all([
            emitter.waitFor('answer', { timeout: 20_000 }),
            link.publish('ask', new TypeError('failed', { cause })),
          ]);
          const { name, cause: inner } = answer.cause;
          expect(answer.message).to.include(`v${version}.`);
          expect([name, inner.code, inner.cause]).to.eql(['TypeError', 'E', { row: 7 }]);
        } finally {
          await link.close();
          child.kill();
        }
      });
    }
  }
});
