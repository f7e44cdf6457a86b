// Each of emitpipe's additions beside the peer that has it. The four emitters of a workload share
// their listeners. Each workload has a set-up for emitpipe, and then one for its peer.
import { asynchronous, listeners, note, stages } from './listeners.js';
import { emitOnEach, services } from './workloads.js';

const three = () => listeners.slice(0, 3);
const observer = (_, value) => note(value);

function each(emitters, prepare) {
  emitters.forEach(prepare);
  return emitters;
}

function hooks(Hook, method, taps) {
  const made = Array.from({ length: 4 }, () => new Hook(['value']));
  return each(made, (hook) => taps.forEach((tap, index) => hook[method](`tap${index}`, tap)));
}

function waiting(waitOn) {
  return (library) => {
    const emitters = services(library.Emitter);
    return async (value) => {
      const emitter = emitters[value & 3];
      const reply = waitOn(emitter, library);
      emitter.emit('data', value);
      note((await reply)[0]);
    };
  };
}

/** One emitter with that many patterns, of which each emit matches one. */
function amongPatterns(count, names, subscribeTo, options) {
  return (library) => {
    const [emitter] = services(library.Emitter, { count: 1, options });
    for (let index = 0; index < count; index++)
      subscribeTo(library, emitter, `topic${index}.*.changed`);
    const emitted = Array.from(
      { length: names },
      (_, index) => `topic${(index * 37) % count}.item${index}.changed`,
    );
    let turn = 0;
    return (value) => emitter.emit(emitted[(turn = (turn + 1) % names)], value);
  };
}
const withPattern = ({ subscribe, pattern }, emitter, text) =>
  subscribe(emitter, pattern(text), observer);

/** Bursts of ten events, each read before the next burst. */
function iterating(iterateOver, valueOf) {
  return (library) => {
    const emitters = services(library.Emitter);
    const iterators = emitters.map((emitter) => iterateOver(library, emitter));
    return async (value) => {
      for (let count = 0; count < 10; count++) emitters[value & 3].emit('data', count);
      for (let count = 0; count < 10; count++)
        note(valueOf((await iterators[value & 3].next()).value));
    };
  };
}

const matching = (names) => ({
  peer: "eventemitter2's wildcards",
  calls: 1,
  setUps: {
    emitpipe: amongPatterns(1000, names, withPattern),
    eventemitter2: amongPatterns(
      1000,
      names,
      (_, emitter, text) => emitter.on(text, listeners[0]),
      { wildcard: true },
    ),
  },
});

/** Three listeners, on emitters that use a feature for other ends. */
const beside = (use) => ({
  peer: 'Node, 3 listeners',
  calls: 3,
  setUps: {
    emitpipe: (library) =>
      emitOnEach(each(services(library.Emitter, { listen: three }), (one) => use(library, one))),
    'node:events': ({ Emitter }) => emitOnEach(services(Emitter, { listen: three })),
  },
});

const staged = ({ Emitter }) =>
  emitOnEach(
    each(services(Emitter), (emitter) =>
      stages.arrays.forEach((stage, priority) => emitter.on('data', stage, priority)),
    ),
  );

export const features = {
  '3 listeners, beside a pattern for other events': beside((library, emitter) =>
    withPattern(library, emitter, 'audit.*'),
  ),
  '3 listeners, beside a link for other events': beside(({ bridge }, emitter) =>
    bridge(emitter, new MessageChannel().port1, { events: 'order' }),
  ),
  '3 listeners, beside a check for another event': beside(({ allowIf }, emitter) =>
    allowIf(emitter, 'refund', (user) => user.isAdmin),
  ),
  '3 listeners behind a check': beside(({ allowIf }, emitter) =>
    allowIf(emitter, 'data', (value) => value >= 0),
  ),
  '3 listeners and an interceptor': beside(({ intercept }, emitter) =>
    intercept(emitter, { before: (name) => name !== 'blocked' }),
  ),
  '3 listeners under `track`': beside(({ track }, emitter) => track(emitter)),
  '5 listeners that each replace the args': {
    peer: 'Node, 1 listener',
    calls: 1,
    setUps: {
      emitpipe: staged,
      'node:events': ({ Emitter }) =>
        emitOnEach(services(Emitter, { listen: () => [listeners[0]] })),
    },
  },
  'the same 5, as a waterfall': {
    peer: "tapable's waterfall hook",
    calls: 1,
    setUps: {
      emitpipe: staged,
      tapable({ SyncWaterfallHook }) {
        const waterfalls = hooks(SyncWaterfallHook, 'tap', stages.values);
        return (value) => waterfalls[value & 3].call(value);
      },
    },
  },
  '3 listeners and `all`': {
    peer: 'eventemitter2 with `onAny`',
    calls: 4,
    setUps: {
      emitpipe: ({ Emitter }) =>
        emitOnEach(each(services(Emitter, { listen: three }), (one) => one.all(observer))),
      eventemitter2: ({ Emitter }) =>
        emitOnEach(each(services(Emitter, { listen: three }), (one) => one.onAny(observer))),
    },
  },
  '3 listeners under `onError`': {
    peer: 'Node, plain',
    calls: 3,
    setUps: {
      emitpipe: ({ Emitter }) =>
        emitOnEach(services(Emitter, { listen: three, options: { onError: 'log' } })),
      'node:events': ({ Emitter }) => emitOnEach(services(Emitter, { listen: three })),
    },
  },
  '`tap.pass`': {
    peer: 'Node, forwarding by hand',
    calls: 1,
    setUps: {
      emitpipe: ({ Emitter }) =>
        emitOnEach(
          each(services(Emitter), (source) =>
            source.pipe((tap) => tap.pass('data')).on('data', listeners[1]),
          ),
        ),
      'node:events': ({ Emitter }) =>
        emitOnEach(
          each(services(Emitter), (source) => {
            const derived = new Emitter().on('data', listeners[1]);
            source.on('data', (...args) => derived.emit('data', ...args));
          }),
        ),
    },
  },
  '`emitAsync`, 5 async listeners': {
    peer: "tapable's async series hook",
    calls: 5,
    awaited: true,
    setUps: {
      emitpipe({ Emitter }) {
        const emitters = services(Emitter, { listen: () => asynchronous });
        return (value) => emitters[value & 3].emitAsync('data', value);
      },
      tapable({ AsyncSeriesHook }) {
        const series = hooks(AsyncSeriesHook, 'tapPromise', asynchronous);
        return (value) => series[value & 3].promise(value);
      },
    },
  },
  '`waitFor` and its emit': {
    peer: "Node's `once`",
    calls: 1,
    awaited: true,
    setUps: {
      emitpipe: waiting((emitter) => emitter.waitFor('data')),
      'node:events': waiting((emitter, { once }) => once(emitter, 'data')),
    },
  },
  '1 match among 1,000 patterns, with 64 event names': matching(64),
  '1 match among 1,000 patterns, with 50,000 event names': matching(50_000),
  '`emitParallel`, 5 async listeners': {
    peer: "emittery's `emit`",
    calls: 5,
    awaited: true,
    setUps: {
      emitpipe({ Emitter, emitParallel }) {
        const emitters = services(Emitter, { listen: () => asynchronous });
        return (value) => emitParallel(emitters[value & 3], 'data', value);
      },
      emittery({ Emitter }) {
        const listen = () =>
          asynchronous.map(
            (_, index) =>
              async ({ data }) =>
                note(data + index),
          );
        const emitters = services(Emitter, { listen });
        return (value) => emitters[value & 3].emit('data', value);
      },
    },
  },
  '`iterate`, ten events': {
    peer: "Node's `on`",
    calls: 10,
    awaited: true,
    setUps: {
      emitpipe: iterating(
        ({ iterate }, emitter) => iterate(emitter, 'data'),
        ({ args }) => args[0],
      ),
      'node:events': iterating(
        ({ on }, emitter) => on(emitter, 'data'),
        (args) => args[0],
      ),
    },
  },
};
