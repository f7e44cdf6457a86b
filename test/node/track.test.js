import { expect } from 'chai';
import EventEmitter, { track } from 'emitpipe';
import { stage } from 'emitpipe/pipeline';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import sinon from 'sinon';
import { deferred, noop, throwing, withPatched } from '../support/helpers.js';
import { spawnScript } from '../support/processes.js';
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

describe('an exit right after settled', () => {
  const script = async (way) => {
    const { EventEmitter, track } = require('emitpipe');
    const emitter = new EventEmitter({ captureRejections: way === 'captured' });
    const work = track(emitter);
    const save = () => new Promise((_, reject) => setTimeout(reject, 1, new Error('not saved')));
    if (way === 'added') work.add(save());
    else emitter.on('a', way === 'async' ? async () => save() : save).emit('a');
    await work.settled();
    process.exit(0);
  };
  for (const way of ['captured', 'async', 'returned', 'added']) {
    it(`does not lose a rejection that is ${way}`, () => {
      const { status, stderr } = spawnScript(script, { args: [way] });
      expect([status, stderr.includes('not saved')]).to.eql([1, true]);
    });
  }
});

describe('an async onError under track', () => {
  it('may await settled, as a shutdown does', async () => {
    const drained = deferred();
    const onError = () => work.settled({ timeout: 1000 }).then(drained.resolve, drained.reject);
    const emitter = new EventEmitter({ onError }).on('a', () => sleep(1));
    const work = track(emitter);
    emitter.on('a', () => Promise.reject('failed')).emit('a');
    expect(await drained.promise).to.equal(undefined);
  });

  it('is waited for if it adds its work', async () => {
    const reported = [];
    const onError = (error) => work.add(sleep(5).then(() => reported.push(error)));
    const emitter = new EventEmitter({ onError }).on('a', () => Promise.reject('failed'));
    const work = track(emitter);
    emitter.emit('a');
    await work.settled();
    expect(reported).to.eql(['failed']);
  });
});

describe("track, whatever inspect's settings", () => {
  const settings = { colors: true, sorted: true, showHidden: true, compact: false, getters: true };
  const defaults = { ...inspect.defaultOptions };
  afterEach(() => (inspect.defaultOptions = defaults));

  async function expectFollowed(promise) {
    const emitter = new EventEmitter().on('a', () => promise);
    const work = track(emitter);
    const reasons = await unhandledDuring(() => emitter.emit('a'));
    expect([reasons, work.pending]).to.eql([['failed'], 0]);
  }
  const failingLater = () => Promise.resolve().then().then().then(throwing('failed'));

  for (const [key, value] of Object.entries(settings)) {
    it(`follows a rejection with ${key}: ${value}`, () => {
      inspect.defaultOptions[key] = value;
      return expectFollowed(Object.assign(failingLater(), { $id: 1 }));
    });
  }

  it('does not take a promise that it cannot read for fulfilled', () => {
    const get = throwing(new Error('unreadable'));
    return expectFollowed(Object.defineProperty(failingLater(), Symbol.toStringTag, { get }));
  });
});

describe('settled, on a fake clock', () => {
  const settleOnClock = (host) => {
    const { useFakeTimers } = require('sinon');
    if (host === 'early clock') useFakeTimers();
    const { EventEmitter, track } = require('emitpipe');
    if (host === 'no MessageChannel') {
      delete globalThis.MessageChannel;
      useFakeTimers();
    }
    const emitter = new EventEmitter({ onError() {} }).on('a', () => Promise.reject('failed'));
    const work = track(emitter);
    emitter.emit('a');
    work.settled().then(() => require('node:fs').writeSync(1, 'settled'));
  };

  it('resolves after a rejection, though the clock came before the package', () => {
    expect(spawnScript(settleOnClock, { args: ['early clock'] }).stdout).to.equal('settled');
  });

  it('resolves after a rejection where MessageChannel is hidden, as under jsdom', () => {
    expect(spawnScript(settleOnClock, { args: ['no MessageChannel'] }).stdout).to.equal('settled');
  });

  it('does not time out between a rejection and its report', async () => {
    const clock = sinon.useFakeTimers();
    try {
      const emitter = new EventEmitter({ onError: noop }).on('a', () => Promise.reject('failed'));
      const work = track(emitter);
      emitter.emit('a');
      const settled = work.settled({ timeout: 1000 });
      await Promise.resolve().then().then();
      clock.tick(1000);
      expect(await settled).to.equal(undefined);
    } finally {
      clock.restore();
    }
  });
});
