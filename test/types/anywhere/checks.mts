import EventEmitter, {
  allowIf,
  intercept,
  iterate,
  pattern,
  subscribe,
  type Subscription,
  subscriptions,
  track,
} from 'emitpipe';
import { typeOf } from './expect.mjs';

interface User {
  roles?: string[];
  isAdmin?: boolean;
  name: string;
}
interface Events {
  'order.refund': [user: User, cents: number];
  'order.cancel': [user: User];
  idle: [];
}
const shop = new EventEmitter<Events>();

allowIf(shop, 'order.refund', (user, cents) => {
  typeOf(cents).is<number>();
  return user.isAdmin;
});
allowIf(shop, 'order.refund', (user) => user.roles?.includes('admin'), { label: 'admins' });
allowIf(shop, 'order.refund', async (user) => user.name && user.isAdmin);
allowIf(shop, ['order.refund', 'order.cancel'], (user) => user.isAdmin);
allowIf(shop, pattern('order.*'), (name, user) => name === 'order.cancel' || user.isAdmin);
allowIf(new EventEmitter(), 'anything', (user) => user.isAdmin);
// @ts-expect-error a misspelt name would check nothing
allowIf(shop, 'order.refnd', () => true);
// @ts-expect-error so would this pattern
allowIf(shop, pattern('user.*'), () => true);
// @ts-expect-error a string is no verdict
allowIf(shop, 'order.refund', (user) => user.name);
// @ts-expect-error nor is an error
allowIf(shop, 'order.refund', (user) => user.isAdmin || new Error('refused'));
// @ts-expect-error nor a promise of a string
allowIf(shop, 'order.refund', async (user) => user.name);
// @ts-expect-error a check has no priority
allowIf(shop, 'idle', () => true, { priority: 1 });
// @ts-expect-error the check takes another arg
allowIf(shop, 'order.cancel', (user: string) => user === '');

typeOf(subscriptions(shop, 'idle')).is<Subscription[]>();
typeOf(subscriptions(shop)).is<Subscription[]>();
typeOf(shop.emitResult('idle').stoppedBy).is<Subscription | undefined>();
// @ts-expect-error the map has no such event
subscriptions(shop, 'idel');

shop.on('idle', () => {}, { label: 'rest' });
subscribe(
  shop,
  ['order.refund', 'order.cancel'],
  ({ event, emitter }, user) => {
    typeOf(event).is<'order.refund' | 'order.cancel'>();
    typeOf(emitter).is<typeof shop>();
    typeOf(user).is<User>();
  },
  { details: true, once: true },
);
subscribe(shop, pattern('*.refund'), (_, user, cents) => [user, cents * 2], { details: true });
subscribe(shop, 'order.cancel', (user) => typeOf(user).is<User>(), { details: false });
subscribe(shop, 'order.cancel', (user) => typeOf(user).is<User>(), { priority: 1 });
// @ts-expect-error the details come first
subscribe(shop, 'order.cancel', (user: User) => user.isAdmin, { details: true });

typeOf(track(shop).add(Promise.resolve(7))).is<Promise<number>>();
// @ts-expect-error it takes the promise, and not the function
track(shop).add(async () => {});
iterate(shop, 'idle', { highWaterMark: 100 });

// What had a `label` or a `details` for its own ends.
declare const untyped: ReturnType<typeof JSON.parse>;
const other = { priority: 1, label: 7, details: 'none' };
class Audit {
  constructor(private label: string) {}
  before() {
    return this.label !== '';
  }
}
subscribe(shop, 'order.cancel', (user) => typeOf(user).is<User>(), untyped);
subscribe(shop, pattern('*.cancel'), (_, user) => typeOf(user).is<User>(), untyped);
subscribe(shop, 'order.cancel', (user) => typeOf(user).is<User>(), other);
shop.on('order.cancel', (user) => typeOf(user).is<User>(), other);
shop.all(() => {}, { ...other, signal: undefined });
shop.waitFor('idle', other);
iterate(shop, 'idle', other);
type ObjectIn<Setting> = Exclude<Setting, number | undefined | CallableFunction>;
export interface TaggedOn extends ObjectIn<Parameters<typeof shop.on>[2]> {
  tag: string;
}
export interface TaggedSubscribe extends ObjectIn<Parameters<typeof subscribe>[3]> {
  tag: string;
}
intercept(shop, new Audit('audit'));
intercept(shop, { before: (name) => name !== 'idle', label: 'audit' });
// @ts-expect-error in a literal it can only be meant as the option
shop.on('idle', () => {}, { label: 7 });
