import EventEmitter, { once, subscribe, waitFor } from 'emitpipe';
import Core from 'emitpipe/core';
import { record } from 'emitpipe/testing';
import { EventEmitter as NodeEmitter, on as nodeOn, once as nodeOnce } from 'node:events';
import { createServer, Socket } from 'node:net';
import type { ShopEvents } from '../anywhere/expect.mjs';

class Shop extends EventEmitter<ShopEvents> {}
const shop = new Shop();

export const asNodes: NodeJS.EventEmitter[] = [shop, new Core<ShopEvents>(), new EventEmitter()];
export const viaNamed: NodeJS.EventEmitter = new EventEmitter.EventEmitter();
export const asNodeClass: NodeEmitter = shop;
await nodeOnce(shop, 'order');
nodeOn(shop, 'order');

const { signal } = new AbortController();
shop.on('order', () => {}, { signal });
await waitFor(createServer(), 'listening', { signal });
await once(new EventTarget(), 'ping', { signal });

{
  using _stop = subscribe(createServer(), 'connection', () => {});
  using _seen = record(createServer());
  using _view = shop.pipe(() => {});
  using _abort = EventEmitter.addAbortListener(signal, () => {});
}

export const asTyped: NodeEmitter<{ a: [id: number] }>[] = [
  new EventEmitter<{ a: [id: number] }>(),
  new Core<{ a: [id: number] }>(),
];
export const iterator: NodeJS.AsyncIterator<unknown[]> = EventEmitter.on(shop, 'order');

export function describe(target: Socket | string) {
  if (target instanceof Core) return target.remoteAddress;
  return target.trim();
}
export const address = (target: Socket | string) =>
  target instanceof EventEmitter ? target.remoteAddress : target.trim();
class Db extends Core {
  db = 1;
}
const parts: NodeJS.EventEmitter[] = [new Db(), new Socket()];
for (const part of parts) part.on('error', (error: Error) => error);
