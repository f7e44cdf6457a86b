// With NODE_DEBUG=emitpipe, reports each step whose return value stops or rewrites an event,
// or fails to because it came in a promise.
import { debuglog, types } from 'node:util';
import type { Caller, Emit, Hook, Listener, Name, Selection } from '../../../types/internal.js';
import { callerOf } from '../../platform/caller.js';
import { show } from '../../platform/inspect.js';
import { ADDERS, ANY } from '../../tools/names.js';
import { isGuard, labelOfStep, unwrap } from '../listeners/entry.js';
import { observePromise } from './observe-promise.js';
import { effectOf } from './results.js';
import { labelOf } from './settings.js';

const log = process.env.NODE_DEBUG ? debuglog('emitpipe') : undefined;

/** A run, at one of its listeners or interceptors. */
interface TracedRun extends Emit {
  pipeline: boolean;
  hooks: readonly Hook[];
  position: number;
}

export const debugging: boolean = !!log?.enabled;

/** Where each listener was added: by listener, then by emitter, then by event. */
const origins = new WeakMap<Listener, WeakMap<object, Record<Name, string | undefined>>>();
const reported = new Set<string>();

/** `adder` is the function that the user called, where that is no method of the emitter. */
export function noteOrigin(emitter: object, name: Name, listener: Listener, adder?: Caller): void {
  if (!debugging) return;
  if (!origins.has(listener)) origins.set(listener, new WeakMap());
  const byEmitter = origins.get(listener)!;
  if (!byEmitter.has(emitter)) byEmitter.set(emitter, Object.create(null));
  // The emitter's own methods are the outermost overrides and wrappers.
  const adders = adder ? [adder] : ADDERS.map((method) => Reflect.get(emitter, method as string));
  byEmitter.get(emitter)![name] = callerOf(adders);
}

export function noteOrigins(
  emitter: object,
  { names, patterns }: Selection,
  listener: Listener,
  adder: Caller,
): void {
  for (const name of patterns.length ? [ANY] : names) noteOrigin(emitter, name, listener, adder);
}

/** What a result does or would do, in words. */
function describeEffect(result: unknown, which: string): string | undefined {
  const effect = effectOf(result);
  if (effect === undefined) return undefined;
  return effect ? `an array, ${which} replaced the args of` : `false, ${which} stopped`;
}

export function traceResult(run: TracedRun, result: unknown): void {
  // A guard means what it returns, and so does an interceptor, unless that is a promise.
  if (!debugging || isGuard(run.step)) return;
  if (!run.listener && !types.isPromise(result)) return;
  const step = run.step!;
  const role = run.listener ? 'listener' : 'interceptor';
  const later = run.listeners.length - Math.max(run.position + 1 - run.hooks.length, 0);
  const tell = (effect: string) => report(run, step, role, effect, later);
  const unawaited = 'a promise of false, which nobody awaited, so it did not stop';
  try {
    const effect = describeEffect(
      result,
      run.pipeline ? 'which' : 'which with the pipeline on would have',
    );
    if (effect) tell(effect);
    // A library's promise cannot be watched without a change to where its rejection goes.
    else if (!run.awaited && types.isPromise(result))
      observePromise(run, result, (value) => value === false && tell(unawaited));
  } catch {
    // An audit must not throw where the emit would not.
  }
}

function report(
  { emitter, name }: Emit,
  step: Listener,
  role: string,
  effect: string,
  later: number,
): void {
  const own = unwrap(step);
  const label = labelOfStep(step) || '(anonymous)';
  const byName = origins.get(own)?.get(emitter);
  const origin = byName?.[name] ?? byName?.[ANY];
  // One line may add several listeners, but an event's name may be new each time.
  const place = `${effect} ${label} ${origin ?? ''} ${Function.prototype.toString.call(own)}`;
  if (reported.has(place)) return;
  reported.add(place);
  log!(
    '%s %s: %s %s returned %s %s; added %s',
    labelOf(emitter),
    show(name),
    role,
    label,
    effect,
    later ? `${later} later listener(s)` : 'any later listener (it is the last)',
    origin ?? 'at an unknown place',
  );
}
