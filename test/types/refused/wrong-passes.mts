// This file must not compile. Its test reads what the compiler says.
import EventEmitter, { pattern } from 'emitpipe';

const shop = new EventEmitter<{ order: [id: number]; paid: [] }>();

shop.pipe<{ order: [id: string] }>((tap) => {
  tap.pass('paid');
  tap.pass('order');
  tap.pass('ordre');
  tap.pass(pattern('user.*'));
});
