// For mutation testing, where many a mutant makes a test wait for ever. Stryker would end that by
// starting a new process, and only after the time of all the tests that cover the mutant.
import { relative } from 'node:path';
import { root } from './processes.js';

const LIMITS_MS = [
  [/deployments/, 25_000],
  [/redis|channels|link-lives|released-peers/, 8000],
];

beforeEach(function () {
  const test = this.currentTest;
  const [, limit] = LIMITS_MS.find(([files]) => files.test(relative(root, test.file))) ?? [];
  test.timeout(limit ?? (test.timeout() || 1500));
});
