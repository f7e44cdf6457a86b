// For mutation testing, where many a mutant makes a test wait for ever. Stryker would end that by
// starting a new process, and only after the time of all the tests that cover the mutant.
import { relative } from 'node:path';
import { clearInterval, setInterval } from 'node:timers';
import { root } from './processes.js';

const TICK_MS = 100;
const LIMITS_MS = [
  [/deployments/, 25_000],
  [/redis|channels|link-lives|released-peers|lint/, 8000],
  [/./, 1000],
];

let watch;

// Ticks are counted and not the clock, so that a test which is only busy does not fail.
beforeEach(function () {
  const test = this.currentTest;
  let [, left] = LIMITS_MS.find(([files]) => files.test(relative(root, test.file)));
  watch = setInterval(() => {
    if ((left -= TICK_MS) === 0 && !test.state) test.callback(new Error('The test hangs'));
  }, TICK_MS);
});

afterEach(() => clearInterval(watch));
