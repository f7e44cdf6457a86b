import { expect } from 'chai';
import { pattern, pipe, subscribe } from 'emitpipe';
import EventEmitter3 from 'eventemitter3';
import { EventEmitter as NodeEmitter } from 'node:events';
import { SocketAddress } from 'node:net';
import { expectCoded, noop, rejectionOf } from '../support/helpers.js';
import { loneLink, outcomeOf } from '../support/wire.js';

describe("a link on another package's emitter", () => {
  it("publishes on Node's", async () => {
    const { emitter, link, end } = loneLink({}, new NodeEmitter());
    const heard = [];
    emitter.on('a', async (value) => heard.push(await value));
    await link.publish('a', 1);
    expect([heard, end.queue.length]).to.eql([[1], 1]);
    expect(await outcomeOf(link.publish('a', noop))).to.equal('UNCOPYABLE');
  });

  it('refuses to publish on one whose listeners it cannot await', async () => {
    const { link, end } = loneLink({}, new EventEmitter3());
    expectCoded(await rejectionOf(link.publish('a')), 'ERR_INVALID_ARG_TYPE', 'emitter');
    expect(end.queue).to.eql([]);
  });

  for (const [kind, Emitter, concurrency] of [
    ["Node's", NodeEmitter],
    ["Node's, with concurrency", NodeEmitter, 1],
    ["eventemitter3's", EventEmitter3],
  ]) {
    it(`gives a delivery to the listeners of ${kind}`, async () => {
      const { emitter, arrive } = loneLink({ concurrency }, new Emitter());
      const ids = [];
      for (const names of ['a', pattern('*')])
        subscribe(emitter, names, ({ delivery }) => void ids.push(delivery?.id), { details: true });
      await arrive();
      emitter.emit('a');
      expect(ids).to.eql(['far:1', 'far:1', undefined, undefined]);
    });
  }

  it('has the delivery follow tap.pass, with concurrency', async () => {
    const { emitter, arrive } = loneLink({ concurrency: 1 }, new NodeEmitter());
    const ids = [];
    const derived = pipe(emitter, (tap) => tap.pass('a'));
    subscribe(derived, 'a', ({ delivery }) => void ids.push(delivery.id), { details: true });
    await arrive();
    expect(ids).to.eql(['far:1']);
  });
});

describe("an object of Node's among a link's args", () => {
  it('arrives whole beside a small Buffer', () => {
    const { emitter, end } = loneLink();
    emitter.emit('a', { address: new SocketAddress({ port: 80 }), data: Buffer.from('hi') });
    const [{ address, data }] = end.queue[0].args;
    expect([address instanceof SocketAddress, address.port, data.buffer.byteLength]).to.eql([
      true,
      80,
      2,
    ]);
  });
});
