// Prints a library's bytes per emitter, with a listener for each name given. Needs --expose-gc.
import { libraries } from './libraries.js';
import { listeners } from './listeners.js';
import { enterService } from './service-state.js';

const COUNT = 100_000;
const [library, ...names] = process.argv[2].split(' ');
const { Emitter } = await libraries[library]();
await enterService(library, { Emitter });

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const emitters = Array(COUNT).fill(null);
const before = heapUsed();
for (let index = 0; index < COUNT; index++) {
  const emitter = (emitters[index] = new Emitter());
  names.forEach((name, position) => emitter.on(name, listeners[position]));
}
console.log(Math.round((heapUsed() - before) / emitters.length));
