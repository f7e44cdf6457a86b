import { expect } from 'chai';
import EventEmitter, { allowIf, iterate } from 'emitpipe';
import { EventEmitter as NodeEmitter } from 'node:events';
import { Readable } from 'node:stream';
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
