// One library on one workload, in a process of its own. It warms up, and then times a slice of
// work each time the parent asks, in nanoseconds per operation.
import { features } from './features.js';
import { libraries } from './libraries.js';
import { tally } from './listeners.js';
import { enterService } from './service-state.js';
import { headline } from './workloads.js';

const WARM_UP_MS = 400;
const SLICE_MS = 10;

const [name, workloadName, warmUp] = process.argv.slice(2);
const workload = headline[workloadName] ?? features[workloadName];
const library = await libraries[name]();
await enterService(name, library, warmUp);
const operation = (workload.setUp ?? workload.setUps[name === 'baseline' ? 'emitpipe' : name])(
  library,
);
const batchSize = workload.awaited ? 500 : 5000;

function batch() {
  for (let index = 0; index < batchSize; index++) if (operation(index)) tally.heard++;
}

async function awaitedBatch() {
  for (let index = 0; index < batchSize; index++) await operation(index);
}

async function time(milliseconds) {
  const start = performance.now();
  let operations = 0;
  do {
    tally.calls = tally.heard = 0;
    await (workload.awaited ? awaitedBatch() : batch());
    if (tally.calls !== workload.calls * batchSize) {
      throw new Error(`${name} made ${tally.calls} listener calls in ${batchSize} operations`);
    }
    operations += batchSize;
  } while (performance.now() - start < milliseconds);
  return ((performance.now() - start) * 1e6) / operations;
}

await time(WARM_UP_MS);
process.on('message', async () => process.send(await time(SLICE_MS)));
process.send('ready');
