// This file must not compile. Its test reads what the compiler says.
import EventEmitter from 'emitpipe';

const shop = new EventEmitter<{ order: [id: number]; paid: [] }>();

shop.on('ordre', () => {});
shop.emit('ordre', 1);
shop.waitFor('ordre');
