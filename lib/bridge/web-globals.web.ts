export function clone<Value>(value: Value): Value {
  return structuredClone(value);
}

export function openBroadcastChannel(name: string): BroadcastChannel {
  return new BroadcastChannel(name);
}
