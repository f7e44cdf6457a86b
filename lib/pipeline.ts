// The entry point `emitpipe/pipeline`.
export { pipeline } from './pipeline/filters.js';
export { from, stage } from './pipeline/stage.js';
export type { Filter, Pipeline, Stage } from '../types/pipeline.js';
