/* eslint-disable @typescript-eslint/no-explicit-any -- each test runner types its matchers in its own way */
// What a test may expect of an event's args.
import type { Derivable } from './derived.js';
import type { AnyArgs } from './events.js';
import type { FewerParameters } from './listeners.js';

/** An asymmetric matcher of Jest or Vitest, or a matcher of sinon. */
export type AsymmetricMatcher =
  | { asymmetricMatch(value: any, ...more: AnyArgs): unknown }
  | { test(value: any): unknown; and(other: any): unknown };

export type MatcherOptions<Options> = Omit<Options, 'predicate'> & { predicate: AsymmetricMatcher };

/** A matcher in the place of a wait's predicate. `Parameters` does not show it. */
export type OrMatcher<Options, Call = never> = Derivable<
  Call,
  AsymmetricMatcher | MatcherOptions<Options>,
  never
>;

/** What can match a `Value`: the value, a part of it, or a matcher, at any depth. */
export type Expected<Value> = unknown extends Value
  ? unknown
  : AsymmetricMatcher | Value | ExpectedPart<Value>;

export type ExpectedPart<Value> = Value extends (...args: never) => unknown
  ? never
  : Value extends readonly unknown[]
    ? { readonly [Index in keyof Value]: Expected<Value[Index]> }
    : Value extends ReadonlyMap<infer Key, infer Item>
      ? ReadonlyMap<Key | AsymmetricMatcher, Item | AsymmetricMatcher> | SomeKeys<Value>
      : Value extends ReadonlySet<infer Item>
        ? ReadonlySet<Item | AsymmetricMatcher> | SomeKeys<Value>
        : Value extends object
          ? SomeKeys<Value>
          : never;

export type SomeKeys<Value> = object & { readonly [Key in keyof Value]?: Expected<Value[Key]> };

/** What can match the first few of `Args`. */
export type ExpectedArgs<Args> = Args extends readonly [infer First, ...infer Others]
  ? [] | [Expected<First>, ...ExpectedArgs<Others>]
  : Args extends readonly unknown[]
    ? [...{ [Index in keyof Args]: Expected<Args[Index]> }]
    : never;

/** A plain predicate. Its first branch is there to infer `Args` from the place where it is to stand. */
export type MatchingPredicate<Args> = [Args] extends [never]
  ? FewerParameters<any, any, any, Args>
  : (...args: AnyArgs) => boolean;
