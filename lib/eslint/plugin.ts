import type { LintPlugin, LintRule } from '../../types/eslint.js';
import { noIncidentalReturn } from './no-incidental-return.js';

/** Finds listeners that may stop or rewrite an event by accident. */
export const plugin = {
  meta: { name: 'emitpipe' },
  rules: { 'no-incidental-return': noIncidentalReturn as LintRule },
} as LintPlugin;

plugin.configs = {
  recommended: {
    name: 'emitpipe/recommended',
    plugins: { emitpipe: plugin },
    rules: { 'emitpipe/no-incidental-return': 'error' },
  },
};

export const { configs, meta, rules } = plugin;
