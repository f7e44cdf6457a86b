// A view that can only listen keeps its map, in every function that takes it.
import EventEmitter, {
  emitParallel,
  entries,
  intercept,
  iterate,
  on,
  once,
  pattern,
  pipe,
  subscribe,
  waitFor,
  waitForAny,
} from 'emitpipe';
import { bridge, type Transport } from 'emitpipe/bridge';
import { addressed } from 'emitpipe/bus';
import { from } from 'emitpipe/pipeline';
import { record } from 'emitpipe/testing';
import { type ShopEvents, typeOf } from './expect.mjs';

type Order = ShopEvents['order'];
declare const view: Pick<EventEmitter<ShopEvents>, 'on' | 'once' | 'off' | 'removeListener'>;
declare const transport: Transport;

typeOf(await waitFor(view, 'order')).is<Order>();
typeOf(await once(view, 'order')).is<Order>();
typeOf((await waitForAny(view, ['order'])).args).is<Order>();
for await (const args of on(view, 'order')) typeOf(args).is<Order>();
for await (const { args } of iterate(view, 'order')) typeOf(args).is<Order>();
subscribe(view, 'order', (id) => typeOf(id).is<number>());
subscribe(view, pattern('order.**'), (name) => typeOf(name).is<'order'>());
pipe(view, (tap) => tap.on('order', (id) => typeOf(id).is<number>()));
from(view, 'order').to((id) => typeOf(id).is<number>());
intercept(view, { before: (name, id) => name === 'order' && typeOf(id).is<number>() });
// @ts-expect-error -- a misspelt name
waitFor(view, 'ordre');
// @ts-expect-error -- a misspelt name
entries(view, 'ordre');
// @ts-expect-error -- a misspelt name
emitParallel(view, 'ordre');
// @ts-expect-error -- a misspelt name
addressed(view).waitFor('ordre', {});
// @ts-expect-error -- a misspelt name
bridge(view, transport, { send: 'ordre' });

// So do smaller views, views of a subclass, and those of the other kinds of map.
class Shop extends EventEmitter<{ opened: [] }, { sale: [total: number] }> {}
declare const small: Pick<Shop, 'on' | 'off'>;
declare const emitting: Pick<Shop, 'on' | 'emit'>;
declare const names: Pick<EventEmitter<'idle' | 'busy'>, 'on' | 'off'>;
declare const functions: Pick<EventEmitter<{ say(text: string): void }>, 'on' | 'off'>;
declare const loose: Pick<EventEmitter, 'on' | 'off'>;
typeOf(await waitFor(small, 'sale')).is<[total: number]>();
typeOf(await record(emitting).next('sale')).is<[total: number]>();
typeOf((await waitForAny(names, ['idle'])).event).is<'idle'>();
typeOf((await waitFor(functions, 'say'))[0]).is<string>();
(await waitFor(loose, 'anything'))[0].anything();
// @ts-expect-error -- a misspelt name
waitFor(names, 'idel');
