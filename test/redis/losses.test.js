import { expect } from 'chai';
import { useServer } from './support.js';

describe('the report of a loss', function () {
  this.timeout(30_000);
  const { call, reader, sender } = useServer();
  const losses = ({ reports }) =>
    reports.filter(({ code }) => code === 'ERR_BRIDGE_LOST').map(({ message }) => message);

  for (const [id, previous, reason] of [
    ['5-3', '5-2', 'trimmed before they were read (key)'],
    ['6-1', '6-0', 'trimmed before they were read (key)'],
    ['5-3', '5-0', 'Redis has forgotten the stream, or its latest entries (key)'],
    ['6-1', '4-9', 'Redis has forgotten the stream, or its latest entries (key)'],
  ]) {
    it(`has the reason when entry 5-1 is followed by one that came after ${previous}`, async () => {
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
    it(`has the reason after ${words[0]}, when a ${group ? 'group' : 'reader'} resumes`, async () => {
      const after = (await reader()).stream.position;
      await (await sender()).send(1);
      await call(...words);
      const resumed = await reader({ after, group });
      await resumed.tells('LOST');
      expect(losses(resumed)[0]).to.include(reason);
    });
  }
});
