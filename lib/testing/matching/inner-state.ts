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
  if (/^(Blob|CryptoKey|File|KeyObject|Request|Response)$/.test(tag)) throw incomparable(value);
  if (tag === 'Error') {
    const { name, message, cause, errors } = value as AggregateError;
    return [name, message, cause, errors, shownPrivateStateOf(value)];
  }
  return isPlainObject(value) ? undefined : privateStateOf(value);
}

function prototypesOf(value: object): object[] {
  const prototype = Object.getPrototypeOf(value);
  return isPlainObject(value) ? [] : [prototype, ...prototypesOf(prototype)];
}

/** As a class is written, and as TypeScript, Babel and esbuild compile it for older targets. */
const PRIVATE_FIELD = /this\.#|[cC]lassPrivateField|__private(Add|Get)/;

function hasPrivateFields(instance: object): boolean {
  return prototypesOf(instance).some(({ constructor }) =>
    PRIVATE_FIELD.test(sourceOf(constructor)),
  );
}

function shownBy(instance: object): unknown[] {
  return prototypesOf(instance)
    .flatMap((prototype) => Object.entries(Object.getOwnPropertyDescriptors(prototype)))
    .filter(([key, { get }]) => get || key === 'toJSON' || key === 'toString')
    .map(([, { get, value }]) => (get ?? value).call(instance));
}

function shownPrivateStateOf(instance: object): unknown[] | undefined {
  return hasPrivateFields(instance) ? shownBy(instance) : undefined;
}

/** By their keys alone, all instances that have none would be equal. */
function privateStateOf(instance: object): unknown {
  if (Object.keys(instance).length) return shownPrivateStateOf(instance);
  const shown = shownBy(instance);
  if (!shown.length && hasPrivateFields(instance)) throw incomparable(instance);
  return shown;
}

function incomparable({ constructor }: object): Error {
  const reason = `has an instance of ${constructor.name}, whose state is private and cannot be compared. Give a matcher`;
  return invalidValue('expected', reason);
}
