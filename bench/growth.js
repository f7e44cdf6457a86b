// How costs grow with the number of listeners and of addresses.
// With a scenario's name as its argument, this prints that scenario's ratios.
import { EventEmitter as NodeEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import { EventEmitter, iterate, pattern, subscribe, waitFor } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { addressed } from 'emitpipe/bus';
import { record } from 'emitpipe/testing';
import { note } from './listeners.js';
import { median } from './statistics.js';

const unlimited = (Emitter = EventEmitter) => new Emitter().setMaxListeners(0);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

// Each case sets up for `count` listeners, and returns the part that is timed.
const cases = {
  adding(count, priorityOf) {
    const emitter = unlimited();
    const listeners = times(count, (index) => () => note(index));
    return () =>
      listeners.forEach((listener, index) => emitter.on('a', listener, priorityOf(index)));
  },
  'one emit to once listeners'(count, priorityOf) {
    const emitter = unlimited();
    times(count, (index) => emitter.once('a', () => note(index), priorityOf(index)));
    return () => emitter.emit('a');
  },
  'waits settled by one emit'(count, priorityOf) {
    const emitter = unlimited();
    const waits = Promise.all(
      times(count, (index) => emitter.waitFor('a', { priority: priorityOf(index) })),
    );
    return () => emitter.emit('a') && waits;
  },
  'waits aborted by one signal'(count, priorityOf) {
    const [emitter, controller] = [unlimited(), new AbortController()];
    const wait = (index) =>
      emitter.waitFor('a', { priority: priorityOf(index), signal: controller.signal });
    const waits = Promise.allSettled(times(count, wait));
    return () => (controller.abort(), waits);
  },
  'listeners aborted by one signal'(count, priorityOf) {
    const [emitter, controller] = [unlimited(), new AbortController()];
    times(count, (index) =>
      emitter.on('a', () => note(index), {
        priority: priorityOf(index),
        signal: controller.signal,
      }),
    );
    return () => controller.abort();
  },
};

class Wrapping extends EventEmitter {
  on(name, listener) {
    return super.on(name, (...args) => listener(...args));
  }
}

const featureCases = {
  'draining tens of unread events of `iterate`'(count) {
    const emitter = unlimited();
    const events = iterate(emitter, 'a', { limit: count * 10 });
    times(count * 10, (index) => emitter.emit('a', index));
    return async () => {
      for await (const { args } of events) note(args[0]);
    };
  },
  'adding and removing `all` listeners'(count) {
    const emitter = unlimited();
    const listeners = times(count, (index) => () => note(index));
    return () => listeners.map((listener) => emitter.all(listener)).forEach((stop) => stop());
  },
  'waits on one stream, made and settled'(count) {
    const stream = unlimited(PassThrough);
    return () => {
      const waits = Promise.all(times(count, () => waitFor(stream, 'a')));
      return stream.emit('a') && waits;
    };
  },
  '`once` listeners under an override of `on`, added and run'(count) {
    const emitter = unlimited(Wrapping);
    return () => {
      times(count, (index) => emitter.once('a', () => note(index)));
      emitter.emit('a');
    };
  },
  'one `emitAsync` through pipes, under `onError`'(count) {
    const emitter = new EventEmitter({ onError: 'log' }).setMaxListeners(0);
    times(count, () => emitter.pipe((tap) => tap.pass('a')).on('a', note));
    return () => emitter.emitAsync('a', 1);
  },
  'calls of `flush` at once, on an async transport'(count) {
    const [emitter, send] = [unlimited(), () => new Promise(setImmediate)];
    const link = bridge(emitter, { open() {}, send }, { send: 'a' });
    return () => Promise.all(times(count, (index) => (emitter.emit('a', index), link.flush())));
  },
  'errors in one event, which share a large property'(count) {
    const emitter = unlimited();
    bridge(emitter, { open() {}, send() {} }, { send: 'a' });
    const rows = times(count, (id) => ({ id }));
    const errors = times(count / 10, () => Object.assign(new Error('invalid'), { rows }));
    return () => emitter.emit('a', errors);
  },
  'taking events from a recorder'(count) {
    const emitter = unlimited();
    const seen = record(emitter);
    times(count, (index) => emitter.emit('a', index));
    return async () => {
      for (let taken = 0; taken < count; taken++) await seen.next('a');
    };
  },
};

function removing(Emitter, order) {
  const emitter = unlimited(Emitter);
  const listeners = times(10_000, (index) => () => note(index));
  for (const listener of listeners) emitter.on('a', listener);
  if (order === 'newest') listeners.reverse();
  return () => listeners.forEach((listener) => emitter.off('a', listener));
}

function emittingAmong(count, spread) {
  const view = addressed(new EventEmitter());
  times(count, (id) => view.on('a', { app: id % 10, id }, () => note(id)));
  const addresses = times(
    20_000,
    (index) => ((index * 7919) % Math.min(spread, count)) * Math.max(1, count / spread),
  ).map((id) => ({ app: id % 10, id }));
  const emitAll = () => addresses.forEach((address) => view.emit('a', address));
  return () => emitAll;
}

function matchingAmong(count) {
  const emitter = new EventEmitter();
  times(count, (id) => subscribe(emitter, pattern(`topic${id}.*.changed`), () => note(id)));
  const names = times(20_000, (index) => `topic${(index * 7919) % count}.item${index}.changed`);
  const emitAll = () => names.forEach((name) => emitter.emit(name));
  return () => emitAll;
}

async function timesOf(setUp, repeats) {
  const taken = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    const work = setUp();
    const start = performance.now();
    await work();
    taken.push(performance.now() - start);
  }
  return taken;
}

/** The median leaves out the few runs that the garbage collector stalls. */
function compare(one, other) {
  return median(one) / median(other);
}

const tenfold = (setUp) => () => async () =>
  compare(await timesOf(() => setUp(10_000), 8), await timesOf(() => setUp(1000), 80));

/** Each scenario prepares, and returns a function that takes one round. */
export const scenarios = {};

const priorities = {
  'one priority': () => undefined,
  'mixed priorities': (index) => (index * 7919) % 101,
};
for (const [name, setUp] of Object.entries(cases)) {
  for (const [kind, priorityOf] of Object.entries(priorities)) {
    scenarios[`${name}, ${kind}: 10,000 over 1,000`] = tenfold((count) => setUp(count, priorityOf));
  }
}
for (const [name, setUp] of Object.entries(featureCases)) {
  scenarios[`${name}: 10,000 over 1,000`] = tenfold(setUp);
}
for (const order of ['oldest', 'newest']) {
  scenarios[`off for 10,000, ${order} first: emitpipe over node:events`] = () => async () => {
    const [ours, nodes] = [[], []];
    // Taking turns lets a change in the machine's speed reach both alike.
    for (let turn = 0; turn < 8; turn++) {
      ours.push(...(await timesOf(() => removing(EventEmitter, order), 1)));
      nodes.push(...(await timesOf(() => removing(NodeEmitter, order), 1)));
    }
    return compare(ours, nodes);
  };
}
for (const [targets, spread] of Object.entries({ '100 of them': 100, 'all over them': 100_000 })) {
  scenarios[`emits to ${targets}: among 100,000 addresses over among 100`] = () => {
    const [many, few] = [emittingAmong(100_000, spread), emittingAmong(100, spread)];
    return async () => compare(await timesOf(many, 5), await timesOf(few, 5));
  };
}

scenarios['an emit that matches one pattern: among 1,000 over among 10'] = () => {
  const [many, few] = [1000, 10].map(matchingAmong);
  return async () => compare(await timesOf(many, 5), await timesOf(few, 5));
};

async function ratiosOf(name) {
  const takeRound = scenarios[name]();
  const ratios = [];
  for (let round = 0; round < 7; round++) ratios.push(await takeRound());
  // The first rounds are the warm-up.
  return ratios.slice(2);
}

if (Object.hasOwn(scenarios, process.argv[2]))
  console.log(JSON.stringify(await ratiosOf(process.argv[2])));
