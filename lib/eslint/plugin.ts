import type { LintPlugin } from '../../types/eslint.js';
import { noIncidentalReturn, noIncidentalReturnElsewhere } from './no-incidental-return.js';
import { noLooseGuard } from './no-loose-guard.js';
import { noMismatchedArray } from './no-mismatched-array.js';

/** Finds listeners that may stop or rewrite an event by accident, and guards that may fail to. */
export const plugin = {
  meta: { name: 'emitpipe' },
  rules: {
    'no-incidental-return': noIncidentalReturn,
    'no-incidental-return-elsewhere': noIncidentalReturnElsewhere,
    'no-loose-guard': noLooseGuard,
    'no-mismatched-array': noMismatchedArray,
  },
} as LintPlugin;

plugin.configs = {
  recommended: {
    name: 'emitpipe/recommended',
    plugins: { emitpipe: plugin },
    rules: { 'emitpipe/no-incidental-return': 'error' },
  },
  strict: {
    name: 'emitpipe/strict',
    plugins: { emitpipe: plugin },
    rules: {
      'emitpipe/no-incidental-return': 'error',
      'emitpipe/no-incidental-return-elsewhere': 'error',
      'emitpipe/no-loose-guard': 'error',
      'emitpipe/no-mismatched-array': 'error',
    },
  },
};

export const { configs, meta, rules } = plugin;
