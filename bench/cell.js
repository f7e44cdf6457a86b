// One library on one workload, in a process of its own. It warms up, and then times a slice of
// work each time the parent asks, in nanoseconds per operation.
import { libraries } from './libraries.js';
import { tally } from './listeners.js';
import { enterService } from './service-state.js';
import { suites } from './suites.js';

const WARM_UP_SLICES = 40;

const [name, suite, workloadName, warmUp] = process.argv.slice(2);
const workload = suites[suite][workloadName];
const { calls, awaited, batchSize = awaited ? 500 : 5000, sliceMs = 10 } = workload;
const library = await libraries[name]();
await enterService(name, library, warmUp);

/** A function that does the operation that many times. */
async function setUpBatch() {
  if (workload.setUpBatch) return workload.setUpBatch(library);
  const setUp = workload.setUp ?? workload.setUps[name === 'baseline' ? 'emitpipe' : name];
  const operation = await setUp(library);
  if (awaited) {
    return async (size) => {
      for (let index = 0; index < size; index++) await operation(index);
    };
  }
  return (size) => {
    for (let index = 0; index < size; index++) if (operation(index)) tally.heard++;
  };
}

const batch = await setUpBatch();

async function time(milliseconds) {
  const start = performance.now();
  let operations = 0;
  do {
    tally.calls = tally.heard = 0;
    await batch(batchSize);
    if (tally.calls !== calls * batchSize) {
      throw new Error(`${name} made ${tally.calls} listener calls in ${batchSize} operations`);
    }
    operations += batchSize;
  } while (performance.now() - start < milliseconds);
  return ((performance.now() - start) * 1e6) / operations;
}

await time(WARM_UP_SLICES * sliceMs);
process.on('message', async () => process.send(await time(sliceMs)));
process.send('ready');
