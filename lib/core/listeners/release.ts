// Tells which release of the package an emitter comes from. The older ones carry no number.
import type { EmitterState, Listener } from '../../../types/internal.js';
import { invalidValue } from '../../tools/errors.js';
import { noop } from '../../tools/values.js';
import { isOurMethod } from './brand.js';

/** The emitter's `prependListener` as its copy wrote it, beneath any overrides. */
function ownAdder(holder: EmitterState | null): EmitterState['prependListener'] | undefined {
  if (!holder) return undefined;
  const { prependListener } = holder;
  return isOurMethod(prependListener) ? prependListener : ownAdder(Object.getPrototypeOf(holder));
}

/** It shows in what a listener keeps of its options. What cannot be told is taken to be current. */
export function isOlderThan(emitter: EmitterState, release: 1.2 | 1.3): boolean {
  const probe = {} as EmitterState & { _events?: { probe: Listener } };
  (ownAdder(emitter) as Listener | undefined)?.call(probe, 'probe', noop, { guard: true });
  const options = probe._events?.probe._entry!.options;
  return !!options && (release === 1.2 ? !options.guard : 'priority' in options);
}

/** For what an emitter of 1.1 or before would take, and then ignore. */
export function refuseOlder(emitter: EmitterState, feature: string): void {
  if (isOlderThan(emitter, 1.2))
    throw invalidValue('emitter', `must be of emitpipe 1.2 or later, for ${feature}`);
}
