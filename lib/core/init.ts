import type { EmitterState, Name } from '../../types/internal.js';
import type { EventEmitterOptions } from '../../types/options.js';
import { Host, initHostState, kCapture } from '../platform/events/host.js';
import { logFailure } from '../platform/inspect.js';
import { onNode } from '../platform/on-node.js';
import { assertOption } from '../tools/errors.js';
import { handling } from './dispatch/failures.js';
import { changeSettings, labelOf } from './dispatch/settings.js';
import { labelOfStep } from './listeners/entry.js';
import { resetTable } from './listeners/table.js';

function logError(this: EmitterState, error: unknown, name: Name): void {
  const step = handling.get(this);
  // Only a wait hands on an error that no step has thrown.
  if (onNode && !step && handling.has(this))
    return logFailure('%s: only a wait heard an "error"', labelOf(this), error);
  const label = step && labelOfStep(step);
  const culprit = label ? [`(${label})`] : [];
  logFailure('%s: a listener of "%s" threw', labelOf(this), String(name), ...culprit, error);
}

export function assertEmitterOptions(options: EventEmitterOptions): void {
  assertOption(options.captureRejections || undefined, 'boolean', 'captureRejections');
  assertOption(options.pipeline, 'boolean', 'pipeline');
  assertOption(options.name, 'string', 'name');
  if (options.onError !== 'log') assertOption(options.onError, 'function', 'onError');
}

export function applyEmitterOptions(emitter: EmitterState, options: EventEmitterOptions): void {
  const { name, pipeline, onError } = options;
  // A subclass may have a `name` of its own, as commander's `name()` method is.
  if (name !== undefined && !('name' in emitter)) emitter.name = name;
  if (pipeline !== undefined) changeSettings(emitter, { pipeline });
  if (onError) changeSettings(emitter, { onError: onError === 'log' ? logError : onError });
}

/** The constructor's body. It keeps any listeners that were added before it ran. */
export function init(this: EmitterState, options?: EventEmitterOptions | null): void {
  if (options) assertEmitterOptions(options);
  const table = this._events;
  if (table === undefined || table === Object.getPrototypeOf(this)?._events) resetTable(this);
  this._maxListeners ||= undefined;
  initHostState(this);
  this[kCapture] =
    options?.captureRejections || (Host.prototype[kCapture] ?? Host.captureRejections);
  if (options) applyEmitterOptions(this, options);
}
