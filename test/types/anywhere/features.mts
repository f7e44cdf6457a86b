import EventEmitter, {
  entries,
  type EmitResult,
  intercept,
  iterate,
  on,
  once,
  pipe,
  subscribe,
  track,
  type Unsubscribe,
  waitFor,
  waitForAny,
} from 'emitpipe';
import { getPipe } from 'emitpipe/bus';
import Core from 'emitpipe/core';
import { record } from 'emitpipe/testing';
import { EventEmitter as Emitter3 } from 'eventemitter3';
import { closed, type Payment, type ShopEvents, typeOf } from './expect.mjs';

type Order = ShopEvents['order'];
type Card = Extract<Payment, { kind: 'card' }>;
const isCard = (payment: Payment): payment is Card => payment.kind === 'card';

class Shop extends EventEmitter<ShopEvents> {
  async inside() {
    typeOf(await once(this, 'order')).is<Order>();
    typeOf(await waitFor(this, 'order')).is<Order>();
  }
}
class Kiosk extends Shop {}
const kiosk = new Kiosk();

// Payloads are inferred through a subclass of a subclass.
typeOf(await once(kiosk, 'order')).is<Order>();
typeOf(await EventEmitter.once(new (class extends Core<ShopEvents> {})(), closed)).is<
  [reason: Error]
>();
typeOf(await waitFor(kiosk, 'order', (id) => id > 1)).is<Order>();
typeOf(
  await kiosk.waitFor('order', { timeout: 1, predicate: async (_, note) => note.length }),
).is<Order>();
for await (const order of on(kiosk, 'order')) typeOf(order).is<Order>();
typeOf(subscribe(kiosk, 'order', (id, note) => [id + 1, note])).is<Unsubscribe>();
subscribe(kiosk, 'state', () => ['shut']);
subscribe(kiosk, 'paid', (_, total) => [{ kind: 'cash' }, total]);
subscribe(kiosk, ['order', 'log'], (first) => typeOf(first).is<number>());
typeOf(entries(kiosk, 'order')[0].priority).is<number>();
typeOf(kiosk.emitResult('order', 1, '')).is<EmitResult<Order>>();
typeOf((await kiosk.emitAsync('order', 1, '')).args).is<Order>();
// @ts-expect-error -- a misspelt name
once(kiosk, 'ordre');
// @ts-expect-error -- a misspelt name
waitFor(kiosk, 'ordre');
// @ts-expect-error -- a misspelt name
subscribe(kiosk, ['order', 'ordre'], () => {});
// @ts-expect-error -- a wrong array
subscribe(kiosk, 'order', (id, note) => [note, id]);

// Other emitters have no map.
subscribe(new Emitter3(), 'a', (_text: string) => {});
(await waitFor(new Emitter3(), 'a', (value) => value.anything))[0].anything();
record(new Emitter3()).next('a');

// A type guard narrows the result.
typeOf(await kiosk.waitFor('paid', isCard)).is<[Card, number]>();
typeOf((await waitFor(kiosk, 'paid', { predicate: isCard, timeout: 1 }))[0]).is<Card>();
typeOf(
  (await record(kiosk).next('paid', (payment): payment is Card => isCard(payment)))[0],
).is<Card>();

// Unions narrow on the event's name.
kiosk.all((...event) => event[0] === 'order' && typeOf(event[2]).is<string>());
kiosk.all((name, first) => name === 'paid' && typeOf(first).is<Payment>());
kiosk.all((name, ...args) => [name, args.length]);
kiosk.all((name) => name.toString());
kiosk.all(() => {});
// @ts-expect-error -- it must take every name
kiosk.all((_name: 'order') => {});
waitForAny(kiosk, ['order', 'log'], (first) => first > 1);
new EventEmitter().all((name, ...args) => [name.toString(), args[0].anything]);
intercept(kiosk, {
  before: (name, first) => name !== 'order' || typeOf(first).is<number>(),
  after: (name, result) => name === 'order' && typeOf(result.args).is<Order>(),
});
intercept(kiosk, { before: (name) => name !== 'idle', after: (name) => name });
const first = await waitForAny(kiosk, ['order', 'state']);
typeOf(first.event).is<'order' | 'state'>();
if (first.event === 'order') typeOf(first.args).is<Order>();

const seen = record(kiosk);
for (const { event, args } of seen.events) if (event === 'order') typeOf(args).is<Order>();
typeOf(await seen.next('order')).is<Order>();
// @ts-expect-error -- a misspelt name
seen.none('ordre', { within: 1 });

// A derived emitter.
type Till = { order: [id: number, note: string]; state: [number]; sale: [total: number] };
const till = kiosk.pipe<Till>((tap) => {
  tap.on('paid', (_, total) => tap.emit('sale', total));
  tap.pass('order');
  // @ts-expect-error -- its args do not fit
  tap.pass('state');
  // @ts-expect-error -- not a derived event
  tap.pass('idle');
  // @ts-expect-error -- a wrong argument
  tap.emit('sale', '1');
});
typeOf(await till.waitFor('sale')).is<[total: number]>();
typeOf(await waitFor(till, 'sale')).is<[total: number]>();
typeOf(await record(till).next('sale')).is<[total: number]>();
typeOf(till.on('sale', () => {}).pipe((tap) => tap.pass('sale')).name).is<string>();
till.close();
// @ts-expect-error -- it cannot emit
till.emit('sale', 1);
pipe<Till>(new Emitter3(), (tap) => tap.pass('sale')).on('sale', (total) =>
  typeOf(total).is<number>(),
);
pipe(kiosk, (tap) => tap.on('order', (id) => typeOf(id).is<number>()));

// Functions whose last parameter is their options can be passed to `map`.
(['news'] as const).map(getPipe)[0].removeAllListeners();
[kiosk].map(record)[0].stop();

kiosk.on('order', async (id) => id > 0, { guard: true });
subscribe(kiosk, ['order', 'log'], () => {}, { once: true });
iterate(kiosk, 'order', { timeout: 1 });
record(kiosk).none('order', { timeout: 1, predicate: (id) => typeOf(id).is<number>() });
typeOf(track(kiosk).pending).is<number>();
typeOf(track(new Core()).settled({ timeout: 1 })).is<Promise<void>>();
declare const onAndOff: Record<'on' | 'off', (name: string, listener: () => void) => void>;
waitFor(onAndOff, 'a');

// A wait's result is narrowed only by a guard, and a subclass may have a `waitFor` of its own.
// @ts-expect-error -- no guard
export const unguarded: Promise<[Card, number]> = kiosk.waitFor('paid');
export class Patient extends EventEmitter {
  override waitFor(name: string, timeout?: unknown): Promise<never> {
    return super.waitFor(name, { timeout: Number(timeout) }) as Promise<never>;
  }
}
