// What a link needs of its host. Jest's jsdom environment hides some globals that Node's modules provide.
import { setImmediate } from 'node:timers';
import { getHeapStatistics } from 'node:v8';
import * as threads from 'node:worker_threads';

/** Taken as the package loads, so that fake timers which come later do not hold it up. */
const inNextRound = setImmediate;

function cloneThroughPort(value: unknown): unknown {
  const { port1, port2 } = new threads.MessageChannel();
  try {
    port1.postMessage(value);
    return threads.receiveMessageOnPort(port2)!.message;
  } finally {
    port1.close();
  }
}

export function clone<Value>(value: Value): Value {
  return (globalThis.structuredClone ?? cloneThroughPort)(value);
}

export function openBroadcastChannel(name: string): BroadcastChannel {
  return new (globalThis.BroadcastChannel ?? threads.BroadcastChannel)(name);
}

export function heapLimit(): number {
  return getHeapStatistics().heap_size_limit;
}

/** Calls `task` once the messages that have come by now have been read. This round may be past that. */
export function afterReads(task: () => void): void {
  inNextRound(() => inNextRound(task));
}

/** Whether `postMessage` returns `true` unless the port is closed, as that of Node's `MessagePort` does. */
export function confirmsPosts(port: { postMessage: unknown }): boolean {
  if (port.postMessage !== threads.MessagePort.prototype.postMessage) return false;
  const { port1 } = new threads.MessageChannel();
  const result: unknown = port1.postMessage(undefined);
  port1.close();
  return result === true;
}
