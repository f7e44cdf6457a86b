// The entry point `emitpipe/testing`.
export { matching } from './testing/matching/matching.js';
export { record } from './testing/record.js';
export type { Recorder } from '../types/testing.js';
