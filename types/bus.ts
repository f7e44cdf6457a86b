import type { ArgsOf, NameOf, Unsubscribe } from './events.js';
import type { UnionListener } from './listeners.js';
import type { ListenerSetting } from './options.js';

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

export type Declared<Own, Extra, Names> =
  NamesIn<Names> extends NameOf<Own, Extra>
    ? Names
    : NameOf<Own, Extra> | readonly NameOf<Own, Extra>[];

export type NameList = PropertyKey | readonly PropertyKey[];

/** `[name, ...args]` for each of the names: a union that narrows on the name. */
export type Heard<Own, Extra, Name> = Name extends unknown
  ? [eventName: Name, ...args: ArgsOf<Own, Extra, Name>]
  : never;

export type AddressListener<Own, Extra, Names> = NoInfer<
  UnionListener<Heard<Own, Extra, NamesIn<Names>>>
>;

/** An emitter's events, by address. */
export interface Addressed<Own, Extra> {
  /**
   * Hears the events whose address has all the keys of this one, with equal values. The listener
   * gets `(name, ...args)`; an array that it returns replaces `args`.
   */
  on<const Names extends NameList, Shape extends Address<Shape>>(
    eventNames: Names & NoInfer<Declared<Own, Extra, Names>>,
    address: Shape & object,
    listener: AddressListener<Own, Extra, Names>,
    options?: NoInfer<ListenerSetting<ArgsOf<Own, Extra, NamesIn<Names>>>>,
  ): Unsubscribe;
  /** Runs the subscriptions that match, by priority. Returns whether there were any. */
  emit<Name extends NameOf<Own, Extra>, Shape extends Address<Shape>>(
    eventName: Name,
    address: Shape & object,
    ...args: ArgsOf<Own, Extra, Name>
  ): boolean;
  /** Removes one subscription of `listener` at an equal address, for each name. */
  destroy<const Names extends NameList, Shape extends Address<Shape>>(
    eventNames: Names & NoInfer<Declared<Own, Extra, Names>>,
    address: Shape & object,
    listener: AddressListener<Own, Extra, Names>,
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
