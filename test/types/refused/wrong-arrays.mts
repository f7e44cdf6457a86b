// This file must not compile. Its test reads what the compiler says.
import EventEmitter, { subscribe } from 'emitpipe';

const shop = new EventEmitter<{ order: [id: number, note: string] }>();
const ids: number[] = [];

shop.on('order', (id, note) => [note, id]);
shop.on('order', () => ids.splice(0));
subscribe(shop, 'order', (id) => [id]);
