// A wait listens for 'error', so that event does not throw. If the wait then ends in another way, and
// nobody else has heard the error, it has to go somewhere.
import type { AnyEmitter, Emit, EmitterState } from '../../../types/internal.js';
import { firstRunOf, hearersOf } from '../../core/dispatch/cause.js';
import { availableHandler, callHandler } from '../../core/dispatch/failures.js';
import { labelOf } from '../../core/dispatch/settings.js';
import { listenersOf } from '../../core/listeners/add-entry.js';
import { followerOf } from '../../core/listeners/entry.js';
import { show } from '../../platform/inspect.js';
import { warn } from '../../platform/warn.js';

/** The errors that a wait has heard and not rejected with: for the args of each, how to let go of it. */
export type HeldErrors = Map<unknown[], () => void>;

interface Holder {
  readonly emitter: AnyEmitter;
  readonly ended: boolean;
  heldErrors: HeldErrors | undefined;
}

/** What the waits that hear one emit of `'error'` share. */
interface DropTally {
  drops: number;
  /** Only another package's emit has these, since it has no run to ask. */
  listenerCount: number;
  yetToHear: Set<unknown>;
}

/** By the run in which the error began, or else by the emitter, for its latest error. */
const dropTallies = new WeakMap<object, DropTally>();

function tallyFor(wait: Holder, first: Emit | undefined): DropTally {
  const key = first ?? wait.emitter;
  const known = dropTallies.get(key);
  if (known && (first || known.yetToHear.delete(wait))) return known;
  const listeners = first ? [] : listenersOf(wait.emitter, 'error');
  const others = listeners.map(followerOf).filter((other: unknown) => other !== wait);
  const tally = { drops: 0, listenerCount: listeners.length, yetToHear: new Set(others) };
  dropTallies.set(key, tally);
  return tally;
}

export function holdError(wait: Holder, args: unknown[], emit: Emit | undefined): void {
  const first = emit && firstRunOf(emit);
  const tally = tallyFor(wait, first);
  let isHeld = true;
  function drop(): void {
    if (!isHeld) return;
    isHeld = false;
    tally.drops++;
    const hearers = first ? hearersOf(first) : tally.listenerCount;
    if (tally.drops === hearers) reportUnheard(wait.emitter as EmitterState, args[0]);
  }
  if (wait.ended) return drop();
  wait.heldErrors ??= new Map();
  wait.heldErrors.set(args, drop);
}

export function dropErrors(wait: Holder): void {
  const { heldErrors } = wait;
  if (!heldErrors) return;
  wait.heldErrors = undefined;
  for (const drop of heldErrors.values()) drop();
}

function reportUnheard(emitter: EmitterState, error: unknown): void {
  const onError = availableHandler(emitter, emitter._emitpipe?.onError);
  try {
    if (onError) return callHandler(onError, emitter, 'error', error, undefined);
  } catch {
    // The emit is over, so there is nobody to throw to.
  }
  const message = `Only a wait heard an 'error' on ${labelOf(emitter)}, and did not reject with it: ${show(error)}`;
  warn(message, { name: 'Warning', code: 'EMITPIPE_UNHEARD_ERROR', cause: error });
}
