// This file must not compile. Its test reads what the compiler says.
import EventEmitter, { iterate, subscribe, waitFor, waitForAny } from 'emitpipe';
import { record } from 'emitpipe/testing';

const shop = new EventEmitter<{ order: [id: number] }>();

shop.on('order', () => {}, { prority: 1 });
shop.once('order', () => {}, { prority: 1 });
subscribe(shop, 'order', () => {}, { prority: 1 });
shop.waitFor('order', { prority: 1 });
waitFor(shop, 'order', { prority: 1, predicate: (id) => id > 0 });
waitForAny(shop, ['order'], { prority: 1 });
iterate(shop, 'order', { prority: 1 });
record(shop).next('order', { prority: 1 });
record(shop).none('order', { prority: 1 });
