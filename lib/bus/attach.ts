import type { AnyEvents, NoEvents, SourceParameter, Unsubscribe } from '../../types/events.js';
import type { Arrival, EmitterState, Listener, Place, Subscriber } from '../../types/internal.js';
import { noteOrigins } from '../core/dispatch/debug.js';
import { arrivalOf, withDelivery } from '../core/dispatch/details.js';
import { refuseGuard } from '../core/listeners/options.js';
import { assertOurs } from '../subscriptions/arguments.js';
import { everyEvent } from '../subscriptions/hooks.js';
import { listen } from '../subscriptions/listen.js';
import { collect, toUnsubscribe } from '../subscriptions/unsubscribe.js';
import { asEmitter } from '../tools/as-emitter.js';
import { assertType, invalidType } from '../tools/errors.js';
import { Group, undoAll } from '../tools/group.js';
import { ANY } from '../tools/names.js';
import { type Mark, marksOf } from './marks.js';

/** One `attach`. Its subscriptions are made anew when the subscriber gets more marks. */
interface Attachment {
  unsubscribe: Unsubscribe;
}

const attachments = new WeakMap<object, Map<EmitterState, Attachment>>();

function attachmentsOf(subscriber: object): Map<EmitterState, Attachment> {
  if (Object(subscriber) !== subscriber)
    throw invalidType('subscriber', 'of type object', subscriber);
  if (!attachments.has(subscriber)) attachments.set(subscriber, new Map());
  return attachments.get(subscriber)!;
}

function subscribeMark(subscriber: object, emitter: EmitterState, mark: Mark, group: Group) {
  const { read, name, events, options } = mark;
  const method = read(subscriber);
  assertType(method, 'function', 'method');
  const context = options.context === undefined ? subscriber : options.context;
  const firstArg = options.details ? (event: unknown) => ({ event, emitter }) : undefined;
  noteOrigins(emitter, events, method, attach);
  if (name !== ANY)
    return listen(emitter, events, { ...options, context, listener: method, firstArg }, group);

  assertOurs(emitter);
  refuseGuard(options);
  const listening = { ...options, context, listener: method };
  if (firstArg) return listenToAllWithDetails(emitter, listening, group);
  return listen(emitter, everyEvent('observer'), listening, group);
}

/** A hook is told the name, which it turns into details. It learns of a delivery from its run. */
function listenToAllWithDetails(emitter: EmitterState, subscriber: Subscriber, group: Group) {
  const all = everyEvent('observer');
  let arrival: Arrival | undefined;

  const listener: Listener = function (event, ...args) {
    const details = arrival ? withDelivery({ event, emitter }, arrival) : { event, emitter };
    arrival = undefined;
    return Reflect.apply(subscriber.listener!, this, [details, ...args]);
  };

  function hearingRuns(entry: Listener): Listener {
    entry._entry!.transparent = undefined;
    entry._entry!.hear = (emit) => {
      arrival = arrivalOf(emit);
      try {
        return Reflect.apply(entry, emit.emitter, [emit.name, ...emit.args]);
      } finally {
        arrival = undefined;
      }
    };
    return entry;
  }

  const place: Place = (source, selection, entryFor, end) =>
    all.place!(source, selection, (name) => hearingRuns(entryFor(name)), end);
  return listen(emitter, { ...all, place }, { ...subscriber, listener }, group);
}

function subscribeMarks(subscriber: object, emitter: EmitterState): Unsubscribe {
  // The marks of one decorator share their options, and under `once` they end together.
  const groups = new Map<object, Group>();
  return collect((all) => {
    for (const mark of marksOf(subscriber)) {
      const group = groups.get(mark.options) ?? new Group();
      groups.set(mark.options, group);
      all.keep(() => subscribeMark(subscriber, emitter, mark, group));
    }
  });
}

/**
 * Subscribes the methods of `subscriber` that `@onEvent` has marked, inherited ones too. A second
 * call for the same emitter replaces the first.
 * @example
 * const stop = attach(reader, shop);
 */
export function attach<Call = never>(
  subscriber: object,
  emitter: SourceParameter<AnyEvents, NoEvents, Call>,
): Unsubscribe {
  asEmitter(emitter);
  const target = emitter as EmitterState;
  const attached = attachmentsOf(subscriber);
  attached.get(target)?.unsubscribe();
  const attachment = { unsubscribe: subscribeMarks(subscriber, target) };
  attached.set(target, attachment);
  return toUnsubscribe(() => {
    if (attached.get(target) === attachment) attached.delete(target);
    attachment.unsubscribe();
  });
}

/**
 * Takes a subscriber off every emitter that `@pipeAware` or `attach` put it on.
 * @example
 * detach(reader);
 */
export function detach(subscriber: object): void {
  const attached = attachmentsOf(subscriber);
  const undos = [...attached.values()].map(({ unsubscribe }) => unsubscribe);
  attached.clear();
  undoAll(undos);
}

/** Brings a subscriber's subscriptions up to date with its marks. */
export function reattach(subscriber: object): void {
  for (const [emitter, attachment] of attachments.get(subscriber) ?? []) {
    attachment.unsubscribe();
    attachment.unsubscribe = subscribeMarks(subscriber, emitter);
  }
}
