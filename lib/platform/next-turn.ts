import { setImmediate } from 'node:timers';

/** Taken as the package loads, so that fake timers do not hold it up. */
const schedule = setImmediate;

/** Calls `task` after all ticks and microtasks, and so after Node has seen to unhandled rejections. */
export function nextTurn(task: () => void): void {
  schedule(task);
}
