import EventEmitter, {
  errorMonitor,
  EventEmitter as Named,
  type EventMap,
  EventPipe,
} from 'emitpipe';
import Core from 'emitpipe/core';
import { closed, type ShopEvents, typeOf } from './expect.mjs';

const shop = new EventEmitter<ShopEvents>();

// An interface with a symbol key, and optional and rest elements.
shop.on('order', (id, note) => typeOf([id, note] as const).is<readonly [number, string]>());
shop.once(closed, (reason) => typeOf(reason).is<Error>());
shop.prependListener('log', (_, text, ...tags) =>
  typeOf({ text, tags }).is<{ text: string | undefined; tags: string[] }>(),
);
shop.emit('log', 1);
shop.emit('log', 1, 'text', 'a', 'b');
// @ts-expect-error -- a misspelt name
shop.emit('ordre', 1, '');
// @ts-expect-error -- a misspelt name
shop.on('ordre', () => {});
// @ts-expect-error -- a wrong argument
shop.emit('order', '1', '');
// @ts-expect-error -- a missing argument
shop.emit(closed);
// @ts-expect-error -- a wrong parameter
shop.on('order', (_id: string) => {});
// @ts-expect-error -- not a map
new EventEmitter<{ order: number }>();

// The meta events and 'error' need no declaring.
shop.on('newListener', (name) => typeOf(name).is<string | symbol>());
shop.on('removeListener', () => {}).on('error', (_error: Error) => {});
shop.on(errorMonitor, () => {}).on(EventEmitter.errorMonitor, () => {});
new Core<{ error: [RangeError] }>().on(errorMonitor, (error) => typeOf(error).is<RangeError>());

// With no map, anything goes.
const loose = new Named()
  .on('a', (a, b) => [b, a])
  .on(Symbol(), (_text: string) => {})
  .on(1, () => false);
loose.emit('anything', 1, 2);
export const widened: EventEmitter[] = [
  shop,
  loose,
  new EventPipe<ShopEvents>(),
  new Named<{ a: [] }, { b: [] }>(),
];
export const asCore: Core<ShopEvents> = shop;
export const throughDefault: EventEmitter.EventEmitter<ShopEvents> = shop;
// @ts-expect-error -- another map
export const mismatched: EventEmitter<{ order: [string] }> = shop;
// @ts-expect-error -- the core has no extras
new Core().waitFor('a');

// Options.
shop
  .on('order', () => {}, 10)
  .once(
    'order',
    () => {},
    (id) => id > 1,
  );
shop.on('order', () => {}, {
  priority: 1,
  predicate: (_, note) => typeOf(note).is<string>(),
  context: {},
});
// @ts-expect-error -- a wrongly typed option
shop.on('order', () => {}, { priority: 'high' });
new EventEmitter({ name: 'shop', pipeline: false, onError: (error: Error, name) => [error, name] });

// What a listener may return.
const ids: number[] = [];
declare const opaque: () => unknown;
shop.on('order', (id) => ids.push(id));
shop.on('order', async (id) => [id]);
shop.on('order', opaque).on('order', () => JSON.parse(''));
shop.on('order', (id, note) => [id + 1, note]);
shop.on('order', (id, note) => [id, note] as const);
shop.on('order', (id, note) => (id ? [id, note] : id === 0 ? false : undefined));
shop.on('paid', (_, total) => [{ kind: 'cash' }, total]);
shop
  .on('state', () => ['shut'])
  .on('log', (level) => [level])
  .on('idle', () => []);
shop.on('order', () => ids.splice(0), { observe: true });
// @ts-expect-error -- swapped
shop.on('order', (id, note) => [note, id]);
// @ts-expect-error -- an incidental array
shop.once('order', () => ids.splice(0));
// @ts-expect-error -- too short, on one branch
shop.prependOnceListener('order', (id) => id > 0 && [id]);
// @ts-expect-error -- not an observer
shop.addListener('order', () => ids.splice(0), { priority: 1 });

// A generic base class emits its own events, and subclasses add theirs.
class Service<Extra extends EventMap<Extra>> extends EventEmitter<
  { started: [port: number]; mode: ['on' | 'off'] },
  Extra
> {
  start() {
    this.on('mode', () => ['on']);
    this.on('started', (port) => [port + 1]).on('newListener', () => {});
    // @ts-expect-error -- still checked
    this.emit('started', '80');
    return this.emit('started', 80);
  }
}
class Mailer extends Service<{ sent: [to: string] }> {
  send() {
    // @ts-expect-error -- still checked
    this.emit('sent', 1);
    return this.emit('sent', 'ada') && this.emit('started', 25);
  }
}
typeOf(new Mailer().on('sent', () => {})).is<Mailer>();

// Subclasses may use the names that the class leaves free.
export class PrivatelyNamed extends EventEmitter {
  private name = '';
  label = () => this.name;
}
export class Command extends Named<ShopEvents> {
  name(): string {
    return '';
  }
}
export class Stream extends Core {
  all = 1;
  pipe(destination: Stream) {
    return destination;
  }
}
