import type { Delivery } from './bridge.js';
import type { CoreEmitter } from './core-emitter.js';
import type { Emitter } from './emitter.js';
import type { AnyArgs, ArgsOf, Heard, NameOf, Unsubscribe } from './events.js';
import type { EmitResult, WaitSetting, WaitOptions } from './features.js';
import type { OrMatcher } from './matching.js';
import type { UnionListener } from './listeners.js';
import type { EventEmitterOptions, GivenOptions, ListenerSetting } from './options.js';

/** A flat object of primitives. Addresses are compared by value, in any key order. */
export type Address<Shape = Record<string, unknown>> = {
  readonly [Key in keyof Shape]: string | number | bigint | boolean | symbol | null | undefined;
};

export type Words<Text> = Text extends `${infer First} ${infer Rest}`
  ? Words<First> | Words<Rest>
  : Text extends ''
    ? never
    : Text;

/** The names in an array, or in a space-separated string. */
export type NamesIn<Names> = Names extends readonly (infer Name)[] ? Name : Words<Names>;

export type DeclaredNames<Own, Extra, Names> =
  NamesIn<Names> extends NameOf<Own, Extra>
    ? Names
    : NameOf<Own, Extra> | readonly NameOf<Own, Extra>[];

export type NameList = PropertyKey | readonly PropertyKey[];

export type AddressListener<Own, Extra, Names> = NoInfer<
  UnionListener<Heard<Own, Extra, NamesIn<Names>>>
>;

/** What a listener with `details: true` gets ahead of the args. */
export interface EventDetails<Name = string | symbol, Source = Emitter> {
  event: Name;
  emitter: Source;
  /** The address as it was emitted, if the event has one. */
  address?: Address;
  /** For an event that came over a link. It is not enumerable. */
  delivery?: Delivery;
}

/** A listener's options, with the one that decorators and addresses add. */
export type DetailOptions<Args extends readonly unknown[] = AnyArgs> = GivenOptions<
  Args,
  boolean,
  unknown,
  unknown
> & {
  /**
   * `true` gives the listener `{ event, emitter, address }` ahead of the args, in place of any
   * name.
   * @default false
   */
  details?: boolean | undefined;
};

/** An event with an address crosses no link. */
export interface AddressedDetails<Name, Source> extends Required<EventDetails<Name, Source>> {
  delivery: never;
}

export type Detailed<Own, Extra, Name> = Name extends unknown
  ? [details: AddressedDetails<Name, CoreEmitter<Own, Extra>>, ...args: ArgsOf<Own, Extra, Name>]
  : never;

/** The way to listen at an address. */
export interface AddressAdder<Own, Extra> {
  <const Names extends NameList, Shape extends Address<Shape>>(
    eventNames: Names & NoInfer<DeclaredNames<Own, Extra, Names>>,
    address: Shape & object,
    listener: NoInfer<UnionListener<Detailed<Own, Extra, NamesIn<Names>>>>,
    options: NoInfer<DetailOptions<ArgsOf<Own, Extra, NamesIn<Names>>>> & { details: true },
  ): Unsubscribe;
  <const Names extends NameList, Shape extends Address<Shape>>(
    eventNames: Names & NoInfer<DeclaredNames<Own, Extra, Names>>,
    address: Shape & object,
    listener: AddressListener<Own, Extra, Names>,
    options?:
      | ListenerSetting<ArgsOf<Own, Extra, NamesIn<Names>>>
      | (DetailOptions<ArgsOf<Own, Extra, NamesIn<Names>>> & { details: false }),
  ): Unsubscribe;
}

/** An emitter's events, by address. */
export interface Addressed<Own, Extra> {
  /**
   * Hears the events whose address has all the keys of this one, with equal values. The listener
   * gets `(name, ...args)`; an array that it returns replaces `args`.
   * @example
   * store.on('order', { shop: 1 }, (name, id) => ship(id));
   */
  on: AddressAdder<Own, Extra>;
  /**
   * As `on`, for the first such event alone.
   * @example
   * store.once('order', { shop: 1 }, (name, id) => ship(id));
   */
  once: AddressAdder<Own, Extra>;
  /**
   * A promise of the args of the next matching event at this address.
   * @example
   * const [id] = await store.waitFor('order', { shop: 1 }, { timeout: 1000 });
   */
  waitFor<Name extends NameOf<Own, Extra>, Shape extends Address<Shape>, Call = never>(
    eventName: Name,
    address: Shape & object,
    options?: WaitSetting<ArgsOf<Own, Extra, Name>> | OrMatcher<WaitOptions, Call>,
  ): Promise<ArgsOf<Own, Extra, Name>>;
  /**
   * As `emit`, but awaits each listener before the next starts.
   * @example
   * const { stopped } = await store.emitAsync('order', { shop: 1 }, 7);
   */
  emitAsync<Name extends NameOf<Own, Extra>, Shape extends Address<Shape>>(
    eventName: Name,
    address: Shape & object,
    ...args: ArgsOf<Own, Extra, Name>
  ): Promise<EmitResult<ArgsOf<Own, Extra, Name>>>;
  /**
   * Runs the subscriptions that match, by priority. Returns whether there were any.
   * @example
   * store.emit('order', { shop: 1, till: 2 }, 7);
   */
  emit<Name extends NameOf<Own, Extra>, Shape extends Address<Shape>>(
    eventName: Name,
    address: Shape & object,
    ...args: ArgsOf<Own, Extra, Name>
  ): boolean;
  /**
   * Removes one subscription of `listener` at an equal address, for each name.
   * @example
   * store.destroy('order', { shop: 1 }, console.log);
   */
  destroy<const Names extends NameList, Shape extends Address<Shape>>(
    eventNames: Names & NoInfer<DeclaredNames<Own, Extra, Names>>,
    address: Shape & object,
    listener:
      | AddressListener<Own, Extra, Names>
      | NoInfer<UnionListener<Detailed<Own, Extra, NamesIn<Names>>>>,
  ): void;
}

export type Method = (...args: never[]) => unknown;

/** Works on a method both as a standard decorator and under `experimentalDecorators`. */
export interface MethodMark {
  (method: Method, context: { kind: 'method' }): void;
  <Value extends Method>(
    prototype: object,
    key: string | symbol,
    descriptor: { value?: Value },
  ): void;
}

/** Works on a class both as a standard decorator and under `experimentalDecorators`. */
export type ClassMark = <Class extends abstract new (...args: never[]) => object>(
  marked: Class,
  context?: { kind: 'class' },
) => Class;

/** What can be set on a named pipe. */
export type PipeOptions = Pick<EventEmitterOptions, 'onError' | 'pipeline' | 'captureRejections'>;
