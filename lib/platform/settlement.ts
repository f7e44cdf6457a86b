// Learns that a promise has settled without `then`, which would count as handling its rejection.
import { inspect, types } from 'node:util';

const checks = new Map<object, Set<() => void>>();
let stopHook: (() => void) | undefined;

/** Bun and Deno have no working promise hooks. */
function findHooks() {
  const { bun, deno } = process.versions;
  return bun || deno ? undefined : process.getBuiltinModule?.('node:v8').promiseHooks;
}

function stateOf(promise: object): string {
  const text = inspect(promise, { depth: 0, customInspect: false, maxStringLength: 0 });
  return /^[^{]*\{\s*<(pending|rejected)>/.exec(text)?.[1] ?? 'fulfilled';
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

/** Returns the way to stop, or `undefined` where this cannot be done, as for most libraries' promises. */
export function peekAtSettlement(
  value: unknown,
  onSettled: (isFulfilled: boolean) => void,
): (() => void) | undefined {
  const native = nativePromiseIn(value);
  const hooks = native && findHooks();
  if (!hooks) return undefined;
  const promise = native;
  function check(): void {
    const state = stateOf(promise);
    if (state !== 'pending' && stop()) onSettled(state === 'fulfilled');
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
