// Each workload sets itself up and returns one operation. `calls` is how many listener calls an
// operation must make; a cell that counts another number fails.
import { listeners, note } from './listeners.js';

/** Instances of a subclass, to be reached through data, as a service's emitters are. */
export function services(Emitter, { count = 4, options, listen = () => [] } = {}) {
  class Service extends Emitter {
    started = Date.now();
  }
  return Array.from({ length: count }, (_, index) => {
    const service = new Service(options);
    service.on('close', listeners[0]);
    for (const listener of listen(index)) service.on('data', listener);
    return service;
  });
}

/** An operation that emits on each of four emitters in turn. */
export const emitOnEach = (emitters) => (value) => emitters[value & 3].emit('data', value);

function emitTo(count) {
  return {
    calls: count,
    setUp: ({ Emitter }) =>
      emitOnEach(services(Emitter, { listen: () => listeners.slice(0, count) })),
  };
}

/** The eight that the geometric mean is taken over. */
export const headline = {
  'emit, no listener': emitTo(0),
  'emit, 1 listener': emitTo(1),
  'emit, 3 listeners': emitTo(3),
  'emit, 10 listeners': emitTo(10),
  'once + emit': {
    calls: 1,
    setUp({ Emitter }) {
      const emitters = services(Emitter);
      return (id) => emitters[id & 3].once('data', (value) => note(value + id)).emit('data', id);
    },
  },
  'on + off + emit': {
    calls: 1,
    setUp({ Emitter }) {
      const emitters = services(Emitter, { listen: () => [listeners[1]] });
      return (id) => {
        const emitter = emitters[id & 3];
        const listener = (value) => note(value + id);
        emitter.on('data', listener);
        emitter.removeListener('data', listener);
        return emitter.emit('data', id);
      };
    },
  },
  "a request's life": {
    calls: 4,
    setUp({ Emitter }) {
      class Request extends Emitter {
        constructor(id) {
          super();
          this.id = id;
        }
      }
      const open = Array(4);
      return (id) => {
        const request = (open[id & 3] = new Request(id));
        request.on('data', (value) => note(value + id));
        request.on('end', () => note(id));
        request.on('error', () => note(-id));
        for (let chunk = 0; chunk < 3; chunk++) request.emit('data', chunk);
        request.emit('end');
        return request.emit('close');
      };
    },
  },
  '2,000 emitters in turn': {
    calls: 3,
    setUp({ Emitter }) {
      const listen = (own) => [
        (value) => note(value + own),
        (value) => note(value ^ own),
        (value) => note(value | own),
      ];
      const emitters = services(Emitter, { count: 2000, listen });
      let turn = 0;
      return (value) => emitters[(turn = (turn + 1) % 2000)].emit('data', value);
    },
  },
};
