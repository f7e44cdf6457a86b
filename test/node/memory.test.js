import { expect } from 'chai';
import EventEmitter, { pattern, subscribe } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { addressed, attach, Bus, getPipe } from 'emitpipe/bus';
import { stage } from 'emitpipe/pipeline';
import { record } from 'emitpipe/testing';
import { PassThrough } from 'node:stream';
import { noop, tick } from '../support/helpers.js';
import { spawnScript } from '../support/processes.js';

/** Less than any of these scenarios would leak at 20 bytes a round. */
const FLAT = 750_000;

async function collectGarbage() {
  for (let pass = 0; pass < 2; pass++) {
    await tick();
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

async function growthOver(rounds, round) {
  const repeat = async (from, to) => {
    for (let index = from; index < to; index++) await round(index);
  };
  // Hash tables keep their capacity, so let them reach it first.
  await repeat(-40_000, 0);
  const before = await collectGarbage();
  await repeat(0, rounds);
  return (await collectGarbage()) - before;
}

/** A compile job that is under way can hold an object for a moment, so this tries for a while. */
async function isCollected(reference) {
  for (let attempt = 0; attempt < 100; attempt++) {
    await collectGarbage();
    if (reference.deref() === undefined) return true;
  }
  return false;
}

describe('memory', function () {
  this.timeout(120_000);
  let emitter, signal;
  beforeEach(() => {
    emitter = new EventEmitter().on('standing', noop);
    signal = new AbortController().signal;
  });

  it('is measured by a check that notices a leak', async () => {
    expect(await growthOver(40_000, (index) => emitter.on(`name${index}`, noop))).to.be.above(FLAT);
  });

  it('stays flat over half a million names, each used once', async () => {
    expect(
      await growthOver(500_000, (index) => emitter.once(`name${index}`, noop).emit(`name${index}`)),
    ).to.be.below(FLAT);
  });

  const stream = new PassThrough();
  const start = stage(() => setName.to(noop));
  const setName = stage(noop);
  const scenarios = {
    'settled waits': () => [emitter.waitFor('a', { signal, timeout: 1e6 }), emitter.emit('a')][0],
    'ended subscriptions': () =>
      [
        subscribe(emitter, 'a', noop, { signal }),
        emitter.all(noop, { signal }),
        attach({}, emitter),
      ].forEach((stop) => stop()),
    'closed pipes': () => emitter.pipe((tap) => [tap.pass('a'), tap.all(noop)]).close(),
    'ended taps of an open pipe': () =>
      (emitter.tap ?? (emitter.pipe((tap) => (emitter.tap = tap)), emitter.tap)).on('a', noop)(),
    'stopped recorders': () => [record(emitter), record(stream)].forEach((seen) => seen.stop()),
    'closed buses': () => {
      const own = new Bus();
      own.run(() => getPipe('jobs').on('a', noop));
      own.close();
    },
    'addresses with no subscriber left': (index) =>
      addressed(emitter).on(`name${index % 7}`, { app: 1, id: index }, noop)(),
    'ended patterns': (index) =>
      subscribe(
        emitter,
        [`n${index}`, pattern(`a.${index}.*`), pattern('a', { delimiter: `${index}` })],
        noop,
      )(),
    'stages that have yielded': () => [start(), setName()],
  };
  for (const [scenario, round] of Object.entries(scenarios)) {
    it(`stays flat over ${scenario}`, async () => {
      expect(await growthOver(40_000, round)).to.be.below(FLAT);
    });
  }

  it('stays flat over half a million names under a pattern', async () => {
    subscribe(emitter, pattern('user.*.**'), noop);
    expect(
      await growthOver(500_000, (index) => void emitter.emit(`user.${index}.seen`)),
    ).to.be.below(FLAT);
  });

  it('stays flat over senders that come and go', async () => {
    let receiver;
    bridge(emitter, { open: (given) => (receiver = given), send: noop }, { events: 'a' });
    const arrive = (index) =>
      receiver.receive({ emitpipe: 1, from: `sender${index}`, seq: 1, event: 'a', args: [] });
    for (let index = 1; index < 5000; index++) arrive(-index);
    expect(await growthOver(100_000, arrive)).to.be.below(FLAT);
  });

  it('holds under 1,600 bytes for a pending wait', async () => {
    emitter.setMaxListeners(0);
    const growth = await growthOver(40_000, () => void emitter.waitFor('a'));
    expect(growth / 40_000).to.be.within(100, 1600);
  });

  const removals = {
    off: (listener) => emitter.off('a', listener),
    removeAllListeners: () => emitter.removeAllListeners('a'),
  };
  for (const [removal, remove] of Object.entries(removals)) {
    for (const others of [1, 3]) {
      it(`lets go of a hot listener, beside ${others} more, after ${removal}`, async () => {
        const reference = (() => {
          const held = { count: 0 };
          const listener = () => void held.count++;
          for (let count = 0; count < others; count++) emitter.on('a', noop);
          emitter.on('a', listener, 1);
          for (let count = 0; count < 100_000; count++) emitter.emit('a');
          remove(listener);
          return new WeakRef(held);
        })();
        expect(await isCollected(reference)).to.equal(true);
      });
    }
  }

  it('lets go of a closed bus and its pipes, though a timer from its scope lives on', async () => {
    let own = new Bus();
    const references = [new WeakRef(own), new WeakRef(own.pipe('jobs'))];
    const timer = own.run(() => setInterval(noop, 1e6));
    own.close();
    own = undefined;
    const collected = await Promise.all(references.map(isCollected));
    clearInterval(timer);
    expect([collected, own]).to.eql([[true, true], undefined]);
  });
});

// V8 fixes the layout of a class at its seventh instance, so each start needs a process of its own.
describe('memory after a quiet start', function () {
  this.timeout(60_000);

  /** Prints the bytes that each kind of pending work holds, after some uses that left nothing behind. */
  async function printBytes(earlierUses) {
    const { EventEmitter, emitParallel, iterate } = require('emitpipe');
    // Enough that what is allocated once, such as compiled code, is a few bytes of each.
    const count = 20_000;
    const emitter = new EventEmitter().setMaxListeners(0).on('job', (work) => work);
    const never = new Promise(() => {});
    const kinds = {
      wait: (name) => emitter.waitFor(name),
      iteration: (name) => iterate(emitter, name, { limit: 1 }).next(),
      'parallel emit': (_, work) => emitParallel(emitter, 'job', work),
    };
    async function heapUsed() {
      await new Promise(setImmediate);
      globalThis.gc();
      return process.memoryUsage().heapUsed;
    }

    for (let use = 0; use < earlierUses; use++) {
      const uses = Object.values(kinds).map((start) => start('early'));
      emitter.emit('early');
      await Promise.all(uses);
      await heapUsed();
    }
    const bytes = {};
    for (const [kind, start] of Object.entries(kinds)) {
      const before = await heapUsed();
      for (let index = 0; index < count; index++) start(kind, never);
      bytes[kind] = ((await heapUsed()) - before) / count;
    }
    console.log(JSON.stringify(bytes));
  }

  function bytesAfter(uses) {
    const child = spawnScript(printBytes, { args: [uses], flags: ['--expose-gc'] });
    expect(child.status, child.stderr).to.equal(0);
    return JSON.parse(child.stdout);
  }

  let busy, quiet;
  before(() => {
    busy = bytesAfter(0);
    quiet = bytesAfter(8);
  });

  for (const kind of ['wait', 'iteration', 'parallel emit']) {
    it(`is about the same for a pending ${kind} as after a busy one`, () => {
      expect(busy[kind]).to.be.above(500);
      expect(quiet[kind]).to.be.below(busy[kind] + 200);
    });
  }
});

describe('the stack', () => {
  function depthAtLast(count, method, result) {
    const emitter = new EventEmitter().setMaxListeners(0);
    for (let added = 0; added < count; added++) emitter[method]('a', () => result);
    let depth;
    emitter.on('a', () => {
      const { stackTraceLimit } = Error;
      Error.stackTraceLimit = Infinity;
      depth = new Error().stack.split('\n').length;
      Error.stackTraceLimit = stackTraceLimit;
    });
    emitter.emit('a');
    return depth;
  }

  for (const method of ['on', 'once']) {
    it(`is no deeper for 10,000 ${method} listeners than for 100`, () => {
      for (const result of [undefined, [1]])
        expect(depthAtLast(10_000, method, result)).to.equal(depthAtLast(100, method, result));
    });
  }
});
