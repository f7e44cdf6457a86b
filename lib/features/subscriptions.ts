import type { AnyEvents, EmitterLike, NameOf, NoEvents } from '../../types/events.js';
import type { Subscription } from '../../types/features.js';
import type { EmitterState, Hook, Listable, Listener, Name } from '../../types/internal.js';
import { describeStep, EVERY_EVENT } from '../core/dispatch/outcome.js';
import { hooksFor, listenersFor } from '../core/dispatch/start.js';
import { storedListeners, storedNames } from '../core/listeners/table.js';
import { Host } from '../platform/events/host.js';
import { assertOurs } from '../subscriptions/arguments.js';
import { eventsOf } from '../subscriptions/selection.js';
import { invalidType, invalidValue } from '../tools/errors.js';
import { isName } from '../tools/names.js';

type Filed = [entry: Listener, events: Name[]];

const describe: typeof describeStep = (step, ...where) => {
  const record = describeStep(step, ...where);
  const subscriber = step._entry?.options.subscriber;
  if (!subscriber) return record;
  const { awaited, kind = awaited ? 'wait' : record.kind, label = '', listener } = subscriber;
  if (listener) return { ...record, kind };
  const events = awaited ? eventsOf(awaited) : record.events;
  // The function of a wait, a link, a recorder or `tap.pass` is ours, and would only mislead.
  return { ...record, kind, events, label, proc: undefined };
};

function describeHook({ kind, before, after }: Hook): Subscription[] {
  const step = before ?? after;
  return step ? [describe(step, [EVERY_EVENT], kind === 'observer' ? 'all' : kind)] : [];
}

function stepsOf(emitter: EmitterState, name: Name): Subscription[] {
  const hooks = hooksFor(emitter._emitpipe, name).filter((hook) => hook.selects?.(name) !== false);
  const listeners = listenersFor(emitter, name).map((listener) => describe(listener, [name]));
  const monitors = name === 'error' ? stepsOf(emitter, Host.errorMonitor) : [];
  return [...monitors, ...hooks.flatMap(describeHook), ...listeners];
}

function listOf(kept: Listable | undefined): Filed[] {
  if (!kept) return [];
  if (kept.list) return kept.list();
  const reason = 'has patterns, links or addresses that an older emitpipe keeps and cannot list';
  throw invalidValue('emitter', reason);
}

/** What the entries of a subscription to several events have in common. */
function identityOf(filed: Filed): object {
  const { events, subscriber } = filed[0]._entry?.options ?? {};
  return events ?? (subscriber?.awaited ? subscriber : filed);
}

function everythingOn(emitter: EmitterState): Subscription[] {
  const { getHooks, getPatterns, getAddresses } = emitter._emitpipe ?? {};
  const inTable = storedNames(emitter).flatMap((name) =>
    storedListeners(emitter, name).map((listener): Filed => [listener, [name]]),
  );
  const filed = [...inTable, ...listOf(getPatterns?.()), ...listOf(getAddresses?.())];
  const distinct = new Map(filed.map((one) => [identityOf(one), one]));
  const listeners = [...distinct.values()].map(([entry, events]) => describe(entry, events));
  return [...(getHooks?.() ?? []).flatMap(describeHook), ...listeners];
}

/**
 * The steps that an emit of this name would take, in running order. With no name, all that is
 * subscribed.
 * @example
 * console.table(subscriptions(shop, 'order'));
 */
export function subscriptions<Own = AnyEvents, Extra = NoEvents>(
  emitter: EmitterLike<Own, Extra>,
  eventName?: NoInfer<NameOf<Own, Extra>>,
): Subscription[];
export function subscriptions(emitter: unknown, eventName?: unknown, collection?: unknown) {
  assertOurs(emitter);
  // `flatMap` passes an index, for which there would never be anything to show.
  if (eventName === undefined || Array.isArray(collection)) return everythingOn(emitter);
  if (!isName(eventName)) throw invalidType('eventName', 'of type string or symbol', eventName);
  return stepsOf(emitter, eventName);
}
