// Makes and caches the functions that run hot lists.
import type { Emitter, List, Listener, Name } from '../../types/internal.js';
import { isHeeded, isInert } from './rules.js';
import { takeOver } from './run.js';
import { type CallForm, runnerText } from './runner-text.js';

export interface Runner {
  /** Runs a list and returns `true`, or does nothing if it was not made for this list and arity. */
  (emitter: Emitter, name: Name, list: List, ...args: unknown[]): boolean;
  listeners: Listener[];
  arities: number[];
}

interface Code {
  factory(listeners: Listener[], targets: Listener[], helpers: object): Runner;
  /** Lists of the very same listeners share a runner too. */
  latest?: WeakRef<Runner>;
}

const MAX_LISTENERS = 32;
const MAX_ARITY = 10;
const MAX_CACHED = 512;

const helpers = { apply: Reflect.apply, isArray: Array.isArray, isInert, takeOver };

/** Lists whose listeners read alike share code. The keys are text, and keep no listener alive. */
const cache = new Map<string, Code>();
let forbidden = false;

export function isSameList(one: Listener[], other: Listener[]): boolean {
  return one.length === other.length && one.every((listener, index) => listener === other[index]);
}

/** V8 inlines a plain call in more cases, so `this` is passed only where it could be read. */
function canReadThis(source: string): boolean {
  const isArrow = /^(?:\(|[\w$]+\s*=>)/.test(source);
  return !isArrow && /\b(?:this|super|eval)\b|\\u|\[native code\]/.test(source);
}

function codeFor(forms: CallForm[], arities: number[], sources: string[]): Code | undefined {
  // Likeness only decides who shares type feedback, so the start of a source will do.
  const likeness = sources.map((source) => source.length + source.slice(0, 200));
  const key = JSON.stringify([forms, arities, likeness]);
  if (!cache.has(key)) {
    try {
      const factory = new Function('listeners', 'targets', 'helpers', runnerText(forms, arities));
      cache.set(key, { factory } as Code);
    } catch (error) {
      // The plain loop serves just as well, and there is no use in asking twice.
      forbidden = (error as Error).name === 'EvalError';
    }
    if (cache.size > MAX_CACHED) cache.delete(cache.keys().next().value!);
  }
  return cache.get(key);
}

export function runnerFor(
  emitter: Emitter,
  name: Name,
  listeners: Listener[],
  arities: number[],
): Runner | undefined {
  if (forbidden || listeners.length > MAX_LISTENERS || arities.at(-1)! > MAX_ARITY)
    return undefined;
  const targets = listeners.map((stored) => (stored.forwarder === stored ? stored.proc! : stored));
  const sources = targets.map((target) => Function.prototype.toString.call(target));
  const forms = listeners.map((listener, index) => ({
    needsThis: canReadThis(sources[index]),
    heeded: isHeeded(emitter, name, listener),
  }));
  const code = codeFor(forms, arities, sources);
  if (!code) return undefined;

  const latest = code.latest?.deref();
  if (latest && isSameList(latest.listeners, listeners)) return latest;
  const runner = Object.assign(code.factory(listeners, targets, helpers), { listeners, arities });
  code.latest = new WeakRef(runner);
  return runner;
}
