// The listeners of one event, as an array in running order.
import type { List, Listener } from '../../../types/internal.js';
import { adoptList, editable } from '../../platform/events/host.js';
import { onNode } from '../../platform/on-node.js';
import { followerOf, matches, priorityOf } from './entry.js';

/** Where a new listener goes among those of its priority. */
export type Placement = 'first' | 'last';

function goesBefore(priority: number, stored: Listener, placement: Placement): boolean {
  return placement === 'last' ? priority < priorityOf(stored) : priority <= priorityOf(stored);
}

/** Where a listener of this priority would go. */
export function placeIn(list: List, priority: number, placement: Placement): number {
  let low = 0;
  let high = list.length;
  // Most listeners go last, so the search starts there.
  for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
    if (goesBefore(priority, list[probe], placement)) high = probe;
    else low = probe + 1;
  }
  return low;
}

/** The list with `added` in its place. Mostly that is the same array. */
export function withListener(stored: Listener | List, added: Listener, placement: Placement): List {
  const priority = priorityOf(added);
  if (typeof stored === 'function') {
    const pair = goesBefore(priority, stored, placement) ? [added, stored] : [stored, added];
    return count(count(adoptList(pair), stored, 1), added, 1);
  }
  const list = editable(stored);
  const index = placeIn(list, priority, placement);
  if (index === list.length) list.push(added);
  else list.splice(index, 0, added);
  return count(list, added, 1);
}

/** Keeps count of a list's followers, so that an emit need not look for them. */
function count(list: List, listener: Listener, change: number): List {
  if (followerOf(listener)) list.followers = (list.followers ?? 0) + change;
  return list;
}

/** Where the last listener that matches stands, or -1. */
export function findListener(list: List, listener: Listener): number {
  let index = list.length - 1;
  if (list[index] === listener) return index;
  // Entries are unique, and those that remove themselves mostly do so from the front.
  if (listener.listener || listener._entry) index = list.indexOf(listener);
  else while (index >= 0 && list[index] !== listener && list[index].listener !== listener) index--;
  return index >= 0 ? index : list.findLastIndex((stored) => matches(stored, listener));
}

/** The list less one listener. Mostly that is the same array. */
export function without(stored: List, index: number): List {
  const list = count(editable(stored), stored[index], -1);
  // `pop` and `shift` neither allocate nor move the rest of a long list.
  if (index === list.length - 1) list.pop();
  else if (index === 0) list.shift();
  else list.splice(index, 1);
  return list;
}

/** For short lists, V8 runs this loop several times as fast as `slice`. */
export function copyOf(list: List): Listener[] {
  if (!onNode) return list.slice();
  const copy = new Array<Listener>(list.length);
  for (let index = 0; index < copy.length; index++) copy[index] = list[index];
  return copy;
}
