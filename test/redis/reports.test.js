import { expect } from 'chai';
import { redisStream } from 'emitpipe/redis';
import { expectCoded, thrownBy, warningsOf } from '../support/helpers.js';
import { clients, until, useServer } from './support.js';

describe('what a stream reports', function () {
  this.timeout(30_000);
  const { server, call, reader, sender } = useServer();
  const streamWith = (options) => redisStream(clients.ioredis(server.url), 'key', options);
  const losses = ({ reports }) =>
    reports.filter(({ code }) => code === 'ERR_BRIDGE_LOST').map(({ message }) => message);

  it('has a warning for an unknown option, and for those of a group without one', async () => {
    const known = {
      maxLength: 1,
      maxPending: 1,
      after: '0',
      codec: JSON,
      group: 'g',
      claimAfter: 1,
      maxAttempts: 1,
    };
    const warnings = await warningsOf(() =>
      [known, { gruop: 'g' }, { maxAttempts: 2 }].map(streamWith),
    );
    expect(warnings).to.have.length(2);
    expect(String(warnings[0])).to.match(/redisStream.*gruop.*group/);
    expect(String(warnings[1])).to.include('without a group');
  });

  it('has an error for a position whose ID is past 64 bits', () => {
    const [most, past] = [2n ** 64n - 1n, 2n ** 64n];
    streamWith({ after: `1:${most}-${most}:0:0-0:` });
    for (const after of [`1-${past}`, `1:${past}-0:0:0-0:`, `1:0-0:0:0-${past}:`, 'x1-1'])
      expectCoded(
        thrownBy(() => streamWith({ after })),
        'ERR_INVALID_ARG_VALUE',
        'options.after',
      );
  });

  for (const [id, previous, reason] of [
    ['5-3', '5-2', 'trimmed before they were read (key)'],
    ['6-1', '6-0', 'trimmed before they were read (key)'],
    ['5-3', '5-0', 'Redis has forgotten the stream, or its latest entries (key)'],
    ['6-1', '4-9', 'Redis has forgotten the stream, or its latest entries (key)'],
  ]) {
    it(`has the reason for a loss, when entry 5-1 is followed by one that came after ${previous}`, async () => {
      const end = await reader({ after: '0', codec: JSON });
      const add = (entry, before, seq) =>
        call(
          'XADD',
          'key',
          entry,
          'emitpipe',
          1,
          'previous',
          before,
          0,
          JSON.stringify({ emitpipe: 1, from: 'far', seq, event: 'a', args: [seq] }),
        );
      await add('5-1', '0-0', 1);
      await end.hears(1);
      await add(id, previous, 2);
      await end.hears(2);
      expect(losses(end)[0]).to.include(reason);
    });
  }

  for (const [group, words, reason] of [
    [undefined, ['XTRIM', 'key', 'MAXLEN', 0], 'trimmed before they were read'],
    [undefined, ['FLUSHALL'], 'Redis has forgotten the stream'],
    ['g', ['XTRIM', 'key', 'MAXLEN', 0], 'trimmed before the group was done'],
    ['g', ['FLUSHALL'], 'Redis has forgotten the stream'],
  ]) {
    it(`has the reason for a loss by ${words[0]}, when a ${group ? 'group' : 'reader'} resumes`, async () => {
      const after = (await reader()).stream.position;
      await (await sender()).send(1);
      await call(...words);
      const resumed = await reader({ after, group });
      await resumed.tells('LOST');
      expect(losses(resumed)[0]).to.include(reason);
    });
  }

  it('has the number of events that wait for Redis', async () => {
    const { emitter, link } = await sender();
    await server.kill();
    for (const value of [1, 2]) emitter.emit('a', value);
    await until(() => link.status.state === 'reconnecting');
    expect(link.status.pending).to.equal(2);
    await server.start();
    await link.flush();
    expect(link.status).to.deep.include({ state: 'open', pending: 0, sent: 2 });
  });

  it('has the entries that a closing member could not confirm', async () => {
    const { emitter, link, hears, reports } = await reader({ group: 'g' });
    emitter.on('a', () => server.kill().then(() => {}));
    const { send, link: sending } = await sender();
    const sent = send(1).catch(() => {});
    await hears(1);
    await Promise.all([link.close(), sending.close(), sent]);
    expect(reports.at(-1).message).to.include('Redis was not told of 1 entries');
  });
});
