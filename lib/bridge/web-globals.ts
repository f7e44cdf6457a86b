// Jest's jsdom environment hides these two globals, which Node's own modules still provide.
import * as threads from 'node:worker_threads';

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
