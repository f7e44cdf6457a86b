import EventEmitter from 'emitpipe';
import { addressed, ANY, attach, Bus, getPipe, onEvent, pipeAware } from 'emitpipe/bus';
import { from, pipeline, stage } from 'emitpipe/pipeline';
import { type ShopEvents, typeOf } from './expect.mjs';

declare module 'emitpipe/bus' {
  interface Pipes {
    news: { story: [title: string] };
  }
}

getPipe('news').on('story', (title) => typeOf(title).is<string>());
typeOf(await new Bus().run(() => new Bus().pipe('news').waitFor('story'))).is<[title: string]>();
// @ts-expect-error -- a misspelt pipe
getPipe('nwes');
// @ts-expect-error -- a wrong argument
getPipe('news').emit('story', 1);

@pipeAware('news')
class Reader {
  @onEvent(['story', 'brief'], 10)
  read(_title: string) {}

  @onEvent(ANY)
  watch(_name: string) {}
}
attach(new Reader(), getPipe('news'));

const shop = new EventEmitter<ShopEvents>();
const at = addressed(shop);
interface Place {
  app: number;
  id?: string;
}
declare const place: Place;
at.on(
  'order',
  place,
  (_, id) => typeOf(id).is<number>(),
  (id) => id > 0,
);
at.on(
  'order state',
  { app: 1 },
  (name, first) => name === 'state' && typeOf(first).is<'open' | 'shut'>(),
);
at.on(['order', 'idle'], {}, (name) => typeOf(name).is<'order' | 'idle'>());
at.emit('order', { app: 1 }, 1, '');
at.destroy('order state', place, () => {});
addressed(new EventEmitter()).on('any thing', {}, (name, value) => [name, value.anything]);
// @ts-expect-error -- a misspelt name
at.on('order stat', {}, () => {});
// @ts-expect-error -- a nested value
at.emit('idle', { app: {} });
// @ts-expect-error -- a wrong argument
at.emit('order', {}, '1', '');

const parse = pipeline<{ body: string }, { size: number }>(
  (event, state) => (state.size = event.body.length),
);
const nested = pipeline<{ body: string }, { size: number }>(parse, (_, state) => state.size > 0);
typeOf(await nested.runAsync({ body: '' })).is<{ size: number }>();
new EventEmitter<{ response: [{ body: string }, number] }>().on('response', nested);
pipeline((event, state) => (state.anything = event.anything));
// @ts-expect-error -- a wrong event
shop.on('order', nested);

const setName = stage((name: string) => name);
stage(() => 'Hello, ')
  .to((prefix) => setName.to((name) => (prefix + name).length))
  .to(async (length) => (typeOf(length).is<number>(), [length]))
  .to((lengths) => (typeOf(lengths).is<number[]>(), true))
  .catch(() => 'failed')
  .to((outcome) => typeOf(outcome).is<string | boolean>());
from(shop, 'order').to((id, note) => typeOf({ id, note }).is<{ id: number; note: string }>());
// @ts-expect-error -- a wrong argument
setName(1);
