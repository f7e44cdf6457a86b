import type { AnyArgs } from './events.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- "no map" has to accept anything, as Node's types do */
// What a listener takes, and what it may return.

/** A function of an event's arguments, whose return value changes no args. */
export type Observer<Args extends readonly unknown[]> = (...args: Args) => unknown;

/** A function of several events' arguments. It narrows on them, and may declare only the first few. */
export type UnionListener<Args extends readonly unknown[], Result = unknown, Context = any> =
  | ((this: Context, ...args: Args) => Result)
  | FewerParameters<[Args[0], Args[1], Args[2], Args[3], ...AnyArgs], Result, Context, Args>;

// TypeScript wants a parameter for every element of a union of tuples, and this accepts fewer.
// Having a generic twin keeps its signature from being used to type the parameters.
// `_All` is there for `matching` to infer.
export interface FewerParameters<Args extends readonly unknown[], Result, Context, _All = Args> {
  (this: Context, ...args: Args): Result;
  <_Twin>(this: Context, ...args: Args): Result;
}

/** As a context, this keeps the tuples and literals of a returned value from being widened. */
export type Exact = '' | 0 | 0n | boolean | [] | Exact[] | { [key: string]: Exact };

/** Anything at all, inferred exactly. */
export type Returned = Exact | NonNullable<unknown> | null | undefined | void;

/** Infers `Mark` only from a function that can return an array, and so not from a bare `T`. */
export type ArrayProbe<Mark> = (...args: any) => { readonly [Symbol.unscopables]: Mark };

/** `unknown`, or `never` if the listener can return an array that does not fit `Args`, and is heeded. */
export type CheckedResult<Args, Result, Mark, Observe> = [Mark] extends [never]
  ? unknown
  : [Observe] extends [true]
    ? unknown
    : unknown extends Result
      ? unknown
      : [Extract<Result, readonly unknown[]>] extends [Readonly<Args>]
        ? unknown
        : [Result] extends [never]
          ? ArrayProbe<Mark>
          : never;

/** `Listener` if its result passes, and else only the reason, which is then all that the error shows. */
export type WithCheckedResult<Listener, Args, Verdict> =
  | (Listener & Verdict)
  | NoInfer<
      [Verdict] extends [never]
        ? { 'A returned array replaces the arguments of the next listener, so it must match': Args }
        : never
    >;
