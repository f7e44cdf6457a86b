// Puts a library in the state it has in a real service, where the same code has already met many
// classes, names, listeners and numbers of args. The more varied that was, the slower V8 runs the
// code from then on, and not each library's alike. So there are several warm-ups.
import { listeners, note, stages } from './listeners.js';

const NAMES = [
  'open',
  'message',
  'drain',
  'finish',
  'timeout',
  'ready',
  'change',
  'tick',
  Symbol('own'),
];

const others = [
  ...listeners.map((listener) => (value) => void listener(value ?? 0)),
  function () {
    note(arguments.length);
  },
  note.bind(null, 1),
  (...args) => args.length,
  async () => note(1),
  () => true,
];

const subclassesOf = (Emitter) =>
  Array.from(
    { length: 12 },
    (_, index) =>
      class extends Emitter {
        [`field${index}`] = index;
      },
  );

/** Twelve classes emit one event that is heard, and one that is not. Node's `emit` stays fast. */
function useBarely(Emitter) {
  for (const Class of subclassesOf(Emitter)) {
    const emitter = new Class().on('data', listeners[0]);
    for (let index = 0; index < 1000; index++) {
      emitter.emit('data', index);
      emitter.emit('drain');
    }
  }
}

/** Up to four listeners and three args, no 'error', and no listener that returns a value. */
function useLightly(Emitter) {
  const classes = subclassesOf(Emitter);
  for (let round = 0; round < 600; round++) {
    const [emitter, name] = [new classes[round % classes.length](), NAMES[round % 8]];
    for (let index = 0; index < round % 5; index++) emitter.on(name, others[(round + index) % 10]);
    for (let index = 0; index < 100; index++) {
      emitter.emit(name);
      emitter.emit(name, index);
      emitter.emit(name, index, 'text', emitter);
    }
  }
}

function useHeavily(Emitter) {
  const classes = subclassesOf(Emitter);
  for (let round = 0; round < 600; round++) {
    const emitter = new classes[round % classes.length]();
    const pick = (items, offset) => items[(round * 7 + offset) % items.length];
    for (let index = 0; index < 8; index++) {
      emitter.on(pick(NAMES, index % 5), pick(others, index));
    }
    emitter.on('error', others[0]).emit('error', 1);
    // Some emitters live long enough to get hot.
    for (let index = 0; index < (round % 20 === 0 ? 2000 : 30); index++) {
      const name = pick(NAMES, index % 6);
      if (index % 16 === 0) emitter.once(name, pick(others, index));
      emitter.emit(name);
      emitter.emit(name, index);
      emitter.emit(name, index, 'text', emitter);
    }
    emitter.removeListener(pick(NAMES, 0), pick(others, 0));
    emitter.removeListener(pick(NAMES, 4), pick(others, 4));
  }
}

async function useFeatures(Emitter) {
  const emitter = new Emitter({ onError: 'log' });
  emitter.all(() => note(1));
  emitter.on('data', stages.arrays[0], 10).on('data', listeners[0], { predicate: Boolean });
  emitter.pipe((tap) => tap.pass('data')).on('data', listeners[1]);
  for (let index = 0; index < 2000; index++) emitter.emit('data', index);
  for (let index = 0; index < 200; index++) {
    await Promise.all([emitter.waitFor('data'), emitter.emitAsync('data', index)]);
  }
}

function useHooks(Hook) {
  for (let round = 0; round < 30; round++) {
    const hook = new Hook(['value', 'other'].slice(0, 1 + (round % 2)));
    for (let index = 0; index <= round % 4; index++)
      hook.tap(`tap${index}`, listeners[(round + index) % 10]);
    for (let index = 0; index < 2000; index++) hook.call(index, 1);
  }
}

export async function enterService(name, { Emitter, SyncWaterfallHook }, warmUp = 'heavy') {
  if (warmUp === 'no warm-up') return;
  if (name === 'tapable') return useHooks(SyncWaterfallHook);
  // emittery has none of Node's methods to put through this.
  if (name === 'emittery') return;
  if (warmUp === 'bare') return useBarely(Emitter);
  if (warmUp === 'light') return useLightly(Emitter);
  useHeavily(Emitter);
  if (['emitpipe', 'baseline'].includes(name)) await useFeatures(Emitter);
}
