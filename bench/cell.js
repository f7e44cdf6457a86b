// One library on one workload, in a process of its own. It warms up, and then times a slice of
// work each time the parent asks, in nanoseconds per operation.
import { libraries } from './libraries.js';
import { tally } from './listeners.js';
import { mix } from './mix.js';
import { workloads } from './workloads.js';

const WARM_UP_MS = 250;
const SLICE_MS = 10;
const BATCH = 5000;

const [library, workloadName, state] = process.argv.slice(2);
const workload = workloads[workloadName];
const Library = await libraries[library]();
if (state !== 'fresh') mix(Library, library, state);
const operation = workload.setUp(Library, library);

function batch() {
  let heard = 0;
  for (let index = 0; index < BATCH; index++) if (operation(index)) heard++;
  return heard;
}

function time(milliseconds) {
  const start = performance.now();
  let operations = 0;
  do {
    tally.calls = 0;
    tally.heard = batch();
    if (tally.calls !== workload.calls * BATCH) {
      throw new Error(`${library} made ${tally.calls} listener calls in ${BATCH} operations`);
    }
    operations += BATCH;
  } while (performance.now() - start < milliseconds);
  return ((performance.now() - start) * 1e6) / operations;
}

time(WARM_UP_MS);
process.on('message', () => process.send(time(SLICE_MS)));
process.send('ready');
