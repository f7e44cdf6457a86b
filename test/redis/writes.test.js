import { expect } from 'chai';
import { range, withPatched } from '../support/helpers.js';
import { clients, figureOf, startProxy, until, useServer } from './support.js';

describe('a sender', function () {
  this.timeout(30_000);
  const { server, call, sender, reader } = useServer();
  const LARGE = Buffer.alloc(2 ** 20);

  /** Sends `value` over a line that is cut at the reply to each of its first `cuts` writes. */
  async function sendThroughCuts(value, cuts) {
    const proxy = await startProxy(server.port, {
      losesReply: (request) => request.includes("'XADD'") && proxy.cuts < cuts,
    });
    const { send, link, errors } = await sender({}, { client: clients.ioredis(proxy.url) });
    await send(value);
    await link.close().finally(proxy.close);
    return { cuts: proxy.cuts, errors, entries: await call('XLEN', 'key') };
  }

  it('never gives up a small event, however often its write is cut', async () => {
    expect(await sendThroughCuts(1, 6)).to.eql({ cuts: 6, errors: [], entries: 1 });
  });

  it('does not give up a large event for a few cuts, which may be chance', async () => {
    expect(await sendThroughCuts(LARGE, 4)).to.eql({ cuts: 4, errors: [], entries: 1 });
  });

  it('does not give up a large event that Redis refuses for another reason than its size', async () => {
    const { send, errors } = await sender();
    await call('ACL', 'SETUSER', 'default', '-set');
    const flushing = send(LARGE);
    await until(async () => (await figureOf(server.url, 'cmdstat_eval:.*failed_calls')) > 5);
    await call('ACL', 'SETUSER', 'default', '+set');
    await flushing;
    expect([errors, await call('XLEN', 'key')]).to.eql([['CONNECTION'], 1]);
  });

  it('says why it gave up an event that is too large for Redis', async () => {
    await call('CONFIG', 'SET', 'proto-max-bulk-len', '1mb');
    const { send, reports } = await sender();
    await send(LARGE);
    expect(reports[0].message).to.match(/Redis does not take its \d{7} bytes/);
  });

  it('holds to maxPending what it took in before an outage showed, and flushes the rest', async () => {
    const { send, link, reports, tells } = await sender({ maxPending: 2 });
    const killed = server.kill();
    const flushing = send(...range(5));
    await Promise.all([killed, tells('OVERFLOW')]);
    expect(link.status.pending).to.equal(2);
    await server.start();
    await flushing;
    await send('last');
    const { heard, hears } = await reader({ after: '0' });
    await hears('last');
    expect(heard).to.eql([0, 1, 'last']);
    expect(reports.filter(({ message }) => /Redis is not taking/.test(message))).to.have.length(3);
  });

  it('counts against its limit in bytes only what still waits', async () => {
    const { send, errors, link } = await sender({ maxLength: 1 });
    const payload = Buffer.alloc(15 * 2 ** 20);
    for (let count = 0; count < 19; count++) await send(payload);
    expect([errors, link.status.sent]).to.eql([[], 19]);
  });

  for (const [cause, words, undoing] of [
    ['a refusal', ['ACL', 'SETUSER', 'default', '-set'], ['ACL', 'SETUSER', 'default', '+set']],
    ['a full server', ['CONFIG', 'SET', 'maxmemory', 1], ['CONFIG', 'SET', 'maxmemory', 0]],
  ]) {
    it(`reports ${cause} as soon as it shows, since that does not pass by itself`, async () => {
      const { send, link, errors } = await sender();
      await call(...words);
      const flushing = send(1);
      await until(() => link.status.state === 'reconnecting');
      const early = [...errors];
      await call(...undoing);
      await flushing;
      expect([early, errors]).to.eql([['CONNECTION'], ['CONNECTION']]);
    });
  }

  for (const [minutes, reasons] of [
    [49, ['Redis has forgotten some that it had confirmed to this link']],
    [60, []],
  ]) {
    it(`${reasons.length ? 'reports' : 'expects'} that its key is gone ${minutes} minutes after a write`, async () => {
      const { send, reports } = await sender();
      await send(1);
      await call('DEL', ...(await call('KEYS', 'key:emitpipe:*')));
      const later = performance.now() + minutes * 60_000;
      await withPatched(
        performance,
        'now',
        () => later,
        () => send(2),
      );
      expect(reports.map(({ message }) => /Redis.*link/.exec(message)[0])).to.eql(reasons);
    });
  }

  it('counts the events that wait for Redis', async () => {
    const { emitter, link } = await sender();
    await server.kill();
    for (const value of [1, 2]) emitter.emit('a', value);
    await until(() => link.status.state === 'reconnecting');
    expect(link.status.pending).to.equal(2);
    await server.start();
    await link.flush();
    expect(link.status).to.deep.include({ state: 'open', pending: 0, sent: 2 });
  });
});
