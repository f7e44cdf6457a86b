import { expect } from 'chai';
import EventEmitter, { emitParallel, pattern, subscribe, track } from 'emitpipe';
import Core from 'emitpipe/core';
import OtherEmitter from 'eventemitter3';
import {
  countingController,
  createTrace,
  deferred,
  dispose,
  expectBadType,
  expectCoded,
  noop,
  rejectionOf,
  tick,
  withPatched,
} from '../support/helpers.js';

describe('track', () => {
  let emitter, tracker, trace;
  beforeEach(() => {
    emitter = new EventEmitter({ name: 'shop' });
    tracker = track(emitter);
    trace = createTrace();
  });
  afterEach(() => tracker.stop());
  const later = (label) => () => tick().then(trace.of(label));

  it('counts the promises of every kind of listener, until they settle', async () => {
    emitter
      .on('a', async () => void (await tick()))
      .once('a', tick)
      .on('b', tick, { observe: true });
    subscribe(emitter, pattern('c'), tick);
    emitter.on('a', () => ({ then: trace.of('started') })).on('a', () => ({}));
    for (const name of ['a', 'b', 'c']) emitter.emit(name);
    expect(tracker.pending).to.equal(4);
    await tracker.settled();
    expect([tracker.pending, trace]).to.eql([0, []]);
  });

  it('follows a lone listener and a hot list of the core', async () => {
    for (const others of [0, 2]) {
      const core = new Core().on('a', (wait) => wait && later('done')());
      for (let count = 0; count < others; count++) core.on('a', noop);
      for (let count = 0; count < 700; count++) core.emit('a', undefined);
      const own = track(core);
      core.emit('a', true);
      await own.settled();
      expect(trace.splice(0)).to.have.length(1);
    }
  });

  it('waits for what is started meanwhile', async () => {
    emitter
      .on('a', () => tick().then(() => emitter.emit('b')))
      .on('b', later('b'))
      .emit('a');
    await Promise.all([tracker.settled(), tracker.settled()]);
    expect(trace).to.have.length(1);
  });

  it('waits for all of an emitAsync or an emitParallel, also one that began before the call', async () => {
    emitter.on('a', noop).on('a', later('first')).on('a', noop).on('a', later('second'));
    emitter.emitAsync('a');
    await tracker.settled();
    emitParallel(emitter, 'a');
    expect([trace.length, tracker.pending]).to.eql([2, 2]);
    await tracker.settled();
    emitter.emitAsync('a');
    const second = track(emitter);
    await undefined;
    await second.settled();
    expect(trace).to.have.length(6);
  });

  it('leaves a rejection to onError or captureRejections, once', async () => {
    const error = new Error();
    for (const options of [{ onError: trace.of('heard') }, { captureRejections: true }]) {
      const failing = new EventEmitter(options).on('error', trace.of('heard'));
      const own = track(failing);
      failing.on('a', () => Promise.reject(error)).emit('a');
      await own.settled();
      await tick();
      expect(trace.splice(0).map(([, heard]) => heard)).to.eql([error]);
    }
  });

  it('names the events that are still at work on a timeout, and heeds a signal', async () => {
    const [work, controller] = [deferred(), countingController()];
    const { signal } = controller;
    emitter.on('mail', () => work.promise).on('done', async () => {});
    for (const name of ['mail', 'done', 'mail']) emitter.emit(name);
    const timedOut = await rejectionOf(tracker.settled({ timeout: 5, signal }));
    expect(timedOut.name).to.equal('TimeoutError');
    expect(timedOut.message).to.match(/^Timed out after 5 ms .* of shop; still at work: '?mail'?$/);
    const aborted = rejectionOf(tracker.settled({ signal }));
    controller.abort('why');
    for (const error of [await aborted, await rejectionOf(tracker.settled({ signal }))])
      expect(error).to.include({ name: 'AbortError', cause: 'why' });
    expect([controller.listening(), tracker.pending]).to.eql([0, 2]);
  });

  it('stops alone, and lets go of those who wait', async () => {
    const other = track(emitter.on('a', () => new Promise(noop)));
    emitter.emit('a');
    const settled = tracker.settled();
    tracker[dispose]();
    emitter.emit('a');
    await settled;
    expect([tracker.pending, other.pending]).to.eql([0, 2]);
    other.stop();
  });

  it("lists every event that is still at work in a timeout's message", async () => {
    const { promise } = deferred();
    for (const name of ['a', 'b']) emitter.on(name, () => promise).emit(name);
    expect((await rejectionOf(tracker.settled({ timeout: 0 }))).message).to.match(/a'?, '?b'?$/);
  });

  it('still follows a promise that another tracker has let go of', async () => {
    const [other, work] = [track(emitter), deferred()];
    emitter.on('a', () => work.promise).emit('a');
    other.stop();
    await tick();
    work.resolve();
    await tracker.settled({ timeout: 500 });
    expect(tracker.pending).to.equal(0);
  });

  it('waits for a promise that shows itself as something else', async () => {
    const work = deferred();
    work.promise[Symbol.for('nodejs.util.inspect.custom')] = () => 'Query {}';
    emitter.on('a', () => work.promise).emit('a');
    await tick();
    expect(tracker.pending).to.equal(1);
    work.resolve();
  });

  it('refuses bad input', async () => {
    expectBadType(() => track(new OtherEmitter()), 'emitter');
    expectCoded(await rejectionOf(tracker.settled(5)), 'ERR_INVALID_ARG_TYPE', 'options');
    expectCoded(
      await rejectionOf(tracker.settled({ timeout: -1 })),
      'ERR_OUT_OF_RANGE',
      'options.timeout',
    );
  });
});

describe('tracking that begins during an emitAsync', () => {
  it('follows the listeners that are still to come', async () => {
    let work, pending;
    const emitter = new EventEmitter()
      .on('a', (value) => ((work = track(emitter)), [value + 1]))
      .on('a', () => tick().then(() => void (pending = work.pending)));
    const { args } = await emitter.emitAsync('a', 1);
    expect([args, pending]).to.eql([[2], 1]);
  });
});

describe('settled, where a fake clock holds the microtasks', () => {
  it('resolves after a rejection', async () => {
    const emitter = new EventEmitter({ onError: noop }).on('a', () => Promise.reject('failed'));
    const work = track(emitter);
    const settled = withPatched(globalThis, 'queueMicrotask', noop, () => {
      emitter.emit('a');
      return work.settled({ timeout: 1000 });
    });
    expect(await settled).to.equal(undefined);
  });
});
