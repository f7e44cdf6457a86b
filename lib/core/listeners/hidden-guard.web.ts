// Only tracers for Node hide a guard.
import type { Listener } from '../../../types/internal.js';

export const THROWN = {};

export function noteEnds(call: Listener, ..._args: unknown[]): Listener {
  return call;
}

export function hasGuardNote(_source: object): boolean {
  return false;
}

export function takeGuardNote(..._args: unknown[]): Listener | undefined {
  return undefined;
}
