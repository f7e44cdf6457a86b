// What a link has to do where an older copy of the package is loaded too.
import type { Emit, EmitterState } from '../../types/internal.js';
import { addToSetting } from '../core/dispatch/settings.js';
import { isOlderThan } from '../core/listeners/release.js';
import { everyEvent } from '../subscriptions/hooks.js';
import { listen } from '../subscriptions/listen.js';
import { noop } from '../tools/values.js';

/** Calls `callback` as each run of an emitter begins, until the returned function is called. */
export function onEachRun(emitter: EmitterState, callback: (emit: Emit) => void): () => void {
  function follow(emit: Emit): false {
    if (emit.state === 'begun') callback(emit);
    return false;
  }
  if (!isOlderThan(emitter, 1.3)) return addToSetting(emitter, 'followers', { follow });
  // An older `emit` knows of no followers but those among its steps.
  return listen(emitter, everyEvent('recorder'), { hear: noop, follow, permanent: true });
}
