// Whether a received event is done: somebody heard it and nothing failed, here or down the pipes.
import type { Emit, Hook, Listener } from '../../types/internal.js';
import type { Run } from '../core/dispatch/run.js';
import { hasName } from '../subscriptions/arguments.js';
import { bridgeError } from './errors.js';
import type { LinkSettings } from './options.js';
import type { Reception } from './reception.js';

const NO_LISTENER =
  'receive lists it, and it has no listener. Add listeners before you make the link';

/** `tap.pass` hears nothing itself. */
function isHearer({ _entry: entry }: Listener): boolean {
  const subscriber = entry?.options.subscriber;
  return subscriber?.kind !== 'tap' || !!subscriber.listener;
}

/** `all` and a recorder do. An interceptor or a check only has a say in whether others will. */
function isHearingHook({ kind }: Hook): boolean {
  return kind !== 'interceptor';
}

function isDealtWith(emit: Emit): boolean {
  const { stoppedBy, listeners, hooks } = emit as Run;
  return !!stoppedBy || listeners.some(isHearer) || hooks.some(isHearingHook);
}

/** What keeps a group from counting an event as done, once its run has resolved. */
export function failuresOf(reception: Reception, { received, report }: LinkSettings): unknown[] {
  const { message, emit, passedTo = [] } = reception;
  const emits = [emit!, ...passedTo];
  const errors = emits.flatMap((one) => one.errors);
  if (errors.length || emits.some(isDealtWith)) return errors;
  // A pattern lets in more than a program means to hear.
  if (!hasName(received.names, message.event)) return [];
  const error = bridgeError('UNHEARD', NO_LISTENER, message);
  report(error);
  return [error];
}
