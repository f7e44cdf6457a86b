// Values that are hard to compare or to show.
import { range, throwing } from './helpers.js';

/** One of `count` objects that all refer to each other. */
export function tangle(count) {
  const nodes = range(count).map((id) => ({ id }));
  for (const node of nodes) for (const other of nodes) node[`to${other.id}`] = other;
  return nodes[0];
}

export function revokedProxy() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

export const withThrowingGetter = (key, object = {}) =>
  Object.defineProperty(object, key, { enumerable: true, get: throwing(new Error('read')) });

export const uninspectable = () => ({
  [Symbol.for('nodejs.util.inspect.custom')]: throwing(new Error('inspected')),
});
