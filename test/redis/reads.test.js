import { expect } from 'chai';
import { setTimeout } from 'node:timers/promises';
import { range } from '../support/helpers.js';
import { clients, startProxy, until, useServer } from './support.js';

describe('where a reader stands, and how much it asks for', function () {
  this.timeout(30_000);
  const { server, call, join, sender, reader } = useServer();

  it('resumes from each event of a long entry, and is past the entry at its last', async () => {
    const [{ emitter, stream, hears }, saved] = [await reader(), []];
    emitter.on('a', () => void saved.push(stream.position));
    const { send } = await sender();
    await send(...range(12));
    await hears(11);
    expect(saved[11]).to.equal(stream.position);
    await send('last');
    const resumed = saved.slice(0, 12).map((after) => join({ after }, { receive: 'a' }));
    await Promise.all(resumed.map((one) => one.hears('last')));
    expect(resumed.map(({ heard }) => heard)).to.eql(
      range(12).map((index) => [...range(12).slice(index + 1), 'last']),
    );
  });

  for (const [kind, options] of Object.entries({ reader: {}, 'new group': { group: 'g' } })) {
    it(`starts a ${kind} at the time when its link was made, though it connects later`, async () => {
      const { send } = await sender();
      const proxy = await startProxy(server.port, { delayOf: () => 300 });
      const late = join(options, { client: clients.ioredis(proxy.url), receive: 'a' });
      await setTimeout(200);
      await send('meanwhile');
      await late.link.ready;
      await send('last');
      await late.hears('last');
      await late.link.close().finally(proxy.close);
      expect(late.heard).to.eql(['meanwhile', 'last']);
    });
  }

  it('asks for no more than about 8 MB at once', async () => {
    const { send } = await sender();
    for (const value of range(40)) await send(Buffer.alloc(2 ** 20, value));
    const counts = [];
    const proxy = await startProxy(server.port, {
      onRequest: (request) => counts.push(/XREAD\s.*COUNT\s+\$\d+\s+(\d+)/s.exec(request)?.[1]),
    });
    const { link, heard } = join(
      { after: '0' },
      { client: clients.ioredis(proxy.url), receive: 'a' },
    );
    await until(() => heard.length === 40);
    await link.close().finally(proxy.close);
    expect(counts.filter(Boolean).slice(0, 4)).to.eql(['16', '7', '7', '7']);
  });

  it('is reconnecting while only its reads are denied, and has nothing to flush', async () => {
    await call('ACL', 'SETUSER', 'default', '-xread');
    const [both, reading] = [join(), join({}, { receive: 'a' })];
    await Promise.all([both.tells('CONNECTION'), reading.tells('CONNECTION')]);
    await Promise.all([both.send(1), reading.link.flush()]);
    expect(both.link.status).to.include({ state: 'reconnecting', sent: 1 });
  });
});
