import EventEmitter, { pattern } from 'emitpipe';
import { bridge, type Link, type Transport } from 'emitpipe/bridge';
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
