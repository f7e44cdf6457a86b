type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<T>()` compiles only when the value's type is exactly `T`. */
export declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Equal<Actual, Expected> extends true ? [] : [actual: Actual]): void;
};

export declare const closed: unique symbol;

export type Payment = { kind: 'card'; digits: string } | { kind: 'cash' };

export interface ShopEvents {
  order: [id: number, note: string];
  paid: [payment: Payment, total: number];
  state: [state: 'open' | 'shut'];
  log: [level: number, text?: string, ...tags: string[]];
  idle: [];
  [closed]: [reason: Error];
}
