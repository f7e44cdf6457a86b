import { expect } from 'chai';
import EventEmitter, { allowIf, iterate } from 'emitpipe';
import { EventEmitter as NodeEmitter, once } from 'node:events';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { expectCoded, noop, range, thrownBy, tick } from '../support/helpers.js';

describe('a stream that is iterated with a highWaterMark', () => {
  it('is read no further ahead than that, and whole', async () => {
    let produced = 0;
    const stream = Readable.from(range(50_000)).on('data', () => produced++);
    let [read, lead] = [0, 0];
    for await (const { args } of iterate(stream, 'data', { until: 'end', highWaterMark: 100 })) {
      if (args[0] === read) read++;
      if (read % 5000 === 1) await tick();
      lead = Math.max(lead, produced - read);
    }
    expect([read, lead]).to.eql([50_000, 101]);
  });

  it('flows on for its other listeners when the loop is left', async () => {
    let produced = 0;
    const stream = Readable.from(range(100)).on('data', () => produced++);
    const events = iterate(stream, 'data', { highWaterMark: 2 });
    await once(stream, 'pause');
    await events.return();
    await finished(stream);
    expect(produced).to.equal(100);
  });

  it('is paused again when a faster reader has resumed it', async () => {
    let produced = 0;
    const stream = Readable.from(range(200)).on('data', () => produced++);
    async function readAll(ticksPerRow) {
      let [read, lead] = [0, 0];
      for await (const { args } of iterate(stream, 'data', { until: 'end', highWaterMark: 3 })) {
        if (args[0] === read) read++;
        lead = Math.max(lead, produced - read);
        for (let count = 0; count < ticksPerRow; count++) await tick();
      }
      return { read, lead };
    }
    const [fast, slow] = await Promise.all([readAll(1), readAll(3)]);
    expect([fast.read, slow.read]).to.eql([200, 200]);
    expect(slow.lead).to.be.below(10);
  });
});

describe("a mixin that keeps Node's emit, as a stream does", () => {
  it('is refused a check, which that would not run', () => {
    const mixin = { ...EventEmitter.prototype, emit: NodeEmitter.prototype.emit };
    expectCoded(
      thrownBy(() => allowIf(mixin, 'a', noop)),
      'ERR_INVALID_ARG_VALUE',
      'emitter',
    );
  });
});
