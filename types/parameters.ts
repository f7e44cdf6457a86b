import type {
  AnyArgs,
  AnyListener,
  ArgsOf,
  DeclaredName,
  Keys,
  MapOf,
  NameOf,
  Typed,
} from './events.js';
import type { CheckedResult, WithCheckedResult } from './listeners.js';
import type { IsGeneric, WhileGeneric } from './while-generic.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- "no map" has to accept anything, as Node's types do */
// The parameters of Node's methods. A method can be called on a union of emitters only if it has one
// signature, whose type parameters do not mention the map. So all the checking is done here.

/** Anything, as the constraint of an event's name. */
export type AnyName = NonNullable<unknown> | null | undefined;

// These two are named because inside a condition's first branch, TypeScript rewrites what it checked.
export type IsLoose<Own> = unknown extends MapOf<Own> ? true : false;
export type IsName<Own, Extra, Name> = [Name] extends [NameOf<Own, Extra>] ? true : false;

/**
 * `unknown` in a call, and `any` while two generic signatures are compared. That lets ours pass
 * for Node's, and an override for ours.
 */
export type Unchecked<Name> = NoInfer<{ generic: any; [other: string]: unknown }[IsGeneric<Name>]>;

/** `Type`, out of sight until `Name` is known, so that inferring `Name` does not walk through it. */
export type Hidden<Name, Type> = (Name extends unknown ? Type : never) extends infer Shown
  ? Shown
  : never;

/**
 * `Name` if it is one of the names, and else the declared ones, for the error to list. With no map
 * and no `Name` it is `any`, which fits any mock.
 */
export type NameParameter<Own, Extra, Name> =
  IsLoose<Own> extends true
    ? unknown extends Name
      ? any
      : PropertyKey | (Name & PropertyKey)
    : (IsName<Own, Extra, Name> extends true
        ? Name | NoInfer<GenericName<Own, Extra, Name>>
        : Hidden<Name, DeclaredName<Own, Extra>> | NoInfer<GenericName<Own, Extra, Name>>) &
        Unchecked<Name>;

// What a caller's generic helper has: `keyof Map` and `Map[Name]`, or with a map of functions
// `Parameters<Map[Name]>`.
export type GenericName<Own, Extra, Name> = WhileGeneric<
  Name | Own | Extra,
  { generic: NameOf<Own, Extra> }
>;
export type GenericArgs<Own, Name> = WhileGeneric<
  Name | Own,
  { generic: DeclaredArgs<Own, Name> & Unchecked<Name | Own> }
>;
export type GenericListener<Own, Name> = WhileGeneric<
  Name | Own,
  {
    generic: (
      | ((...args: Declared<Own, Name> & readonly unknown[]) => void)
      | ((...args: DeclaredExactly<Own, Name> & readonly unknown[]) => void)
      | ((...args: DeclaredParameters<Own, Name>) => void)
      | (Declared<Own, Name> & AnyListener)
    ) &
      Unchecked<Name | Own>;
  }
>;

export type Declared<Own, Name> = Own[Name & Keys<Own>] | DeclaredExactly<Own, Name>;
// With an enum's keys, `Name & keyof Own` is not reduced to `Name`. Inferring the key is exact.
export type DeclaredExactly<Own, Name> = { name: Name } extends {
  name: infer Key extends keyof Own;
}
  ? Own[Key]
  : never;
export type DeclaredParameters<Own, Name> = Parameters<Declared<Own, Name> & AnyListener>;
export type DeclaredArgs<Own, Name> =
  | (Declared<Own, Name> & readonly unknown[])
  | DeclaredParameters<Own, Name>
  | (Own extends string | symbol ? AnyArgs : never);

export type ArgsParameter<Own, Extra, Name> =
  IsLoose<Own> extends true
    ? AnyArgs
    : (ArgsOf<Own, Extra, Name> & Unchecked<Name>) | NoInfer<GenericArgs<Own, Name>>;

/** A listener that is looked for, and not added. */
export type KnownListener<Own, Extra, Name> =
  IsLoose<Own> extends true
    ? (...args: any[]) => unknown
    : | (((...args: ArgsOf<Own, Extra, Name>) => unknown) & Unchecked<Name>)
      | NoInfer<GenericListener<Own, Name>>;

/** The maps, for `HasOn` to find. `Mark` is `unknown` only outside a call, so no message shows them. */
export type MapsOutsideCalls<Own, Extra, Mark> = unknown extends Mark ? Typed<Own, Extra> : unknown;

/** A listener whose return value the pipeline can use. */
export type PipelineListener<Own, Extra, Name, Result, Mark, Observe, Context> =
  IsLoose<Own> extends true
    ? (this: Context, ...args: any[]) => unknown
    : | (WithCheckedResult<
          ((
            this: Context,
            ...args: ArgsOf<Own, Extra, Name>
          ) => Result | NoInfer<ArgsOf<Own, Extra, Name>>) &
            MapsOutsideCalls<Own, Extra, Mark>,
          ArgsOf<Own, Extra, Name>,
          CheckedResult<ArgsOf<Own, Extra, Name>, Result, Mark, Observe>
        > &
          Unchecked<Name>)
      | NoInfer<GenericListener<Own, Name>>;
