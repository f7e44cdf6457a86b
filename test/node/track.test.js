import { expect } from 'chai';
import EventEmitter, { track } from 'emitpipe';
import { stage } from 'emitpipe/pipeline';
import { setTimeout as sleep } from 'node:timers/promises';
import { noop, throwing, withPatched } from '../support/helpers.js';
import { unhandledDuring } from '../support/unhandled.js';

describe('a rejection under track', () => {
  const caught = (promise) => (promise.catch(noop), promise);
  const listeners = {
    'of an async function': [async () => throwing('failed')(), ['failed']],
    'that a function returns': [() => Promise.reject('failed'), ['failed']],
    'behind a Proxy': [
      () => {
        const promise = Promise.reject('failed');
        return new Proxy(promise, {
          get: (_, key) => (key === 'then' ? promise.then.bind(promise) : promise[key]),
        });
      },
      ['failed'],
    ],
    'that comes later': [
      () =>
        Promise.resolve()
          .then()
          .then(() => Promise.reject('failed')),
      ['failed'],
    ],
    'that the listener has caught itself': [
      () => caught(Promise.resolve().then(throwing('failed'))),
      [],
    ],
  };
  for (const [kind, [listener, expected]] of Object.entries(listeners)) {
    it(`${kind} is as unhandled as it was`, async () => {
      const emitter = new EventEmitter().on('a', listener);
      const trackers = [track(emitter), track(emitter)];
      expect(await unhandledDuring(() => emitter.emit('a'))).to.eql(expected);
      expect(trackers.map(({ pending }) => pending)).to.eql([0, 0]);
    });
  }

  it("stays handled if it is a stage's, with members of its own and a catch", async () => {
    const save = stage(() => Object.assign(Promise.reject('failed'), { id: 1 }));
    save.catch(noop);
    const emitter = new EventEmitter().on('a', save);
    const tracker = track(emitter);
    expect([await unhandledDuring(() => emitter.emit('a')), tracker.pending]).to.eql([[], 0]);
  });

  it("stays handled if the listener has caught a promise of Node's own", async () => {
    const emitter = new EventEmitter().on('a', () =>
      caught(sleep(1, 1, { signal: AbortSignal.abort() })),
    );
    track(emitter);
    expect(await unhandledDuring(() => emitter.emit('a'))).to.eql([]);
  });

  it('is unhandled also where promises cannot be peeked at', () =>
    withPatched(process.versions, 'deno', '2.0.0', async () => {
      const emitter = new EventEmitter().on('a', () => Promise.reject('failed'));
      track(emitter);
      expect(await unhandledDuring(() => emitter.emit('a'))).to.eql(['failed']);
    }));

  it("does not keep settled from following Node's own promises", async () => {
    const emitter = new EventEmitter()
      .on('a', () => sleep(5))
      .on('a', () => Promise.all([sleep(1)]));
    const tracker = track(emitter);
    emitter.emit('a');
    await tracker.settled({ timeout: 1000 });
    expect(tracker.pending).to.equal(0);
  });
});
