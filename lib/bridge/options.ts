import type { BridgeError, BridgeOptions } from '../../types/bridge.js';
import type { Selection } from '../../types/internal.js';
import { isMetaEvent } from '../core/dispatch/settings.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { assertObject } from '../subscriptions/arguments.js';
import { readSelection, union } from '../subscriptions/selection.js';
import {
  assertAtLeast,
  assertCount,
  assertOption,
  invalidType,
  invalidValue,
} from '../tools/errors.js';
import { reporterFor } from './errors.js';

export interface LinkSettings {
  sent: Selection;
  received: Selection;
  name: string | undefined;
  concurrency: number | undefined;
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
  'priority',
  'maxBytes',
  'onError',
];

export function readBridgeOptions(given: BridgeOptions, isShared = false): LinkSettings {
  assertObject(given, 'options');
  warnOfUnknownOptions('bridge', given, BRIDGE_OPTIONS);
  const { events, send, receive, priority = -Infinity, maxBytes = 16 * 2 ** 20, onError } = given;
  const { name, concurrency = isShared ? 1 : undefined } = given;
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
  const both = readListed(events, 'events');
  return {
    sent: union(both, readListed(send, 'send')),
    received: union(both, readListed(receive, 'receive')),
    name,
    concurrency,
    priority,
    maxBytes,
    report: reporterFor(onError),
  };
}
