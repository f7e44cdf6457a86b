// Finds the lists that take a large share of the emits, and gives them runners. Where thousands of
// lists take turns, none does: a runner for each would cost more in cache misses than it saves.
import { types } from 'node:util';
import type { List, Listener } from '../../../types/internal.js';
import { callbackOf } from '../../tools/callback-of.js';
import { Queue } from '../../tools/queue.js';
import type { Form } from './runner-source.js';
import { type Rules, type Runner, runnerFor } from './runners.js';

/** One in this many emits to a list with no runner is looked at. */
const SAMPLE_EVERY = 61;
/** A list is hot when it is sampled this often, in one round of samples or two. */
const HOT_AFTER = 8;
const SAMPLES_PER_ROUND = 1024;
const MAX_HOT_LISTS = 512;

const kRunner = Symbol.for('emitpipe.runner.1');

export function runnerOf(list: List): Runner | undefined {
  return (list as { [kRunner]?: Runner })[kRunner];
}

/** Not enumerable, so that the list compares and prints as Node's. A private field is slower to look for. */
function setRunner(list: List, value: Runner | undefined): void {
  Reflect.defineProperty(list, kRunner, { value, writable: true, configurable: true });
}

let unsampled = 0;
let samples = 0;
let hits = new WeakMap<List, number>();
let earlierHits = new WeakMap<List, number>();
/** The lists that were given runners, oldest first. */
const hotLists = new Queue<WeakRef<List>>();

/** Counts an emit, and returns whether to sample it. */
export function isSampled(): boolean {
  unsampled++;
  return unsampled >= SAMPLE_EVERY;
}

export function sample(rules: Rules, list: List, form: Omit<Form, 'roles'>): void {
  unsampled = 0;
  samples++;
  if (samples % SAMPLES_PER_ROUND === 0) {
    earlierHits = hits;
    hits = new WeakMap();
  }
  const count = (hits.get(list) ?? 0) + 1;
  const isHot = count + (earlierHits.get(list) ?? 0) >= HOT_AFTER;
  hits.set(list, isHot ? 0 : count);
  // A reactive Proxy would take the runner for a change.
  if (!isHot || !Object.isExtensible(list) || types.isProxy(list)) return;
  earlierHits.delete(list);
  const runner = runnerFor(rules, list, form);
  if (runner && !runnerOf(list)) hotLists.push(new WeakRef(list));
  setRunner(list, runner);
  const oldest = hotLists.size > MAX_HOT_LISTS && hotLists.shift()!.deref();
  if (oldest) setRunner(oldest, undefined);
}

/** Drops a runner that holds a removed listener, so that the listener can be collected. */
export function forgetListener(list: List, removed: Listener): void {
  if (runnerOf(list)?.callbacks.includes(callbackOf(removed))) setRunner(list, undefined);
}
