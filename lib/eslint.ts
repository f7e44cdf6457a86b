// The entry point `emitpipe/eslint`.
export { configs, meta, plugin as default, rules } from './eslint/plugin.js';
