// Turns a subscriber into the entries that an emit calls.
import type {
  AnyEmitter,
  Emit,
  Entry,
  EntryMaker,
  Listener,
  Name,
  Selection,
  SubscribedEvents,
  Subscriber,
} from '../../types/internal.js';
import { createEntry, toEntry, unwrap } from '../core/listeners/entry.js';
import type { Group } from '../tools/group.js';
import { ANY } from '../tools/names.js';
import { eventsOf, isEmpty } from './selection.js';

export function entryMaker(
  source: AnyEmitter,
  selection: Selection,
  subscriber: Subscriber,
  group: Group,
): EntryMaker {
  const events = subscriber.awaited || isEmpty(selection) ? undefined : eventsOf(selection);
  if (subscriber.hear) return (name) => hearingEntry(name, subscriber, events);
  const { once, guard, firstArg = selection.patterns[0] && ((name: Name) => name) } = subscriber;
  const own = (guard && subscriber.listener!._verdict) || subscriber.listener!;
  const listener = once ? firstOnly(own, group) : own;
  const options = { ...subscriber, once: false, events };
  return (name, address) => {
    const called = firstArg ? withFirstArg(listener, firstArg(name, address), events!) : listener;
    return createEntry(source, name, called, options);
  };
}

/** A run calls its `hear`. All else calls it as a function, which for `ANY` is told the name. */
function hearingEntry(name: Name, subscriber: Subscriber, events: Name[] | undefined): Listener {
  const entry: Listener = (...args) =>
    subscriber.hear!(name === ANY ? (args.shift() as Name) : name, args, entry._entry!.wrappedEmit);
  const uncounted = subscriber.isUncounted?.(name);
  toEntry(entry, subscriber, { subscriber, name, events, uncounted });
  entry._entry!.hear = hear;
  if (subscriber.listener) entry.listener = unwrap(subscriber.listener);
  return entry;
}

function hear(this: Entry, emit: Emit): unknown {
  const { subscriber, name } = this.options;
  return subscriber!.hear!(name === ANY ? emit.name : name!, [...emit.args], emit);
}

function firstOnly(listener: Listener, group: Group): Listener {
  const first: Listener = function (...args) {
    if (group.ended) return undefined;
    group.end();
    return Reflect.apply(listener, this, args);
  };
  first.listener = unwrap(listener);
  return first;
}

const { call } = Function.prototype;

function withFirstArg(listener: Listener, first: unknown, events: SubscribedEvents): Listener {
  const bound: Listener = function (...args) {
    return call.call(listener, this, events.adaptFirstArg?.(first) ?? first, ...args);
  };
  bound.listener = unwrap(listener);
  return bound;
}
