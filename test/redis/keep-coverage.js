// Mocha kills a worker that is slow to exit, which is when Node would write its coverage.
import { takeCoverage } from 'node:v8';

export const mochaHooks = { afterAll: () => takeCoverage() };
