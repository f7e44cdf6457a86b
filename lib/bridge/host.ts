// What a link needs of its host. Jest's jsdom environment hides some globals that Node's modules provide.
import { scheduler } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import * as threads from 'node:worker_threads';
import { noop } from '../tools/values.js';

/** Node 20 writes an error's cause in a form that no later Node reads. */
export const writesCausePortably = Number.parseInt(process.versions.v8) > 11;

// Fake timers replace `setImmediate` and `setTimeout`, also in their modules, and would hold `close` up.
const inNextRound = scheduler.yield.bind(scheduler);
const wait = scheduler.wait.bind(scheduler);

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
  void inNextRound().then(inNextRound).then(task);
}

/** For a wait on another thread or process, whose time no test fakes. Returns the way to cancel it. */
export function startRealTimer(delay: number, callback: () => void): () => void {
  const controller = new AbortController();
  wait(delay, { signal: controller.signal }).then(callback, noop);
  return () => controller.abort();
}

/** Whether `postMessage` returns `true` unless the port is closed, as that of Node's `MessagePort` does. */
export function confirmsPosts(port: { postMessage: unknown }): boolean {
  if (port.postMessage !== threads.MessagePort.prototype.postMessage) return false;
  const { port1 } = new threads.MessageChannel();
  const result: unknown = port1.postMessage(undefined);
  port1.close();
  return result === true;
}
