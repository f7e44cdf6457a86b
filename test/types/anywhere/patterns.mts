import EventEmitter, {
  emitParallel,
  iterate,
  type Pattern,
  pattern,
  subscribe,
  waitFor,
  waitForAny,
} from 'emitpipe';
import { addressed, type EventDetails, getPipe, onEvent } from 'emitpipe/bus';
import { record } from 'emitpipe/testing';
import { typeOf } from './expect.mjs';

interface Events {
  'user.add': [id: number];
  'user.name.set': [name: string];
  'cart/add': [sku: string];
  idle: [];
}
const hub = new EventEmitter<Events>();

subscribe(hub, pattern('user.*'), (name, id) =>
  typeOf([name, id] as const).is<readonly ['user.add', number]>(),
);
subscribe(
  hub,
  pattern('user.**'),
  (name, first) => name === 'user.name.set' && typeOf(first).is<string>(),
);
subscribe(hub, ['idle', pattern('*/add', { delimiter: '/' })], (name) =>
  typeOf(name).is<'idle' | 'cart/add'>(),
);
subscribe(hub, pattern('**.add'), (_, id) => [id + 1], { priority: 1, predicate: (id) => id > 0 });
subscribe(new EventEmitter(), pattern('a.*'), (name, value) => name.trim() + value.anything);
declare const some: Pattern;
subscribe(hub, some, (name) => typeOf(name).is<keyof Events>());
// @ts-expect-error -- it matches no event
subscribe(hub, pattern('usr.*'), () => {});
// @ts-expect-error -- one item matches no event
subscribe(hub, ['idel', pattern('user.*')], () => {});
// @ts-expect-error -- a wrong array
subscribe(hub, pattern('user.*'), (name) => [name]);
// @ts-expect-error -- one name is awaited
waitFor(hub, pattern('user.*'));

typeOf(await waitForAny(hub, pattern('user.*'), (id) => id > 0)).is<{
  event: 'user.add';
  args: [id: number];
}>();
for await (const { event, args } of iterate(hub, ['idle', pattern('user.*')], {
  limit: 3,
  until: ['error'],
})) {
  if (event === 'user.add') typeOf(args).is<[id: number]>();
}
for await (const { args } of iterate(new EventEmitter(), 'a', (value) => value.anything))
  args[0].anything();
// @ts-expect-error -- a misspelt name
iterate(hub, 'idel');

hub.pipe<Pick<Events, 'user.add'>>((tap) => {
  tap.on(pattern('user.*'), (name, id) => tap.emit(name, id));
  tap.pass(pattern('user.*'));
  // @ts-expect-error -- not all that it matches can pass
  tap.pass(pattern('user.**'));
});
new EventEmitter().pipe((tap) => tap.pass('a', pattern('b.*')));

typeOf(await emitParallel(hub, 'user.add', 1)).is<unknown[]>();
// @ts-expect-error -- a wrong argument
emitParallel(hub, 'user.add', '1');

const view = addressed(hub);
view.on('user.add idle', { app: 1 }, ({ event, address }) => [event, address.id], {
  details: true,
});
view.once('user.add', {}, (details, id) => details.emitter.emit(details.event, id), {
  details: true,
});
view.once('user.add', {}, (name) => typeOf(name).is<'user.add'>());
typeOf(await view.waitFor('user.add', { app: 1 }, { timeout: 1 })).is<[id: number]>();
typeOf((await view.emitAsync('user.add', {}, 1)).args).is<[id: number]>();

export class Audit {
  @onEvent(['idle', pattern('user.*')], { details: true })
  note({ event }: EventDetails) {
    return event;
  }
}
getPipe('news', { onError: 'log' });
record(hub, { snapshot: true });
