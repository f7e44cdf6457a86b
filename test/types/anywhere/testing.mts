// What a test may expect is typed by the map.
import EventEmitter, { allowIf, iterate, pattern, subscribe, waitFor, waitForAny } from 'emitpipe';
import { addressed } from 'emitpipe/bus';
import { matching, record, type Recorder } from 'emitpipe/testing';
import { closed, type Payment, type ShopEvents, typeOf } from './expect.mjs';

interface Cart {
  id: number;
  lines: { sku: string; count: number }[];
  made: Date;
  tags: Set<string>;
  parent?: Cart;
}
type Events = ShopEvents & { 'cart.made': [cart: Cart]; 'cart.lost': [cart: Cart, why: string] };

const shop = new EventEmitter<Events>();
const seen = record(shop);
declare const ofJest: { asymmetricMatch(other: unknown): boolean; toString(): string };
declare const ofSinon: { test(value: unknown): boolean; and(other: never): unknown };

// `matching` takes its types from where it stands, and leaves the result's alone.
typeOf(await seen.next('order', matching(7))).is<[id: number, note: string]>();
typeOf(await waitFor(shop, 'paid', matching({ kind: 'card' }))).is<
  [payment: Payment, total: number]
>();
typeOf(await shop.waitFor('cart.made', matching({ parent: { id: 1 } }))).is<[cart: Cart]>();
shop.waitFor('cart.made', { timeout: 1, predicate: matching({ lines: [{ sku: ofJest }] }) });
seen.next('cart.made', matching({ made: new Date(), tags: new Set(['a']) }));
seen.next('order', matching(ofSinon, ofJest));
seen.next('log', matching(1, 'text', 'tag', ofJest));
seen.next('idle', matching());
seen.none('state', matching('open'));
seen.none('state', { within: 1, predicate: matching('shut') });
seen.none(pattern('cart.*'), matching({ id: 1 }));
waitForAny(shop, ['order', 'log'], matching(1));
iterate(shop, 'order', matching(1));
shop.on('order', (id) => void typeOf(id).is<number>(), matching(1));
shop.once('order', () => {}, { predicate: matching(1, 'a') });
subscribe(shop, 'order', () => {}, matching(1));
allowIf(shop, 'order', matching(1));
new EventEmitter().waitFor('any', matching({ any: 'thing' }, 2));
export const isSeven = matching({ id: 7 });
seen.next('cart.made', isSeven);

// @ts-expect-error -- a value of the wrong type
seen.next('order', matching('7'));
// @ts-expect-error -- undefined does not skip an arg
seen.next('order', matching(undefined, 'note'));
// @ts-expect-error -- one arg too many
seen.next('order', matching(7, 'note', 1));
// @ts-expect-error -- a function is compared, not called
seen.next('order', matching(Number.isInteger));
// @ts-expect-error -- nor is one called for an object
seen.none('cart.made', matching(Number.isInteger));
// @ts-expect-error -- an array is no cart
seen.none('cart.made', matching([{ id: 1 }]));
// @ts-expect-error -- a class is no error
seen.none(closed, matching(TypeError));
seen.next(closed, matching({ code: 'EPIPE' }));
// @ts-expect-error -- a misspelt key
waitFor(shop, 'cart.made', matching({ id: 1, line: [] }));
// @ts-expect-error -- a wrong type, deep inside
shop.waitFor('cart.made', { predicate: matching({ lines: [{ count: '1' }] }) });
// @ts-expect-error -- text is no date
seen.next('cart.made', matching({ made: '2020' }));
// @ts-expect-error -- a wrong type among the options of none
seen.none('state', { predicate: matching(1) });
// @ts-expect-error -- not one of the literals
seen.none('state', matching('closed'));
// @ts-expect-error -- a wrong type for a pattern's events
seen.none(pattern('cart.*'), matching({ id: '1' }));
// @ts-expect-error -- a wrong type for any of them
waitForAny(shop, ['order', 'log'], matching('1'));
// @ts-expect-error -- a wrong type for an iteration
iterate(shop, 'order', matching('1'));
// @ts-expect-error -- a wrong type for a listener
shop.on('order', () => {}, matching('1'));
// @ts-expect-error -- a wrong type among a listener's options
shop.once('order', () => {}, { predicate: matching('1') });
// @ts-expect-error -- a wrong type for a subscription
subscribe(shop, 'order', () => {}, matching('1'));

// A matcher stands where a wait takes a predicate.
typeOf(await seen.next('order', ofJest)).is<[id: number, note: string]>();
seen.none('order', ofSinon);
seen.none(['order', 'log'], { within: 1, predicate: ofSinon });
shop.waitFor('order', { predicate: ofJest, timeout: 1 });
waitFor(shop, 'order', ofSinon);
waitForAny(shop, ['order'], ofJest);
waitForAny(shop, pattern('cart.*'), ofJest);
iterate(shop, 'order', { predicate: ofJest, limit: 1 });
addressed(shop).waitFor('order', {}, ofJest);
// @ts-expect-error -- an expected value is no set of options
seen.next('cart.made', { id: 99 });

seen.exactly([]);
seen.exactly([
  ['order', 7],
  ['paid', { kind: 'cash' }, ofJest],
  ['idle'],
  [closed, { message: 'late' }],
]);
seen.exactly([['error', { code: 'X' }]]);
const history = [
  ['order', 7],
  ['state', 'open'],
  ['cart.made', { lines: [{ count: 1 }] }],
] as const;
seen.exactly(history);
record(new EventEmitter()).exactly([['any', 1, { thing: 2 }]]);
// @ts-expect-error -- a misspelt name
seen.exactly([['ordre', 7]]);
// @ts-expect-error -- a value of the wrong type
seen.exactly([['order', '7']]);
// @ts-expect-error -- another event's args
seen.exactly([['state', 7]]);
// @ts-expect-error -- a misspelt key
seen.exactly([['cart.made', { id: 1, mad: new Date() }]]);
// @ts-expect-error -- each event is an array
seen.exactly(['order', 7]);

seen.none(['order', 'idle', pattern('cart.*')]);
seen.none(['order', 'log'], (first) => typeOf(first).is<number>());
seen.none(pattern('cart.*'), { predicate: (cart) => typeOf(cart).is<Cart>() });
// @ts-expect-error -- a misspelt name
seen.none(['order', 'idel']);
// @ts-expect-error -- it matches nothing
seen.none(pattern('kart.*'));

typeOf(seen.clear()).is<void>();
for (const { event, result } of seen.events)
  if (event === 'order' && result) typeOf(result.args).is<[id: number, note: string]>();
declare function structuredClone<Value>(value: Value, options?: { transfer: object[] }): Value;
record(shop, { snapshot: structuredClone });
// @ts-expect-error -- neither a boolean nor a function
record(shop, { snapshot: 'deep' });

export const loose: Recorder = seen;
export function expectNo<Name extends keyof Events>(name: Name) {
  return [seen.none(name), seen.none(name, { within: 1 }), seen.next(name, { timeout: 1 })];
}

// Wrappers that are typed by our functions.
export const wrapped: Recorder<Events> = {
  ...seen,
  none: (name, options) => seen.none(name, options),
};
export const hasty: typeof waitFor = (emitter, name, options) =>
  waitFor(
    emitter,
    name,
    typeof options === 'function' ? options : { timeout: options?.timeout ?? 100, ...options },
  );
type OptionsOf<Wait extends (...args: never) => unknown> = Exclude<
  Parameters<Wait>[1],
  ((...args: never) => unknown) | undefined
>;
export interface Patient
  extends OptionsOf<typeof seen.next<'order'>>, OptionsOf<typeof seen.none<'order'>> {
  predicate?: undefined;
}
typeOf(null! as Parameters<typeof seen.none<'order'>>[0]).is<'order'>();
seen.next(null! as Parameters<typeof seen.none>[0]);
