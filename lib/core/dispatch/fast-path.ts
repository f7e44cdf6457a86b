// What a short cut asks of the dispatch. It takes the commonest steps itself, and hands the emit
// over to a run at the first other one.
import type { Rules } from '../compiled/runners.js';
import { isInert } from './results.js';
import { guard, runSync } from './run-sync.js';
import { NO_HOOKS, Run } from './run.js';
import { isMetaEvent } from './settings.js';

export const shortCuts: Rules = {
  isInert,
  canCompile: (name) => !isMetaEvent(name),

  observersOf(settings) {
    if (settings.getPatterns) return undefined;
    const hooks = settings.getHooks?.() ?? NO_HOOKS;
    for (const hook of hooks) if (hook.kind === 'interceptor') return undefined;
    return hooks;
  },

  resume({ emitter, settings, name, hooks, listeners, position }, outcome, ...args) {
    const run = new Run(emitter, settings, name, args, hooks, listeners);
    run.position = position - 1;
    run.next();
    if ('error' in outcome) run.fail(outcome.error);
    else if (run.onError) guard(run, () => run.applyUnawaited(outcome.result));
    else run.applyUnawaited(outcome.result);
    runSync(run);
  },
};
