// The listeners of one event, as an array in running order.
import type { List, Listener } from '../../types/internal.js';
import { matches, priorityOf } from './entry.js';

/** Whether a new listener runs ahead of one that is there. */
export function goesBefore(added: Listener, stored: Listener, prepend?: boolean): boolean {
  const priority = priorityOf(added);
  return prepend ? priority <= priorityOf(stored) : priority < priorityOf(stored);
}

export function insertSorted(list: List, added: Listener, prepend?: boolean): void {
  let low = 0;
  let high = list.length;
  // Most listeners go last, so the search starts there.
  for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
    if (goesBefore(added, list[probe], prepend)) high = probe;
    else low = probe + 1;
  }
  if (low === list.length) list.push(added);
  else list.splice(low, 0, added);
}

/** Where the last listener that matches stands, or -1. */
export function findListener(list: List, listener: Listener): number {
  let index = list.length - 1;
  // Entries are unique, and those that remove themselves mostly do so from the front.
  if (listener.listener && list[index] !== listener) {
    const position = list.indexOf(listener);
    if (position >= 0) return position;
  }
  while (index >= 0 && !matches(list[index], listener)) index--;
  return index;
}

export function removeAt(list: List, index: number): void {
  // `pop` and `shift` neither allocate nor move the rest of a long list.
  if (index === list.length - 1) list.pop();
  else if (index === 0) list.shift();
  else list.splice(index, 1);
}
