/* eslint-disable @typescript-eslint/no-explicit-any -- the choice below turns on `any` */
// A condition that waits for a type parameter takes only what fits both its branches. An index goes
// by the condition's constraint, which leaves out a branch that is `any`: so it can take one side.

/** `Generic` while `Case` waits for a type parameter, and then `Other` if `Case` is `any`. */
export type Choose<Case extends 'generic', Generic, Other> = ({ generic: Generic } & Record<
  string,
  Other
>)[Case];

export type IsGeneric<Subject> = [Subject] extends [never] ? 'generic' : any;

/** `Holder['generic']` while `Subject` is a type parameter, and then `never`. A holder is worked out late. */
export type WhileGeneric<Subject, Holder extends { generic: unknown }> = (Holder & {
  [other: string]: never;
})[IsGeneric<Subject>];
