import { setImmediate } from 'node:timers';

/** Taken as the package loads, so that fake timers which come later do not hold it up. */
const schedule = setImmediate;

/**
 * Calls `task` after all ticks and microtasks, and so after Node has seen to unhandled rejections.
 * No fake timer holds up a message, but jsdom hides `MessageChannel`.
 */
export function nextTurn(task: () => void): void {
  if (typeof MessageChannel !== 'function') {
    schedule(task);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => {
    port1.close();
    task();
  });
  port1.start();
  port2.postMessage(undefined);
}
