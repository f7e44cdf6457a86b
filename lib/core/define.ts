import type { EmitterState, HostStatics, Members, Name, NodeLink } from '../../types/internal.js';
import type { CoreConstructor } from '../../types/statics.js';
import { Host } from '../platform/events/host.js';
import { init } from './init.js';
import { kOurs } from './listeners/brand.js';
import { nodeMembers } from './methods.js';
import { linkToNode } from './node-link.js';

function listenerCount(emitter: { listenerCount?(name: Name): number }, name: string): number {
  return emitter.listenerCount?.(name) ?? Host.getEventListeners(emitter as never, name).length;
}

/** Makes an entry point's constructor. `extras` are its methods beyond Node's. */
export function defineEmitter(parent: object, extras: object = {}): unknown {
  // A function and not a class, since ES5 subclasses run it with `.call(this)`.
  function EventEmitter(this: EmitterState, options: unknown) {
    // Others may replace `init`, as in Node.
    (EventEmitter as unknown as { init: typeof init }).init.call(this, options as never);
  }

  // The extras stand one step up and are not enumerable, so mixins such as Express's miss them.
  const hidden: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(extras);
  for (const name in hidden) hidden[name].enumerable = false;
  hidden[kOurs] = { value: true };
  const prototype = Object.create(Object.create(parent, hidden), {
    constructor: { value: EventEmitter, writable: true, configurable: true },
  });

  // Copying the host's accessors shares its defaults.
  const own = { EventEmitter, EventPipe: EventEmitter, init, listenerCount } satisfies Members<
    CoreConstructor,
    keyof HostStatics | keyof NodeLink
  >;
  Object.defineProperties(EventEmitter, {
    ...Object.getOwnPropertyDescriptors(Host),
    ...Object.getOwnPropertyDescriptors(own),
    // Messages show this name, which a bundler may change.
    name: { value: 'EventEmitter' },
    prototype: { value: Object.assign(prototype, nodeMembers) },
  });
  linkToNode(EventEmitter, hidden);
  return EventEmitter;
}
