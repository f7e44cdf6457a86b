// Makes and caches the functions that run hot lists.
import type {
  EmitterState,
  Hook,
  List,
  Listener,
  Name,
  Settings,
  StepEnd,
} from '../../../types/internal.js';
import { callbackOf } from '../../tools/callback-of.js';
import { type Form, type Role, runnerSource } from './runner-source.js';

export interface Runner {
  /** Runs `list` and returns `true`, or does nothing if it, the settings or the arity is another. */
  (
    emitter: EmitterState,
    settings: Settings | undefined,
    name: Name,
    list: List,
    ...args: unknown[]
  ): boolean;
  callbacks: Listener[];
}

/** What a runner leaves to the dispatch. */
export interface Rules {
  /** The hooks to call first, or `undefined` if one of them has to see the emit end. */
  leadingHooks(settings: Settings | undefined, name: Name): readonly Hook[] | undefined;
  isInert(
    emitter: EmitterState,
    settings: Settings | undefined,
    step: Listener,
    result: unknown,
  ): boolean;
  /** Deals with how a step ended, and with the rest of the emit. */
  handOver(
    emitter: EmitterState,
    settings: Settings | undefined,
    name: Name,
    hooks: readonly Hook[],
    listeners: Listener[],
    position: number,
    ended: StepEnd,
    ...args: unknown[]
  ): void;
}

interface Code {
  factory(callbacks: Listener[], helpers: object): Runner;
  /** Lists that call the very same functions share a runner, which V8 then specialises. */
  latest?: WeakRef<Runner>;
}

const MAX_LISTENERS = 32;
const MAX_ARITY = 10;
const MAX_CACHED = 512;

/** Lists whose listeners read alike share code. The keys are text, and keep no listener alive. */
const cache = new Map<string, Code>();
let forbidden = false;

function roleOf(stored: Listener): Role {
  if (stored._entry?.observe) return 'observer';
  return callbackOf(stored) === stored ? 'plain' : 'transparent';
}

function isSameList(one: Listener[], other: Listener[]): boolean {
  return one.length === other.length && one.every((listener, index) => listener === other[index]);
}

function codeFor(form: Form, callbacks: Listener[]): Code {
  // Likeness only decides who shares type feedback, so the start of a source will do.
  const sources = callbacks.map((callback) => Function.prototype.toString.call(callback));
  const key = JSON.stringify([form, sources.map((text) => text.length + text.slice(0, 200))]);
  if (!cache.has(key)) {
    cache.set(key, { factory: new Function('callbacks', 'helpers', runnerSource(form)) } as Code);
    if (cache.size > MAX_CACHED) cache.delete(cache.keys().next().value!);
  }
  return cache.get(key)!;
}

export function runnerFor(
  rules: Rules,
  listeners: Listener[],
  form: Omit<Form, 'roles'>,
): Runner | undefined {
  if (forbidden || listeners.length > MAX_LISTENERS || form.arity > MAX_ARITY) return undefined;
  try {
    const callbacks = listeners.map(callbackOf);
    const code = codeFor({ ...form, roles: listeners.map(roleOf) }, callbacks);
    const latest = code.latest?.deref();
    if (latest && isSameList(latest.callbacks, callbacks)) return latest;
    const helpers = { ...rules, apply: Reflect.apply, isArray: Array.isArray };
    const runner = Object.assign(code.factory(callbacks, helpers), { callbacks });
    code.latest = new WeakRef(runner);
    return runner;
  } catch (error) {
    // A run serves just as well. Where code generation is forbidden, there is no use in asking twice.
    forbidden = (error as Error | undefined)?.name === 'EvalError';
    return undefined;
  }
}
