// What every kind of channel promises. It runs in every runtime, so it imports nothing from Node.
import { expect } from 'chai';
import EventEmitter, { pattern } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { record } from 'emitpipe/testing';
import { outcomeOf } from './wire.js';

/** `connect` starts peer.js at the far end, and returns `{ channel, stop }`, with `noise` if others can post there. */
export function describeChannel(kind, connect) {
  describe(`a link over ${kind}`, function () {
    this.timeout(30_000);
    let far, emitter, link, seen, errors;
    const next = (name) => seen.next(name, { timeout: 20_000 });
    const namesSeen = () => seen.events.map(({ event }) => event);
    const roundTrip = () => (
      emitter.emit('ask', 'last'),
      seen.next('answer', { predicate: (value) => value === 'last', timeout: 20_000 })
    );

    async function start(options) {
      far = await connect();
      [emitter, errors] = [new EventEmitter(), []];
      seen = record(emitter);
      link = bridge(emitter, far.channel, {
        events: pattern('both.*'),
        send: ['ask', 'leave'],
        receive: ['answer', 'problem'],
        maxBytes: 200_000,
        onError: ({ code, event }) => errors.push([code, event]),
        ...options,
      });
    }
    afterEach(async () => {
      await link.close();
      await far.stop();
    });

    it('carries events once and in order, from the moment it is made', async () => {
      await start();
      const numbers = [...Array(2000).keys()];
      for (const number of numbers) emitter.emit('ask', number);
      await link.ready;
      await link.flush();
      await roundTrip();
      const answers = seen.events
        .filter(({ event }) => event === 'answer')
        .map(({ args }) => args[0]);
      expect([answers, errors]).to.eql([[...numbers, 'last'], []]);
    });

    it('resolves a publish for each event that leaves, and rejects it for each other', async () => {
      await start();
      const args = [1, () => {}, 'x'.repeat(300_000), 2];
      const outcomes = await Promise.all(args.map((arg) => outcomeOf(link.publish('ask', arg))));
      expect([outcomes, link.status.sent]).to.eql([
        ['resolved', 'UNCOPYABLE', 'TOO_LARGE', 'resolved'],
        2,
      ]);
      expect([await next('answer'), await next('answer'), errors]).to.eql([[1], [2], []]);
      await link.close();
      expect(await outcomeOf(link.publish('ask', 3))).to.equal('NOT_SENT');
    });

    it('sends replies, and no echo', async () => {
      await start();
      emitter.emit('both.ping', 1);
      emitter.emit('both.count', 3);
      await seen.next('both.count', { predicate: (value) => value === 0, timeout: 20_000 });
      await roundTrip();
      const trace = seen.events.map(({ event, args }) => `${event} ${args}`);
      expect(trace.slice(0, -2)).to.eql([
        'both.ping 1',
        'both.count 3',
        'both.pong 1',
        'both.count 2',
        'both.count 1',
        'both.count 0',
      ]);
    });

    it('copies args at the emit, by structured-clone rules', async () => {
      await start();
      const make = () => [
        new Date(7),
        new Map([[1, new Set([2n])]]),
        undefined,
        NaN,
        Uint8Array.of(1),
        /a/g,
      ];
      const cyclic = { items: [1] };
      cyclic.self = cyclic;
      emitter
        .on('ask', () => void cyclic.items.push(2))
        .emit('ask', cyclic, new RangeError('far'), ...make());
      const [copy, error, ...rest] = await next('answer');
      expect([copy.items, copy.self === copy, error.name, error.message, rest]).to.eql([
        [1],
        true,
        'RangeError',
        'far',
        make(),
      ]);
    });

    it("carries an error's name, code, cause and errors, and a view's own bytes", async () => {
      await start();
      const cause = Object.assign(new Error('inner'), { name: 'DbError', code: 'LOCKED' });
      emitter.emit(
        'ask',
        new AggregateError([cause], 'outer', { cause }),
        new Uint8Array(2 ** 20).subarray(0, 2),
      );
      const [error, view] = await next('answer');
      expect([error.name, error.cause.name, error.errors[0].code, [...view]]).to.eql([
        'AggregateError',
        'DbError',
        'LOCKED',
        [0, 0],
      ]);
      expect([view.buffer.byteLength < 2 ** 17, link.status.sent, link.status.received]).to.eql([
        true,
        1,
        1,
      ]);
    });

    it('reports what cannot be copied or is too large, on either side, and goes on', async () => {
      await start();
      const args = [() => {}, 'x'.repeat(300_000), 'x'.repeat(150_000)];
      for (const arg of args) emitter.emit('ask', arg);
      expect(errors).to.eql([
        ['ERR_BRIDGE_UNCOPYABLE', 'ask'],
        ['ERR_BRIDGE_TOO_LARGE', 'ask'],
      ]);
      expect((await next('problem'))[0]).to.equal('ERR_BRIDGE_TOO_LARGE');
      await roundTrip();
      expect(namesSeen()).to.eql(['ask', 'ask', 'ask', 'problem', 'ask', 'answer']);
    });

    it('lets in nothing that is not listed, and ignores other traffic', async () => {
      await start();
      await link.ready;
      for (const value of ['text', null, ['other', 1], { event: 'both.ping' }]) far.noise?.(value);
      emitter.emit('both.intrude');
      await next('answer');
      expect([namesSeen(), errors]).to.eql([['both.intrude', 'answer'], []]);
    });

    it('loses nothing behind a listener that throws', async () => {
      await start();
      emitter.emit('both.throw');
      await roundTrip();
      expect(await next('problem')).to.eql(['ERR_BRIDGE_LISTENER', 'both.throw']);
    });

    it('sends the final args and no stopped event at priority Infinity', async () => {
      await start({ priority: Infinity });
      emitter.on('ask', (value) => value > 0 && [value * 2], Infinity);
      for (const value of [0, 1]) emitter.emit('ask', value);
      expect(await next('answer')).to.eql([2]);
    });

    it('settles flush and close when the other end has gone', async () => {
      await start();
      await roundTrip();
      await far.stop();
      expect(() => emitter.emit('ask', 1)).not.to.throw();
      await link.flush();
      await link.close();
      expect(emitter.emit('ask', 2)).to.equal(false);
    });
  });
}
