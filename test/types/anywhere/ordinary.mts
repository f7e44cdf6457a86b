// Ordinary code that other emitters' types take.
import EventEmitter, {
  type EventMap,
  type EventTypes,
  once,
  pipe,
  subscribe,
  waitFor,
  waitForAny,
} from 'emitpipe';
import { addressed } from 'emitpipe/bus';
import Core from 'emitpipe/core';
import { record } from 'emitpipe/testing';
import { type ShopEvents, typeOf } from './expect.mjs';

// A union of emitters.
class Db extends EventEmitter<{ row: [id: number]; close: [code: number] }> {}
class Queue extends Core<{ job: [name: string]; close: [code: number] }> {}
class Plain extends EventEmitter {
  plain = true;
}
class Other extends Core {
  other = true;
}
const log = (error: Error) => error.message;
for (const part of [new Db(), new Queue()]) {
  part.on('error', log).once('close', (code) => typeOf(code).is<number>());
  part.off('error', log).emit('close', 1);
  part.removeAllListeners('close').listenerCount('close');
  part.eventNames();
  // @ts-expect-error -- only one of them has it
  part.on('row', () => {});
  // @ts-expect-error -- a wrong argument
  part.emit('close', '1');
}
for (const part of [new Plain(), new Other()]) part.on('error', log).emit('anything');
declare const mixed: Db | Other;
mixed.on('error', log).on('row', (id) => id);

// Generic results.
export function hear<Result>(emitter: EventEmitter, core: Core, listener: () => Result) {
  emitter.on('a', listener);
  core.once('a', listener);
  subscribe(emitter, 'a', listener);
}
export class Box<Item, Text extends string> extends EventEmitter<{ item: [Item]; text: [Text] }> {
  fill(item: Item) {
    this.on('item', (given) => given)
      .on('item', (given) => [given])
      .on('text', (text) => text);
    // @ts-expect-error -- a wrong array
    this.on('item', () => [1]);
    return this.emit('item', item);
  }
}

// A map that is still generic.
export function watch<Map extends EventMap<Map>>(emitter: EventEmitter<Map>, name: keyof Map) {
  emitter
    .on(name, () => {})
    .on('error', () => {})
    .removeAllListeners(name);
  return waitFor(emitter, name);
}
export class Relay<Map extends EventMap<Map>> extends Core<Map> {
  send<Name extends keyof Map>(name: Name, ...args: Map[Name]) {
    return this.emit(name, ...args);
  }
  listen<Name extends keyof Map>(name: Name, listener: (...args: Map[Name]) => void) {
    return this.on(name, listener).off(name, listener);
  }
}
export class Wrapper<Events extends EventTypes<Events>> extends Core<Events> {}

// Statics.
export class WithInit extends EventEmitter {
  static override init(port: number) {
    return new WithInit().emit('port', port);
  }
  static override once(emitter: WithInit, name: 'ready'): Promise<[port: number]> {
    return Promise.resolve([emitter.listenerCount(name)]);
  }
  static override defaultMaxListeners = 20 as const;
}
export class CoreWithInit extends Core {
  static override init = 'done';
}
declare const instance: InstanceType<typeof EventEmitter>;
declare const coreInstance: InstanceType<typeof Core>;
instance.on('a', (value) => value.anything);
coreInstance.on('a', (text: string) => text);

// A mock's parameters, as Jest's types take them.
type Mock<Method extends (...args: never) => unknown> = (...args: Parameters<Method>) => boolean;
export const mock: Mock<EventEmitter['emit']> = (_name: string | symbol) => true;
export const key = (name: PropertyKey) => new Core().emit(name) && new Core().emit(1);
// @ts-expect-error -- no name
new Core().emit({});

// instanceof keeps narrowing to a subclass, and to ours where nothing else is known.
export function narrow(value: unknown, part: Db | Queue | string) {
  if (value instanceof EventEmitter) value.waitFor('a');
  if (value instanceof Db) typeOf(value).is<Db>();
  if (part instanceof Db) typeOf(part).is<Db>();
  else typeOf(part).is<Queue | string>();
}

// A map of functions.
type Chat = { say: (text: string, loud?: boolean) => void; leave(): void };
const chat = new EventEmitter<Chat>();
chat.on('say', (text) => [text.trim()]).emit('say', 'hello');
typeOf((await chat.waitFor('say'))[0]).is<string>();
typeOf((await once(chat, 'say'))[0]).is<string>();
typeOf((await record(chat).next('say'))[0]).is<string>();
chat.all((name, text) => name === 'say' && typeOf(text).is<string>());
addressed(chat).on('say', {}, (_, text) => typeOf(text).is<string>());
const till = chat.pipe<Pick<Chat, 'say'>>((tap) => tap.pass('say'));
till.on('say', (text) => typeOf(text).is<string>());
new Core<{ say(text: string): void; count: [number] }>()
  .on('count', (count) => typeOf(count).is<number>())
  .emit('say', '');
// @ts-expect-error -- a wrong argument
chat.emit('say', 1);
// @ts-expect-error -- a misspelt name
chat.on('sya', () => {});
// @ts-expect-error -- a wrong array
chat.on('say', () => [1]);

// A union of names.
const machine = new EventEmitter<'idle' | 'busy'>();
machine.on('idle', (since: number) => since).emit('busy', 1, 2);
typeOf((await waitForAny(machine, ['idle', 'busy'])).event).is<'idle' | 'busy'>();
typeOf(record(machine).events[0].event).is<'idle' | 'busy'>();
typeOf(machine.eventNames()).is<('idle' | 'busy')[]>();
pipe<'idle', 'idle' | 'busy'>(machine, (tap) => tap.pass('idle')).on('idle', () => {});
new Core<string>().on('anything', (value) => value.anything);
// @ts-expect-error -- a misspelt name
machine.emit('idel');
// @ts-expect-error -- a property of strings is no name
machine.on('length', () => {});

// Generic helpers.
const hub = new EventEmitter<ShopEvents>();
export function send<Name extends keyof ShopEvents>(name: Name, ...args: ShopEvents[Name]) {
  hub.emitAsync(name, ...args);
  return hub.emit(name, ...args);
}
export function listen<Name extends keyof ShopEvents>(
  name: Name,
  listener: (...args: ShopEvents[Name]) => void,
) {
  hub.on(name, listener).once(name, listener).off(name, listener);
  return hub.waitFor(name);
}
export function say<Name extends keyof Chat>(name: Name, ...args: Parameters<Chat[Name]>) {
  chat.emit(name, ...args);
}
export function hearChat<Name extends keyof Chat>(name: Name, listener: Chat[Name]) {
  chat.on(name, listener).off(name, listener);
}
export function listenOrFail<Name extends keyof ShopEvents | 'error'>(
  name: Name,
  either: 'order' | 'log',
  text: string,
) {
  hub.on(name, () => {}).on(either, (...args) => typeOf(args[0]).is<number>());
  // @ts-expect-error -- any string is no name
  hub.on(text, () => {});
  // @ts-expect-error -- an undeclared symbol
  hub.emit(Symbol.iterator);
}
export function sendWrongly<Name extends keyof ShopEvents>(name: Name) {
  // @ts-expect-error -- not the args of every name
  hub.emit(name, 1, '');
}

// Overrides, with a map.
export class Logged extends EventEmitter<ShopEvents> {
  override on<Name extends keyof ShopEvents>(
    name: Name,
    listener: (...args: ShopEvents[Name]) => void,
  ): this {
    return super.on(name, listener);
  }
  override emit<Name extends keyof ShopEvents>(name: Name, ...args: ShopEvents[Name]) {
    return super.emit(name, ...args);
  }
  override once(name: 'order', listener: (id: number, note: string) => void): this {
    return super.once(name, listener);
  }
  override eventNames(): (keyof ShopEvents)[] {
    return super.eventNames();
  }
}

// More events fit where fewer are asked for.
export const fewer: EventEmitter<Pick<ShopEvents, 'order'>> = hub;
export const fewerOfCore: Core<{ row: [id: number] }> = new Db();
export const fewerFunctions: EventEmitter<Pick<Chat, 'say'>> = chat;
export const fewerNames: EventEmitter<'idle'> = machine;
// @ts-expect-error -- fewer do not fit where more are asked for
export const more: EventEmitter<ShopEvents> = fewer;

// The context is the listener's `this`.
const panel = { title: 'Orders' };
hub.on(
  'order',
  function (id) {
    typeOf([this.title, id] as const).is<readonly [string, number]>();
  },
  { context: panel, predicate: (id) => id > 0 },
);
new Core().once(
  'a',
  function () {
    typeOf(this).is<typeof panel>();
  },
  { context: panel },
);
subscribe(
  hub,
  'idle',
  function () {
    typeOf(this).is<typeof panel>();
  },
  { context: panel },
);

// A function in a returned array is typed by the args.
new Core<{ map: [(id: number) => number] }>().on('map', (inner) => [(id) => inner(id) + 1]);

// A subclass's own instanceof.
export class Duck extends Core {
  static override [Symbol.hasInstance](value: unknown): value is Duck {
    return 'quack' in Object(value);
  }
}

// A map that is a Record is no union of names.
typeOf(await waitFor(new Core<Record<'a' | 'b', [id: number]>>(), 'a')).is<[id: number]>();
