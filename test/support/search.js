// Searches random inputs for one that fails a check.
import fc from 'fast-check';

// MODEL_RUNS=100000 searches longer, and MODEL_SEED elsewhere.
const { MODEL_RUNS = 250, MODEL_SEED = 20260 } = globalThis.process?.env ?? {};

export const SEARCH_TIMEOUT = MODEL_RUNS * 240;

export const holds = (arbitrary, check) =>
  fc.assert(fc.asyncProperty(arbitrary, check), {
    seed: Number(MODEL_SEED),
    numRuns: Number(MODEL_RUNS),
  });
