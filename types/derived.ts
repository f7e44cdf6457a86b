/* eslint-disable @typescript-eslint/no-explicit-any -- a member that may be missing can be used only as `any` */
// Users name our parameters' types with `Parameters<typeof record>[1]`, and then read, spread and
// extend them. A union allows none of that. So where a call takes one, `Parameters` shows an object type.

/** `Call` is a type parameter that nothing infers: `never` in a call, and `unknown` under `Parameters`. */
export type Derivable<Call, InCall, Derived> = unknown extends Call ? Derived : InCall;

/** One object type for a union. Each alternative fits it by having some of these members. */
export type Merged<Member extends string> = { [_ in Member | 'hasOwnProperty']?: any };

/** Takes a `Merged` back in a call. Any other object, `{}` too, has a function of this name. */
export interface IsMerged {
  hasOwnProperty?: undefined;
}
