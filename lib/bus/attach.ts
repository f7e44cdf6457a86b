import type { EmitterLike, Unsubscribe } from '../../types/events.js';
import type { Emitter } from '../../types/internal.js';
import { createEntry } from '../core/entry.js';
import { observeAll } from '../features/all.js';
import { assertEmitter, assertOurs } from '../features/arguments.js';
import { undoAll } from '../features/group.js';
import { listenWith } from '../features/subscribe.js';
import { collectEach, toUnsubscribe } from '../features/unsubscribe.js';
import { assertType, invalidType } from '../platform/errors.js';
import { ANY, type Mark, marksOf } from './marks.js';

/** Each subscriber's emitters, with the way to leave each. */
const attachments = new WeakMap<object, Map<Emitter, Unsubscribe>>();

function attachmentsOf(subscriber: object): Map<Emitter, Unsubscribe> {
  if (Object(subscriber) !== subscriber)
    throw invalidType('subscriber', 'of type object', subscriber);
  if (!attachments.has(subscriber)) attachments.set(subscriber, new Map());
  return attachments.get(subscriber)!;
}

function subscribeMark(subscriber: object, emitter: Emitter, { read, name, options }: Mark) {
  const method = read(subscriber);
  assertType(method, 'function', 'method');
  const bound = { context: subscriber, ...options };
  if (name !== ANY) return listenWith(emitter, name, method, bound);
  assertOurs(emitter);
  return observeAll(emitter, createEntry(emitter, name, method, bound), options);
}

function subscribeMarks(subscriber: object, emitter: Emitter): void {
  const attached = attachmentsOf(subscriber);
  attached.get(emitter)?.();
  const leave = collectEach(marksOf(subscriber), (mark) =>
    subscribeMark(subscriber, emitter, mark),
  );
  attached.set(emitter, leave);
}

function unsubscribeMarks(subscriber: object, emitter: Emitter): void {
  const attached = attachmentsOf(subscriber);
  const leave = attached.get(emitter);
  attached.delete(emitter);
  leave?.();
}

/** Subscribes the `@onEvent` methods of `subscriber`, inherited ones too, once per emitter. */
export function attach(subscriber: object, emitter: EmitterLike): Unsubscribe {
  assertEmitter(emitter);
  subscribeMarks(subscriber, emitter as Emitter);
  return toUnsubscribe(() => unsubscribeMarks(subscriber, emitter as Emitter));
}

/** Takes a subscriber off every emitter that `@pipeAware` or `attach` put it on. */
export function detach(subscriber: object): void {
  const emitters = [...attachmentsOf(subscriber).keys()];
  undoAll(emitters.map((emitter) => () => unsubscribeMarks(subscriber, emitter)));
}

/** Brings a subscriber's subscriptions up to date with its marks. */
export function reattach(subscriber: object): void {
  for (const emitter of attachments.get(subscriber)?.keys() ?? [])
    subscribeMarks(subscriber, emitter);
}
