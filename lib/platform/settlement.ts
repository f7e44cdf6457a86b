// Learns that a promise has settled without `then`, which would count as handling its rejection.
import { inspect, types } from 'node:util';

const checks = new Map<object, Set<() => void>>();
let stopHook: (() => void) | undefined;

/** Bun and Deno have no working promise hooks. */
function findHooks() {
  const { bun, deno } = process.versions;
  return bun || deno ? undefined : process.getBuiltinModule?.('node:v8').promiseHooks;
}

/** Every option is given, so that none of `inspect.defaultOptions` counts. */
const BARE = {
  breakLength: Infinity,
  colors: false,
  compact: 3,
  customInspect: false,
  depth: 0,
  getters: false,
  maxArrayLength: 0,
  maxStringLength: 0,
  numericSeparator: false,
  showHidden: false,
  showProxy: false,
  sorted: false,
};

/** `undefined` is a promise that is fulfilled, or one that cannot be read. */
function stateOf(promise: object): string | undefined {
  try {
    return /^[^{]*\{\s*<(pending|rejected)>/.exec(inspect(promise, BARE))?.[1];
  } catch {
    return undefined;
  }
}

/** The hook comes just before the state changes, and also for a promise that adopts another. */
function checkSoon(promise: object): void {
  for (const check of checks.get(promise) ?? []) void Promise.resolve().then(check);
}

/** The value itself, or what a wrapper such as a request of got 11 holds in its only such property. */
function nativePromiseIn(value: unknown): Promise<unknown> | undefined {
  if (types.isPromise(value)) return value;
  if (!(value instanceof Promise)) return undefined;
  const properties = Object.values(Object.getOwnPropertyDescriptors(value));
  const held = properties.map((property) => property.value).filter(types.isPromise);
  return held.length === 1 ? held[0] : undefined;
}

/**
 * Calls `onDone` when the promise is no longer known to be pending. Returns the way to stop, or
 * `undefined` where this cannot be done, as for most libraries' promises.
 */
export function peekAtSettlement(
  value: unknown,
  onDone: (isRejected: boolean) => void,
): (() => void) | undefined {
  const native = nativePromiseIn(value);
  const hooks = native && findHooks();
  if (!hooks) return undefined;
  const promise = native;
  function check(): void {
    const state = stateOf(promise);
    if (state !== 'pending' && stop()) onDone(state === 'rejected');
  }
  function stop(): boolean {
    if (!own.delete(check)) return false;
    if (!own.size) checks.delete(promise);
    // While there is a hook, every promise of the process is slower.
    if (!checks.size) {
      stopHook!();
      stopHook = undefined;
    }
    return true;
  }
  const own = (checks.get(promise) ?? new Set()).add(check);
  checks.set(promise, own);
  stopHook ??= hooks.onSettled(checkSoon) as () => void;
  void Promise.resolve().then(check);
  return stop;
}
