// What makes two objects differ beside their keys.
import { classTagOf } from '../../platform/kinds.js';
import { invalidValue } from '../../tools/errors.js';
import { isPlainObject } from '../../tools/values.js';

const sourceOf = (Class: unknown) =>
  typeof Class === 'function' ? Function.prototype.toString.call(Class) : '';

/** A built-in class is the same in every realm, and fake timers' dates are dates. */
export function isSameClass(one: object, other: object): boolean {
  const tag = classTagOf(one);
  if (tag !== classTagOf(other)) return false;
  const [prototype, otherPrototype] = [one, other].map((value) => Object.getPrototypeOf(value));
  if (prototype === otherPrototype || tag === 'Date') return true;
  const source = sourceOf(prototype?.constructor);
  return source.includes('[native code]') && source === sourceOf(otherPrototype?.constructor);
}

export function bytesOf(value: object): Uint8Array | undefined {
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return /^(Shared)?ArrayBuffer$/.test(classTagOf(value))
    ? new Uint8Array(value as ArrayBuffer)
    : undefined;
}

export function innerStateOf(value: object): unknown {
  const tag = classTagOf(value);
  if (/^(BigInt|Boolean|Date|Number|String|Symbol)$/.test(tag)) return value.valueOf();
  if (/^(RegExp|URL|URLSearchParams)$/.test(tag)) return String(value);
  if (/^(FormData|Headers)$/.test(tag)) return [...(value as Iterable<unknown>)];
  if (tag === 'Error') {
    const { name, message, cause, errors } = value as AggregateError;
    return [name, message, cause, errors];
  }
  return isPlainObject(value) ? undefined : privateStateOf(value);
}

function prototypesOf(value: object): object[] {
  const prototype = Object.getPrototypeOf(value);
  return isPlainObject(value) ? [] : [prototype, ...prototypesOf(prototype)];
}

/** By their keys alone, all instances of a class with private fields would be equal. */
function privateStateOf(instance: object): unknown {
  const prototypes = prototypesOf(instance);
  const hasPrivateFields = prototypes.some(({ constructor }) =>
    sourceOf(constructor).includes('this.#'),
  );
  const hasKeys = Object.keys(instance).length > 0;
  if (hasKeys && !hasPrivateFields) return undefined;
  const shown = prototypes
    .flatMap((prototype) => Object.entries(Object.getOwnPropertyDescriptors(prototype)))
    .filter(([key, { get }]) => get || key === 'toJSON' || key === 'toString')
    .map(([, { get, value }]) => (get ?? value).call(instance));
  if (shown.length || hasKeys || !hasPrivateFields) return shown;
  const reason = `has an instance of ${instance.constructor.name}, whose state is all private and cannot be compared`;
  throw invalidValue('expected', reason);
}
