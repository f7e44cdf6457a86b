// Prints a library's bytes per emitter, empty and with three listeners. Needs --expose-gc.
import { libraries } from './libraries.js';
import { listeners } from './listeners.js';
import { enterService } from './service-state.js';

const COUNT = 100_000;
const library = process.argv[2];
const { Emitter } = await libraries[library]();
await enterService(library, { Emitter });

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function bytesWith(names) {
  const emitters = Array(COUNT).fill(null);
  const before = heapUsed();
  for (let index = 0; index < COUNT; index++) {
    const emitter = (emitters[index] = new Emitter());
    names.forEach((name, position) => emitter.on(name, listeners[position]));
  }
  return Math.round((heapUsed() - before) / emitters.length);
}

console.log(
  JSON.stringify([[], ['data', 'data', 'data'], ['data', 'end', 'error']].map(bytesWith)),
);
