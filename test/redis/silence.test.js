// What takes many seconds of real time, side by side.
import { expect } from 'chai';
import { rejectionOf } from '../support/helpers.js';
import { packages } from './packages.js';
import { clients, figureOf, startProxy, useServer } from './support.js';

describe('the time that a link gives Redis', function () {
  this.timeout(90_000);
  const { server, call, join, sender, reader } = useServer();
  const connections = () => figureOf(server.url, 'total_connections_received');

  it('ends after a long silence, and the event is stored once', async () => {
    const senders = await Promise.all(
      Object.values(packages).map(({ single }) => sender({}, { client: single(server.url) })),
    );
    const before = await connections();
    await call('CLIENT', 'PAUSE', 16_000, 'WRITE');
    await Promise.all(senders.map(({ send }) => send(1)));
    expect([(await connections()) - before - 2, await call('XLEN', 'key')]).to.eql([
      senders.length,
      senders.length,
    ]);
  });

  it('does not end while a slow reply comes, nor while a link is idle or its listeners are busy', async () => {
    const idle = await sender();
    const [busy, member] = [await reader({}, { concurrency: 1 }), await reader({ group: 'g' })];
    await idle.send(Buffer.alloc(2 ** 20), 'last');
    const proxy = await startProxy(server.port, {
      delayOf: ({ length }) => (length / 2 ** 20) * 17_000,
    });
    const slow = Object.values(clients).map((clientOf) =>
      join({ after: '0' }, { client: clientOf(proxy.url), receive: 'a' }),
    );
    const arrived = Promise.all(slow.map(({ hears }) => hears('last')));
    for (const { emitter } of [busy, member]) emitter.on('a', () => arrived);
    await Promise.all(slow.map(({ link }) => link.ready));
    await idle.send('held', 'behind');
    const before = await connections();
    await arrived;
    await Promise.all([busy, member].map(({ hears }) => hears('behind')));
    expect([
      (await connections()) - before,
      [idle, busy, member, ...slow].flatMap(({ errors }) => errors),
    ]).to.eql([1, []]);
    proxy.close();
  });

  it('ends when it closes, with a report of what waits, which is only so much', async () => {
    const [{ emitter, link, errors, send }, member] = [
      await sender(),
      await reader({ group: 'g' }),
    ];
    member.emitter.on('a', () => server.kill());
    await send(1);
    await member.hears(1);
    await server.kill();
    const large = Buffer.alloc(15 * 2 ** 20);
    for (let count = 0; count < 19; count++) emitter.emit('a', large);
    const flushing = rejectionOf(link.flush());
    await Promise.all([link.close(), member.link.close()]);
    expect((await flushing).code).to.equal('ERR_BRIDGE_NOT_SENT');
    expect(errors.filter((code) => code !== 'CONNECTION')).to.eql([
      'OVERFLOW',
      ...Array(18).fill('NOT_SENT'),
    ]);
    expect(member.reports.at(-1).message).to.include('1 entries, which will be tried again');
  });
});
