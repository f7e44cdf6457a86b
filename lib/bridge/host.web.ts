export { startTimer as startRealTimer } from '../tools/timer.js';

export const writesCausePortably = true;

export function clone<Value>(value: Value): Value {
  return structuredClone(value);
}

export function openBroadcastChannel(name: string): BroadcastChannel {
  return new BroadcastChannel(name);
}

/** A browser does not tell. This is a phone's. */
export function heapLimit(): number {
  return 2 ** 30;
}

/** A browser keeps no order between its ports, and slows a hidden tab's timers, so a wait would not help. */
export function afterReads(task: () => void): void {
  void Promise.resolve().then(task);
}

export function confirmsPosts(_port: object): boolean {
  return false;
}
