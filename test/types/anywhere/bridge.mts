import EventEmitter, { pattern, subscribe } from 'emitpipe';
import { bridge, type Delivery, type Link, type Transport } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { type ShopEvents, typeOf } from './expect.mjs';

const shop = new EventEmitter<ShopEvents & { 'stock.low': [] }>();
const transport: Transport = {
  open: (receiver) => receiver.end(),
  send: (message) => message.event,
};

typeOf(bridge(shop, 'shop', { events: 'order' })).is<Link>();
bridge(shop, transport, {
  send: ['order', pattern('stock.*')],
  receive: 'idle',
  onError: ({ code }) => code,
});
bridge(new EventEmitter(), redisStream({ duplicate() {} }, 'key', { codec: JSON }), {
  events: ['any', pattern('**')],
});
const { status } = bridge(shop, 'shop', { receive: 'order', name: 'orders', concurrency: 2 });
typeOf(status.state).is<'connecting' | 'open' | 'reconnecting' | 'closed'>();
// @ts-expect-error -- a misspelt name
bridge(shop, 'shop', { events: ['order', 'ordre'] });
// @ts-expect-error -- it matches no event
bridge(shop, 'shop', { events: 'order', receive: pattern('stok.*') });
// @ts-expect-error -- no channel
bridge(shop, {}, { events: 'order' });

const link = bridge(shop, 'shop', { send: 'order', publishTimeout: 500 });
const links: Link[] = [link];
link.publish('order', 7, 'pen').then(({ args }) => typeOf(args).is<[id: number, note: string]>());
link.publish('idle');
links[0].publish('anything', 1);
// @ts-expect-error -- a misspelt name
link.publish('ordre', 7, 'pen');
// @ts-expect-error -- a wrong arg
link.publish('order', '7', 'pen');
// @ts-expect-error -- an arg too few
link.publish('order', 7);
// @ts-expect-error -- an arg too many
link.publish('idle', 7);
const typed: Link<ShopEvents> = link;
// @ts-expect-error -- it is no event of the map
typed.publish('stock.high');

export function publishAny<Name extends keyof ShopEvents>(name: Name, ...args: ShopEvents[Name]) {
  return typed.publish(name, ...args);
}

link.close({ timeout: 100 });
// @ts-expect-error -- the timeout is an option
link.close(100);
Promise.resolve('any value').then(link.close);
typeOf([] as Parameters<Link['close']>).is<[]>();

subscribe(
  shop,
  'order',
  ({ delivery }, id) => {
    typeOf(delivery).is<Delivery | undefined>();
    typeOf(id).is<number>();
    if (delivery && !delivery.signal.aborted) typeOf(delivery.id).is<string>();
  },
  { details: true },
);
bridge(shop, 'shop', {
  receive: 'order',
  concurrency: 1,
  listenerTimeout: 100,
  onError: ({ id }) => typeOf(id).is<string | undefined>(),
});
