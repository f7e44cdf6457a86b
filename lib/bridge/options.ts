import type { BridgeError, BridgeOptions } from '../../types/bridge.js';
import type { AnyEmitter, Selection } from '../../types/internal.js';
import { isMetaEvent } from '../core/dispatch/settings.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { warn } from '../platform/warn.js';
import { assertObject } from '../subscriptions/arguments.js';
import { readSelection, union } from '../subscriptions/selection.js';
import {
  assertAtLeast,
  assertCount,
  assertOption,
  invalidType,
  invalidValue,
} from '../tools/errors.js';
import { isPlainObject } from '../tools/values.js';
import { reporterFor } from './errors.js';

export interface LinkSettings {
  sent: Selection;
  received: Selection;
  name: string | undefined;
  concurrency: number | undefined;
  listenerTimeout: number;
  publishTimeout: number;
  priority: number;
  maxBytes: number;
  report(error: BridgeError): void;
}

function readListed(given: unknown, option: string): Selection {
  const { names, patterns } = readSelection(given ?? [], `options.${option}`);
  const symbol = names.find((name) => typeof name === 'symbol');
  const expected = 'names that are strings, since no symbol can cross';
  if (symbol) throw invalidType(`options.${option}`, expected, symbol);
  return { names: names.filter((name) => !isMetaEvent(name)), patterns };
}

const BRIDGE_OPTIONS = [
  'events',
  'send',
  'receive',
  'name',
  'concurrency',
  'listenerTimeout',
  'publishTimeout',
  'priority',
  'maxBytes',
  'onError',
];

export function readBridgeOptions(given: BridgeOptions, isShared = false): LinkSettings {
  assertObject(given, 'options');
  warnOfUnknownOptions('bridge', given, BRIDGE_OPTIONS);
  const { events, send, receive, priority = -Infinity, maxBytes = 16 * 2 ** 20, onError } = given;
  const { name, concurrency = isShared ? 1 : undefined } = given;
  const { listenerTimeout = Infinity, publishTimeout = 30_000 } = given;
  if (isShared && (events ?? send) !== undefined) {
    const reason =
      "cannot be set for a group's member, which only receives. List the events under receive, and send through a link on a redisStream with no group";
    throw invalidValue(events === undefined ? 'options.send' : 'options.events', reason);
  }
  if (![events ?? [], send ?? [], receive ?? []].flat().length) {
    const expected = 'a name, a pattern or a list, unless send or receive is';
    throw invalidType('options.events', expected, events);
  }
  assertAtLeast(priority, -Infinity, 'options.priority');
  assertAtLeast(maxBytes, 1, 'options.maxBytes');
  assertOption(onError, 'function', 'onError');
  assertOption(name, 'string', 'name');
  if (concurrency !== undefined) assertCount(concurrency, 1, 'options.concurrency');
  assertAtLeast(listenerTimeout, 1, 'options.listenerTimeout');
  assertAtLeast(publishTimeout, 1, 'options.publishTimeout');
  if (listenerTimeout < Infinity && !concurrency)
    throw invalidValue(
      'options.listenerTimeout',
      'needs concurrency, without which no listener is awaited',
    );
  const both = readListed(events, 'events');
  return {
    sent: union(both, readListed(send, 'send')),
    received: union(both, readListed(receive, 'receive')),
    name,
    concurrency,
    listenerTimeout,
    publishTimeout,
    priority,
    maxBytes,
    report: reporterFor(onError),
  };
}

/** `concurrency` and `publish` call an emitter's listeners themselves. */
export function assertAwaitable(emitter: AnyEmitter): void {
  const expected = 'an emitter of emitpipe or of Node, to await its listeners';
  if (!emitter.rawListeners) throw invalidType('emitter', expected, emitter);
}

const HIGHEST_EXIT_CODE = 255;

/** Programs pass `close` as a callback, so it may be given anything: a signal's name, an event, an exit code or a socket's. */
export function readCloseTimeout([given, ...more]: unknown[]): number {
  if (typeof given === 'number' && given > HIGHEST_EXIT_CODE && !more.length)
    warn(`close() ignores a number. Did you mean close({ timeout: ${given} })?`, {
      name: 'Warning',
      code: 'EMITPIPE_UNKNOWN_OPTION',
    });
  if (!isPlainObject(given)) return Infinity;
  warnOfUnknownOptions('close', given, ['timeout'], !given.signal);
  const { timeout = Infinity } = given;
  assertAtLeast(timeout, 0, 'options.timeout');
  return timeout as number;
}
