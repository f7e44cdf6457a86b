/* eslint-disable @typescript-eslint/no-explicit-any -- each test runner types its matchers in its own way */
// What a test may expect of an event's args.
import type { Derivable } from './derived.js';
import type { AnyArgs } from './events.js';
import type { FewerParameters } from './listeners.js';

/** An asymmetric matcher of Jest or Vitest, or a matcher of sinon. */
export type AsymmetricMatcher =
  | { asymmetricMatch(value: any, ...more: AnyArgs): unknown }
  | { test(value: any): unknown; and(other: any): unknown };

/** Infers `Mark` from a matcher, and from nothing else. */
export type MarkedMatcher<Mark> = AsymmetricMatcher & ({ asymmetricMatch: Mark } | { test: Mark });

/**
 * A matcher in the place of a wait's predicate. It is there only in a call that gives one, so
 * `Parameters` and the compiler's messages do not show it.
 */
export type OrMatcher<Options, Mark> = Derivable<
  Mark,
  [Mark] extends [never]
    ? never
    : Omit<Options, 'predicate'> &
        ((MarkedMatcher<Mark> & { predicate?: undefined }) | { predicate: MarkedMatcher<Mark> }),
  never
>;

/** What can match a `Value`: the value, a part of it, or a matcher, at any depth. */
export type Expected<Value> = unknown extends Value
  ? unknown
  : AsymmetricMatcher | Value | ExpectedPart<Value>;

export type ExpectedPart<Value> = Value extends Date | RegExp | ((...args: never) => unknown)
  ? never
  : Value extends readonly unknown[]
    ? { readonly [Index in keyof Value]: Expected<Value[Index]> }
    : Value extends ReadonlyMap<infer Key, infer Item>
      ? ReadonlyMap<Key | AsymmetricMatcher, Item | AsymmetricMatcher> | SomeKeys<Value>
      : Value extends ReadonlySet<infer Item>
        ? ReadonlySet<Item | AsymmetricMatcher> | SomeKeys<Value>
        : Value extends Error
          ? // An error often has keys, such as `code`, that its type lacks.
            SomeKeys<Value> & { readonly [key: string]: unknown }
          : Value extends object
            ? SomeKeys<Value>
            : never;

/** A function has a `name`, but is no such object. */
export type SomeKeys<Value> = { readonly [Key in keyof Value]?: Expected<Value[Key]> } & {
  readonly [Symbol.hasInstance]?: never;
};

/** What can match the first few of `Args`. */
export type ExpectedArgs<Args> = Args extends readonly [infer First, ...infer Others]
  ? [] | [Expected<First>, ...ExpectedArgs<Others>]
  : Args extends readonly unknown[]
    ? [...{ [Index in keyof Args]: Expected<Args[Index]> }]
    : never;

/** A plain predicate. Its first branch is there to infer `Args` from the place where it is to stand. */
export type MatchingPredicate<Args> = [Args] extends [never]
  ? FewerParameters<any, any, any, Args> | { predicate?: FewerParameters<any, any, any, Args> }
  : (...args: AnyArgs) => boolean;
