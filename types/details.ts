// What a listener of `subscribe` gets with `details: true`.
import type { EventDetails } from './bus.js';
import type { Heard } from './events.js';
import type { UnionListener } from './listeners.js';
import type { ItemsOf, Selected } from './patterns.js';

/** Turns each `[name, ...args]` into `[{ event, emitter }, ...args]`. */
export type WithDetails<Named, Source> = Named extends readonly [infer Name, ...infer Args]
  ? [details: Omit<EventDetails<Name, Source>, 'address'>, ...args: Args]
  : never;

export type DetailedListener<Own, Extra, Items, Source, Result, Context> = UnionListener<
  WithDetails<Heard<Own, Extra, Selected<Own, Extra, ItemsOf<Items>>>, Source>,
  Result,
  Context
>;

/** As `IfPattern`, for the overload with details. Options of the type `any` do not choose it. */
export type IfDetails<Flag> = [Flag, true] extends [true, Flag]
  ? 0 extends 1 & Flag
    ? [never]
    : []
  : [never];
