// Maps with an enum's keys, and classes that stay open to more events.
import EventEmitter, { type EventMap, subscribe } from 'emitpipe';
import { typeOf } from './expect.mjs';

enum Door {
  Opened = 'opened',
  Shut = 'shut',
}
enum Floor {
  Ground,
  First,
}
interface DoorEvents {
  [Door.Opened]: [by: string];
  [Door.Shut]: [];
  [Floor.First]: [load: number];
}
const door = new EventEmitter<DoorEvents>();

export function tell<Name extends keyof DoorEvents>(name: Name, ...args: DoorEvents[Name]) {
  door.emitResult(name, ...args);
  door.emitAsync(name, ...args);
  return door.emit(name, ...args);
}
export function hear<Name extends keyof DoorEvents>(
  name: Name,
  listener: (...args: DoorEvents[Name]) => void,
) {
  door.on(name, listener).off(name, listener);
  subscribe(door, name, () => {});
}
export function tellWrongly<Name extends keyof DoorEvents>(name: Name) {
  // @ts-expect-error -- not the args of every name
  door.emit(name, 'ada');
}

// Two maps in one, each keyed by an enum of its own.
enum Lift {
  Up = 'up',
  Down = 'down',
}
type House = Record<Door, [by: string]> & { [Lift.Up]: [floor: number]; [Lift.Down]: [] };
type Building = DoorEvents & { [Lift.Up]: [floor: number]; [Lift.Down]: [] };
const house = new EventEmitter<House>();
const building = new EventEmitter<Building>();
export function hearInHouse<Name extends keyof House>(
  name: Name,
  listener: (...args: House[Name]) => void,
) {
  house.on(name, listener).once(name, listener).off(name, listener);
}
export function hearInBuilding<Name extends keyof Building>(
  name: Name,
  listener: (...args: Building[Name]) => void,
) {
  building.on(name, listener).off(name, listener);
  // @ts-expect-error -- not the args of every name
  building.on(name, (floor: number) => floor);
}

type DoorHandlers = { [Door.Opened](by: string): void; [Door.Shut](): void };
const handled = new EventEmitter<DoorHandlers>();
export function relay<Name extends keyof DoorHandlers>(
  name: Name,
  listener: DoorHandlers[Name],
  ...args: Parameters<DoorHandlers[Name]>
) {
  handled.on(name, listener).emit(name, ...args);
}

// Each of three classes adds events, emits its own and those above, and stays open to the next.
class Service<More extends EventMap<More>> extends EventEmitter<{ started: [port: number] }, More> {
  start() {
    this.emit('started', 25);
  }
}
class Mailer<More extends EventMap<More> = object> extends Service<{ sent: [to: string] } & More> {
  send(this: Mailer, to: string) {
    // @ts-expect-error -- still checked
    this.emit('sent', 1);
    return this.emit('started', 25) && this.emit('sent', to);
  }
}
class Campaign<More extends EventMap<More> = object> extends Mailer<
  { done: [count: number] } & More
> {
  run(this: Campaign) {
    this.start();
    return this.send('ada') && this.emit('sent', 'bob') && this.emit('done', 2);
  }
}
const sale = new Campaign<{ opened: [] }>();
sale
  .on('done', (count) => typeOf(count).is<number>())
  .on('opened', () => {})
  .run();
// @ts-expect-error -- a misspelt name
sale.on('dnoe', () => {});

// A type guard that is still generic narrows the result.
export async function first<Text extends string>(
  isText: (by: string) => by is Text,
): Promise<Text> {
  return (await door.waitFor(Door.Opened, isText))[0];
}
