// The parts of a constructor that only make sense beside Node's own.
import { EventEmitter as NodeEmitter } from 'node:events';
import type { EmitterState, Listener, Members, NodeLink } from '../../types/internal.js';
import type { EventEmitterOptions } from '../../types/options.js';
import { Host, kCapture } from '../platform/events/host.js';
import { assertType } from '../tools/errors.js';
import { applyEmitterOptions, assertEmitterOptions } from './init.js';
import { nodeMembers } from './methods.js';

type NodeResource = InstanceType<typeof NodeEmitter.EventEmitterAsyncResource>;

const resourceMembers = {
  /** The fast paths take no run, which would see to the emitter's async context. */
  emit(this: NodeResource, name: unknown, ...args: unknown[]) {
    return this.asyncResource.runInAsyncScope(nodeMembers.emit as Listener, this, name, ...args);
  },
};

function defineAsyncResource(extras: PropertyDescriptorMap) {
  class EventEmitterAsyncResource extends NodeEmitter.EventEmitterAsyncResource {
    constructor(given: string | EventEmitterOptions | undefined = undefined) {
      const options = typeof given === 'string' ? { name: given } : (given ?? {});
      // Only a subclass has a class name to fall back on.
      if (new.target === EventEmitterAsyncResource)
        assertType(options.name, 'string', 'options.name');
      assertEmitterOptions(options);
      super(options);
      const emitter = this as unknown as EmitterState;
      emitter[kCapture] = options.captureRejections || Host.captureRejections;
      applyEmitterOptions(emitter, options);
    }
  }

  const { prototype } = EventEmitterAsyncResource;
  Object.defineProperties(Object.assign(prototype, nodeMembers, resourceMembers), extras);
  return EventEmitterAsyncResource;
}

export function linkToNode(constructor: object, extras: PropertyDescriptorMap): void {
  const isInstance = Function.prototype[Symbol.hasInstance];
  Object.defineProperties(constructor, {
    EventEmitterAsyncResource: { value: defineAsyncResource(extras), writable: true },
    usingDomains: {
      get: () => Reflect.get(NodeEmitter, 'usingDomains'),
      set: (value: boolean) => Reflect.set(NodeEmitter, 'usingDomains', value),
    },
    // `socket instanceof EventEmitter` must stay true after the import has changed.
    [Symbol.hasInstance]: {
      value(this: object, value: unknown) {
        return isInstance.call(this === constructor ? NodeEmitter : this, value);
      },
    },
  } satisfies Members<NodeLink> & Record<symbol, unknown>);
}
