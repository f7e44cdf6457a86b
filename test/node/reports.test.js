// What reaches the process: unhandled rejections, leak warnings and unheard errors.
import { expect } from 'chai';
import EventEmitter, { getMaxListeners, pipe, track, waitFor } from 'emitpipe';
import { stage } from 'emitpipe/pipeline';
import { EventEmitter as NodeEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { createTrace, noop, throwing, thrownBy, tick, withPatched } from '../support/helpers.js';
import { unhandledDuring } from '../support/unhandled.js';

describe("a stage's rejection", () => {
  const cases = {
    'with no catch': [(save) => (save.to(noop), save()), ['failed']],
    'with a catch': [(save) => (save.to(noop).catch(noop), save()), []],
    'with a catch on its promise': [(save) => save().catch(noop), []],
    'with its own catch, behind another stage': [
      (save) => (save.catch(noop), stage(noop).to(save)()),
      [],
    ],
    'once the stage is closed': [(save) => (save(), save.close()), []],
    'once its catch is closed': [(save) => (save(), save.to(noop).catch(noop).close()), []],
    'once a branch with no catch is closed': [
      (save) => (save(), save.to(noop).close()),
      ['failed'],
    ],
    'if its catch was closed before the call': [
      (save) => {
        const closed = save.catch(noop);
        closed.close();
        save();
        closed.close();
      },
      ['failed'],
    ],
    'when its catch throws': [(save) => (save.catch(throwing('again')), save()), ['again']],
    'when a step behind its catch throws, with a catch of its own': [
      (save) => (save.catch(noop).to(throwing('again')).catch(noop), save()),
      [],
    ],
  };
  for (const [when, [action, expected]] of Object.entries(cases)) {
    it(`is ${expected.length ? 'unhandled' : 'not unhandled'} ${when}`, async () => {
      const save = stage(() => Promise.reject('failed'));
      expect(await unhandledDuring(() => action(save))).to.eql(expected);
    });
  }

  for (const method of ['then', 'catch', 'finally']) {
    it(`is handled through ${method} of a promise with members of its own`, async () => {
      const save = stage(() => Object.assign(Promise.reject('failed'), { id: 1 }));
      expect(await unhandledDuring(() => save()[method](noop, noop).catch(noop))).to.eql([]);
    });
  }
});

describe('waits on many names', () => {
  const sources = {
    ours: EventEmitter,
    "Node's emitter": NodeEmitter,
    'an EventTarget': EventTarget,
  };
  for (const [kind, Source] of Object.entries(sources)) {
    it(`neither warn nor change the limit of ${kind}`, async () => {
      const [source, trace] = [new Source(), createTrace()];
      const limit = getMaxListeners(source);
      await withPatched(process, 'emitWarning', trace.of('warning'), () => {
        for (let count = 0; count < 20; count++) waitFor(source, `name${count}`);
      });
      expect([trace, getMaxListeners(source)]).to.eql([[], limit]);
    });
  }

  it("leave the user's own listeners their full limit", async () => {
    const [emitter, counts] = [new EventEmitter(), []];
    await withPatched(
      process,
      'emitWarning',
      ({ count }) => counts.push(count),
      () => {
        for (let count = 0; count < 20; count++) emitter.waitFor(`name${count}`);
        for (let count = 0; count < 12; count++) emitter.on('error', noop);
      },
    );
    expect(counts).to.eql([11]);
  });
});

describe("an 'error' that a tap forwards from Node's emitter", () => {
  const error = new Error('boom');
  const forwardAll = (tap) => tap.all((name, ...args) => tap.emit(name, ...args));

  it('throws unless it is heard, and leaves no listener behind', () => {
    const [source, trace] = [new NodeEmitter(), createTrace()];
    const derived = pipe(source, forwardAll);
    expect([thrownBy(() => source.emit('error', error)), source.eventNames()]).to.eql([error, []]);
    derived.on('error', trace.of('derived'));
    source.emit('error', error);
    expect([trace, source.eventNames()]).to.eql([[['derived', error]], []]);
  });

  it('gets no helping listener where the source has one', () => {
    const source = new NodeEmitter().on('error', () => counts.push(source.listenerCount('error')));
    const counts = [];
    pipe(source, forwardAll).on('error', noop);
    source.emit('error', error);
    expect(counts).to.eql([1]);
  });

  it("is not excused by an earlier one that the source's listener heard", () => {
    const source = new NodeEmitter().on('error', noop);
    pipe(source, (tap) => [tap.pass('error'), tap.on('a', () => tap.emit('error', error))]);
    source.emit('error', error);
    expect(thrownBy(() => source.emit('a'))).to.equal(error);
  });
});

describe('a rejection under track', () => {
  const caught = (promise) => (promise.catch(noop), promise);
  const listeners = {
    'of an async function': [async () => throwing('failed')(), ['failed']],
    'that a function returns': [() => Promise.reject('failed'), ['failed']],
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

describe('a captured rejection', () => {
  it("does not loop through a tap that turns 'error' into another event", async () => {
    const [emitter, trace] = [new EventEmitter({ captureRejections: true }), createTrace()];
    emitter
      .pipe((tap) => tap.on('error', () => trace.push('error') < 9 && tap.emit('alert')))
      .pipe((tap) => tap.pass('alert'))
      .on('alert', () => Promise.reject('no alert'));
    const unhandled = await unhandledDuring(() => emitter.emit('error', new Error()));
    expect([trace.length, unhandled]).to.eql([2, ['no alert']]);
  });
});

describe('onError', () => {
  it("gets the rejection of another realm's promise", async () => {
    const trace = createTrace();
    new EventEmitter({ onError: trace.of('onError') })
      .on('a', runInNewContext('async () => { throw 1 }'))
      .emit('a');
    await tick();
    expect(trace).to.eql([['onError', 1, 'a']]);
  });
});
