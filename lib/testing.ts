// The entry point `emitpipe/testing`.
export { record } from './testing/record.js';
export type { Recorder } from '../types/testing.js';
