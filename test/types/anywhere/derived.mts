// Types that users derive from our functions, and the wrappers that they write with them.
import EventEmitter, { pattern, pipe, subscribe, type Tap, waitFor } from 'emitpipe';
import { attach, type Bus, getPipe } from 'emitpipe/bus';
import { redisStream } from 'emitpipe/redis';
import { record, type Recorder } from 'emitpipe/testing';
import { type ShopEvents, typeOf } from './expect.mjs';

const shop = new EventEmitter<ShopEvents>();

// Options can be read, spread and extended.
type RecordOptions = Parameters<typeof record>[1];
type PipeOptions = Parameters<typeof getPipe>[1];
type BusOptions = Parameters<Bus['pipe']>[1];
type PatternOptions = Parameters<typeof pattern>[1];
export interface Settings
  extends NonNullable<RecordOptions>, NonNullable<PipeOptions>, NonNullable<PatternOptions> {
  bus: BusOptions;
}
export function setUp(recording: RecordOptions, piping: PipeOptions, settings: Settings) {
  typeOf(recording?.snapshot).is<boolean | undefined>();
  typeOf(piping?.pipeline ?? settings.bus?.pipeline).is<boolean | undefined>();
  record(shop, { snapshot: true, ...recording });
  pattern('a.*', settings);
}
export const keys: Record<keyof NonNullable<RecordOptions>, true> = { snapshot: true };

export function watch(options: Parameters<typeof record<ShopEvents>>[1]) {
  return options?.snapshot;
}

export function expectNone(...[name, options]: Parameters<Recorder['none']>) {
  return record(new EventEmitter()).none(name, { ...options, within: options?.within ?? 10 });
}

export function ask(filter: Parameters<typeof waitFor>[2]): unknown {
  return typeof filter === 'function' ? filter(1, 2, 3, 4) : filter?.predicate?.(1, 2, 3, 4);
}

export const passed = (...names: Parameters<Tap<ShopEvents, object, { idle: [] }>['pass']>) =>
  names.map((name) => typeOf(name).is<'idle'>());

// So can sources and clients, and they can be handed back.
type Source = Parameters<typeof pipe>[0];
type Attached = Parameters<typeof attach>[1];
type Client = Parameters<typeof redisStream>[0];
export interface NamedSource extends Source {
  name: string;
}
export interface NamedAttached extends Attached {
  name: string;
}
export interface Pingable extends Client {
  ping(): void;
}
export function wire(source: NamedSource, attached: NamedAttached, client: Pingable) {
  source.on('a', () => {});
  attached.removeListener('a', () => {});
  client.duplicate();
  pipe(source, (tap) => tap.pass('a'));
  subscribe(source, 'a', () => {});
  attach({}, attached);
  redisStream(client, 'key');
}
export const piped = (...args: Parameters<typeof pipe>) => pipe(...args);
export function connect<Given extends Client>(client: Given) {
  redisStream(client, 'key');
}

export function leave(source: Parameters<typeof waitFor>[0]) {
  if (!('on' in source)) return source.removeEventListener('a', () => {});
  source.removeListener('a', () => {});
  return source satisfies { on: unknown };
}

// A call is as strict as ever.
// @ts-expect-error -- no client
redisStream({}, 'key');
// @ts-expect-error -- no client
redisStream('redis://127.0.0.1', 'key');
// @ts-expect-error -- no client
connect('redis://127.0.0.1');
// @ts-expect-error -- no source
pipe({}, () => {});
// @ts-expect-error -- no source
waitFor({}, 'a');
// @ts-expect-error -- no way to remove a listener
attach({}, { on() {} });
// @ts-expect-error -- no options
record(shop, true);
// @ts-expect-error -- no options
getPipe('news', 'log');

// Every kind of source, client and filter fits, in a call and in a wrapper.
const sentinel = { getSentinelNode() {} };
const target = { addEventListener() {}, removeEventListener() {} };
export const sources: (Source & Attached)[] = [shop, target, { on() {}, off() {} }];
export const clients: Client[] = [sentinel, { duplicate() {} }];
redisStream(sentinel, 'key');
attach({}, target);
pipe(target, () => {});
expectNone('a', (id) => id > 0);

// `map` may pass its index, and the result keeps its types.
typeOf([shop].map(record)[0]).is<Recorder<ShopEvents>>();
typeOf([shop].map(record<ShopEvents>)[0]).is<Recorder<ShopEvents>>();
typeOf((['a.*'] as const).map(pattern)[0].text).is<'a.*'>();

export const derived: ReturnType<typeof pipe>[] = [pipe(shop, () => {})];
