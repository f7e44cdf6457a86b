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

export const features = {
  'five prioritised stages': {
    peer: "tapable's waterfall hook",
    calls: 1,
    setUps: {
      emitpipe: ({ Emitter }) =>
        emitOnEach(
          each(services(Emitter), (emitter) =>
            stages.arrays.forEach((stage, priority) => emitter.on('data', stage, priority)),
          ),
        ),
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
};
