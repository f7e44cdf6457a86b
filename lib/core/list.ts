// The listeners of one event, as an array in running order.
import type { List, Listener } from '../../types/internal.js';
import { adoptList, editable } from '../platform/host.js';
import { matches, priorityOf } from './entry.js';

/** Whether a new listener runs ahead of one that is there. */
function goesBefore(priority: number, stored: Listener, prepend?: boolean): boolean {
  const other = priorityOf(stored);
  return priority < other || (priority === other && prepend === true);
}

/** The list with `added` in its place. Mostly that is the same array. */
export function withListener(stored: Listener | List, added: Listener, prepend?: boolean): List {
  if (typeof stored !== 'function') return insertSorted(editable(stored), added, prepend);
  return adoptList(
    goesBefore(priorityOf(added), stored, prepend) ? [added, stored] : [stored, added],
  );
}

function insertSorted(list: List, added: Listener, prepend?: boolean): List {
  const priority = priorityOf(added);
  let low = 0;
  let high = list.length;
  // Most listeners go last, so the search starts there.
  for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
    if (goesBefore(priority, list[probe], prepend)) high = probe;
    else low = probe + 1;
  }
  if (low === list.length) list.push(added);
  else list.splice(low, 0, added);
  return list;
}

/** Where the last listener that matches stands, or -1. */
export function findListener(list: List, listener: Listener): number {
  const last = list.length - 1;
  return list[last] === listener ? last : search(list, listener);
}

function search(list: List, listener: Listener): number {
  if (listener.listener || listener.proc === listener) {
    // Entries are unique, and those that remove themselves mostly do so from the front.
    const index = list.indexOf(listener);
    return index >= 0 ? index : list.findLastIndex((stored) => matches(stored, listener));
  }
  let index = list.length - 1;
  // Passing over four at a time spends less of a long search on the loop itself.
  while (
    index >= 3 &&
    differs(list[index], listener) &&
    differs(list[index - 1], listener) &&
    differs(list[index - 2], listener) &&
    differs(list[index - 3], listener)
  ) {
    index -= 4;
  }
  while (index >= 0 && differs(list[index], listener)) index--;
  return index;
}

/** A plain function is its entry's `listener`, so a search for one need not look at `proc`. */
function differs(stored: Listener, plain: Listener): boolean {
  return stored !== plain && stored.listener !== plain;
}

/** The list less one listener. Mostly that is the same array. */
export function without(stored: List, index: number): List {
  const list = editable(stored);
  // `pop` and `shift` neither allocate nor move the rest of a long list.
  if (index === list.length - 1) list.pop();
  else if (index === 0) list.shift();
  else list.splice(index, 1);
  return list;
}
