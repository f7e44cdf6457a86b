// Runs in every runtime, so it imports nothing from Node.
import { expect } from 'chai';
import Main from 'emitpipe';
import Core from 'emitpipe/core';

export const noop = () => {};

export const dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** The globals of Node's own modules. Inside a test runner's sandbox, a test's are others. */
export const host = globalThis.hostGlobals ?? globalThis;

const { setTimeout } = globalThis;

/** Lets promises and `nextTick` callbacks run. */
export const tick = () => new Promise((resolve) => setTimeout(resolve));

export function forBothEntries(title, suite) {
  describe(`${title} (emitpipe/core)`, () => suite(Core));
  describe(`${title} (emitpipe)`, () => suite(Main));
}

/** A list of what happened. `trace.of(label, result)` is a listener that adds its label and args. */
export function createTrace() {
  const trace = [];
  const of =
    (label, result) =>
    (...args) => {
      trace.push(args.length ? [label, ...args] : label);
      return result;
    };
  return Object.defineProperty(trace, 'of', { value: of });
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return expect.fail('nothing was thrown');
}

export function rejectionOf(promise) {
  return promise.then(
    () => expect.fail('the promise resolved'),
    (error) => error,
  );
}

export function expectCoded(error, code, argument) {
  const kind = code === 'ERR_OUT_OF_RANGE' ? 'RangeError' : 'TypeError';
  expect(error).to.be.instanceOf(error instanceof Error ? globalThis[kind] : host[kind]);
  expect(error.code).to.equal(code);
  expect(error.message).to.include(`"${argument}"`);
}

export function expectBadType(action, argument, expected = '') {
  const error = thrownBy(action);
  expectCoded(error, 'ERR_INVALID_ARG_TYPE', argument);
  expect(error.message).to.include(`must be ${expected}`);
}

export function throwing(error) {
  return () => {
    throw error;
  };
}

/** An AbortController that counts the listeners on its signal. */
export function countingController() {
  const controller = new AbortController();
  const { signal } = controller;
  const listeners = new Set();
  signal.addEventListener = (type, listener, options) => {
    listeners.add(listener);
    EventTarget.prototype.addEventListener.call(signal, type, listener, options);
  };
  signal.removeEventListener = (type, listener) => {
    listeners.delete(listener);
    EventTarget.prototype.removeEventListener.call(signal, type, listener);
  };
  return { signal, abort: (reason) => controller.abort(reason), listening: () => listeners.size };
}

/** Replaces a method for as long as `action` runs. */
export async function withPatched(object, key, replacement, action) {
  const original = object[key];
  object[key] = replacement;
  try {
    return await action();
  } finally {
    object[key] = original;
  }
}

export function deferred() {
  const handle = {};
  handle.promise = new Promise((resolve, reject) => Object.assign(handle, { resolve, reject }));
  return handle;
}

/** The first arg of each event, and then the name of a rejection. */
export async function drain(events) {
  const read = [];
  try {
    for await (const { args } of events) read.push(args[0]);
  } catch (error) {
    read.push(error.name);
  }
  return read;
}

/** Gives `listener` the process's events of that name, and nobody else, until `action` is well over. */
export async function withProcessListener(name, listener, action) {
  const { process } = host;
  const others = process?.listeners(name) ?? [];
  process?.removeAllListeners(name).on(name, listener);
  try {
    await action();
    await tick();
  } finally {
    process?.removeAllListeners(name);
    for (const other of others) process.on(name, other);
  }
}

/** The warnings that arrive from `action`, in either build. */
export async function warningsOf(action) {
  const warnings = [];
  const note = (warning) => void warnings.push(warning);
  await withPatched(console, 'warn', note, () => withProcessListener('warning', note, action));
  return warnings;
}

export const range = (count) => [...Array(count).keys()];

/** Numbers that depend on the seed alone. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  function below(limit) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  }
  return { below, pick: (items) => items[below(items.length)] };
}

export async function until(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 5));
}
