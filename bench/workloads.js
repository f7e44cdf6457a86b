// Each workload sets itself up and returns one operation. `calls` is how many listener calls an
// operation must make; a cell that counts another number fails.
import { asynchronous, listeners, methods, note, stages, variadic } from './listeners.js';

const [first, second, third, fourth] = listeners;

function emitterWith(Emitter, someListeners, ...options) {
  const emitter = new Emitter();
  for (const listener of someListeners) emitter.on('data', listener, ...options);
  return emitter;
}

function emitTo(someListeners) {
  return {
    calls: someListeners.length,
    setUp(Emitter) {
      // It always has a listener on another event, so that the lookup cannot be skipped.
      const emitter = emitterWith(Emitter, someListeners).on('close', first);
      emitter.weight = 1;
      return (value) => emitter.emit('data', value);
    },
  };
}

function inTurn(listenersFor) {
  return {
    calls: 3,
    setUp(Emitter) {
      const emitters = Array.from({ length: 2000 }, (_, index) =>
        Object.assign(emitterWith(Emitter, listenersFor(index)), { weight: 1 }),
      );
      let turn = 0;
      return (value) => emitters[(turn = (turn + 1) % 2000)].emit('data', value);
    },
  };
}

function onceAndEmit(prepare) {
  return {
    calls: 1,
    setUp(Emitter) {
      const emitter = prepare(new Emitter());
      return (value) => emitter.once('data', first).emit('data', value);
    },
  };
}

function churn(standing) {
  return {
    calls: standing.length,
    setUp(Emitter) {
      const emitter = emitterWith(Emitter, standing);
      return (value) => {
        emitter.on('data', fourth);
        emitter.removeListener('data', fourth);
        return emitter.emit('data', value);
      };
    },
  };
}

/** The eight that the geometric mean is taken over. */
export const headline = {
  'emit, 0 listeners': emitTo([]),
  'emit, 1 listener': emitTo([first]),
  'emit, 3 listeners': emitTo(listeners.slice(0, 3)),
  'emit, 10 listeners': emitTo(listeners),
  'once + emit': onceAndEmit((emitter) => emitter),
  'on + off + emit': churn([first]),
  "a request's life": {
    calls: 4,
    setUp: (Emitter) => (value) => {
      const request = new Emitter().on('data', first).on('end', second).on('error', third);
      request.emit('data', value);
      request.emit('data', value);
      request.emit('data', value);
      request.emit('end', value);
      return request.emit('close');
    },
  },
  '2,000 emitters in turn': inTurn(() => [first, second, third]),
};

/** Checks that a gain holds for programs that look different. */
export const crossChecks = {
  'mixed arities on one event': {
    calls: 9,
    setUp(Emitter) {
      const emitter = emitterWith(Emitter, variadic);
      return (value) =>
        emitter.emit('data') && emitter.emit('data', value) && emitter.emit('data', value, 1, 2);
    },
  },
  'event names that vary': {
    calls: 2,
    setUp(Emitter) {
      const emitter = new Emitter();
      const names = listeners.slice(0, 8).map((listener, index) => {
        emitter.on(`event${index}`, listener).on(`event${index}`, listeners[9]);
        return `event${index}`;
      });
      return (value) => emitter.emit(names[value & 7], value);
    },
  },
  '3 async listeners': emitTo(asynchronous),
  '3 listeners that use this': emitTo(methods),
  '2,000 emitters that use this': inTurn(() => methods),
  '2,000 emitters, own closures': inTurn((own) => [
    (value) => note(value + own),
    (value) => note(value ^ own),
    (value) => note(value | own),
  ]),
  'once beside another event': onceAndEmit((emitter) => emitter.on('close', second)),
  'once on unique names': {
    calls: 1,
    setUp(Emitter) {
      const emitter = new Emitter().on('close', second);
      let id = 0;
      return (value) => {
        const name = `reply${id++}`;
        return emitter.once(name, first).emit(name, value);
      };
    },
  },
  'on + off beside 3 listeners': churn([first, second, third]),
  'short-lived list of 3': {
    calls: 6,
    setUp: (Emitter) => (value) => {
      const emitter = new Emitter().on('data', first).on('data', second).on('data', third);
      return emitter.emit('data', value) && emitter.emit('data', value);
    },
  },
  "a heard 'error'": {
    calls: 1,
    setUp(Emitter) {
      const emitter = new Emitter().on('error', first);
      return (value) => emitter.emit('error', value);
    },
  },
};

export const pipeline = {
  calls: 1,
  setUp(Library, name) {
    if (name === 'tapable') {
      const hook = new Library(['value']);
      stages.values.forEach((stage, index) => hook.tap(`stage${index}`, stage));
      return (value) => hook.call(value);
    }
    const emitter = new Library();
    stages.arrays.forEach((stage, priority) => emitter.on('data', stage, priority));
    return (value) => emitter.emit('data', value);
  },
};

export const workloads = { ...headline, ...crossChecks, pipeline };
