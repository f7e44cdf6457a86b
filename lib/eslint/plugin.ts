import type { LintConfig, LintPlugin } from '../../types/eslint.js';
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

function configOf(name: string, ruleNames: string[]): LintConfig<never> {
  const rules = Object.fromEntries(ruleNames.map((rule) => [`emitpipe/${rule}`, 'error']));
  return { name: `emitpipe/${name}`, plugins: { emitpipe: plugin }, rules };
}

plugin.configs = {
  recommended: configOf('recommended', ['no-incidental-return']),
  strict: configOf('strict', Object.keys(plugin.rules)),
} as LintPlugin['configs'];

export const { configs, meta, rules } = plugin;
