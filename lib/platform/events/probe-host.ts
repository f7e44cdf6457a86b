// Finds the private state of the host's emitter by what it does, since the names may change.
import type { EventEmitter } from 'node:events';
import type { EmitterState, List } from '../../../types/internal.js';

type State = Record<symbol, unknown>;

function keyWith(holder: object, value: unknown): symbol | undefined {
  return Object.getOwnPropertySymbols(holder).find((key) => (holder as State)[key] === value);
}

export function probeHost(Emitter: typeof EventEmitter) {
  const sample = new Emitter({ captureRejections: true });
  const captureKey = keyWith(sample, true);
  const shapeKey = keyWith(sample, false);
  const list = () => (sample as unknown as EmitterState)._events!.sample as List;

  // Newer Nodes count on a list the emits that are reading it, and do not copy it first.
  let readersKey: symbol | undefined;
  // Bun does neither, and takes it that a list is never edited.
  let readsInPlace = false;
  sample.on('sample', () => {
    readersKey = keyWith(list(), 1);
    list()[1] = () => {
      readsInPlace = true;
    };
  });
  sample.on('sample', () => {}).emit('sample');
  return { captureKey, shapeKey, readersKey, readsInPlace };
}
