/* eslint-disable @typescript-eslint/no-require-imports -- this is the form under test */
import Default, { EventEmitter, type EventEmitterOptions, once, waitFor } from 'emitpipe';
import Core = require('emitpipe/core');
import { getPipe } from 'emitpipe/bus';

type Events = { order: [id: number] };
const options: EventEmitterOptions & Core.EventEmitterOptions = { name: 'shop' };

export class Shop extends Default<Events> {}
export const emitters: EventEmitter<Events>[] = [new Shop(options), new EventEmitter<Events>()];
export const core: Core<Events> = new Core.EventEmitter<Events>();
export const orders: Promise<[number]>[] = [
  once(core, 'order'),
  waitFor(new Shop(), 'order'),
  Default.waitFor(core, 'order'),
];
Core.defaultMaxListeners = 20;
Default.captureRejections = true;
// @ts-expect-error -- a wrong argument
new Core<Events>().emit('order', '1');
// The augmentation in an ES module holds here too.
export const story: Promise<[string]> = getPipe('news').waitFor('story');
