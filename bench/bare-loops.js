// Node's API in bare loops. No function stands between the loop and the emitter, so nothing dilutes
// the emitter's own cost. `calls` is how many listener calls one round of a loop must make.
import { listeners, note, tally } from './listeners.js';
import { services } from './workloads.js';

/** A loop over four emitters, each with that many listeners of 'data'. */
const onFour = (listenerCount, calls, loop) => ({
  calls,
  setUpBatch({ Emitter }) {
    const emitters = services(Emitter, { listen: () => listeners.slice(0, listenerCount) });
    return (rounds) => loop(emitters, rounds);
  },
});

const emitTo = (count) =>
  onFour(count, count, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++) emitters[id & 3].emit('data', id);
  });

/** The eight of `workloads.js`, which the geometric mean is taken over. */
export const bareLoops = {
  'emit, no listener': emitTo(0),
  'emit, 1 listener': emitTo(1),
  'emit, 3 listeners': emitTo(3),
  'emit, 10 listeners': emitTo(10),
  'once + emit': onFour(0, 1, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++) emitters[id & 3].once('data', note).emit('data', id);
  }),
  'on + off + emit': onFour(1, 1, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++)
      emitters[id & 3].on('data', note).removeListener('data', note).emit('data', id);
  }),
  "a request's life": {
    calls: 4,
    setUpBatch({ Emitter }) {
      class Request extends Emitter {}
      const open = Array(4);
      return (rounds) => {
        for (let id = 0; id < rounds; id++) {
          const request = (open[id & 3] = new Request());
          request.on('data', listeners[0]).on('end', listeners[1]).on('error', listeners[2]);
          for (let chunk = 0; chunk < 3; chunk++) request.emit('data', chunk);
          request.emit('end', id);
          request.emit('close');
        }
      };
    },
  },
  '2,000 emitters in turn': {
    calls: 2,
    setUpBatch({ Emitter }) {
      const listen = (own) => [(value) => note(value + own), (value) => note(value ^ own)];
      const emitters = services(Emitter, { count: 2000, listen });
      return (rounds) => {
        for (let id = 0; id < rounds; id++) emitters[id % 2000].emit('data', id);
      };
    },
  },
};

/** The rest of Node's methods. What a loop reads goes into the tally, so that V8 cannot drop it. */
export const otherMethods = {
  "emit of a heard 'error'": {
    calls: 1,
    setUpBatch({ Emitter }) {
      const emitters = services(Emitter).map((emitter) => emitter.on('error', () => note(1)));
      const error = new Error('The disk is full');
      return (rounds) => {
        for (let id = 0; id < rounds; id++) emitters[id & 3].emit('error', error);
      };
    },
  },
  'prependListener + off': onFour(3, 0, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++)
      emitters[id & 3].prependListener('data', note).off('data', note);
  }),
  'prependOnceListener + emit': onFour(3, 4, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++)
      emitters[id & 3].prependOnceListener('data', note).emit('data', id);
  }),
  'on + removeAllListeners': onFour(0, 0, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++)
      emitters[id & 3].on('data', note).removeAllListeners('data');
  }),
  listenerCount: onFour(3, 0, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++) tally.heard += emitters[id & 3].listenerCount('data');
  }),
  listeners: onFour(3, 0, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++) tally.heard += emitters[id & 3].listeners('data').length;
  }),
  rawListeners: onFour(3, 0, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++) tally.heard += emitters[id & 3].rawListeners('data').length;
  }),
  eventNames: onFour(3, 0, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++) tally.heard += emitters[id & 3].eventNames().length;
  }),
  'setMaxListeners + getMaxListeners': onFour(0, 0, (emitters, rounds) => {
    for (let id = 0; id < rounds; id++)
      tally.heard += emitters[id & 3].setMaxListeners(id & 31).getMaxListeners();
  }),
};
