import type { BridgeError, BridgeOptions } from '../../types/bridge.js';
import type { Selection } from '../../types/internal.js';
import { isMetaEvent } from '../core/dispatch/settings.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { assertObject } from '../subscriptions/arguments.js';
import { readSelection, union } from '../subscriptions/selection.js';
import { assertAtLeast, assertOption, invalidType } from '../tools/errors.js';
import { reporterFor } from './errors.js';

export interface LinkSettings {
  sent: Selection;
  received: Selection;
  priority: number;
  maxBytes: number;
  report(error: BridgeError): void;
}

function readListed(given: unknown, option: string): Selection {
  const { names, patterns } = readSelection(given ?? [], `options.${option}`);
  const symbol = names.find((name) => typeof name === 'symbol');
  if (symbol)
    throw invalidType(
      `options.${option}`,
      'names that are strings, since no symbol can cross',
      symbol,
    );
  return { names: names.filter((name) => !isMetaEvent(name)), patterns };
}

export function readBridgeOptions(given: BridgeOptions): LinkSettings {
  assertObject(given, 'options');
  warnOfUnknownOptions('bridge', given, [
    'events',
    'send',
    'receive',
    'priority',
    'maxBytes',
    'onError',
  ]);
  const { events, send, receive, priority = -Infinity, maxBytes = 16 * 2 ** 20, onError } = given;
  if (![events ?? [], send ?? [], receive ?? []].flat().length) {
    throw invalidType(
      'options.events',
      'a name, a pattern or a list, unless send or receive is',
      events,
    );
  }
  assertAtLeast(priority, -Infinity, 'options.priority');
  assertAtLeast(maxBytes, 1, 'options.maxBytes');
  assertOption(onError, 'function', 'onError');
  const both = readListed(events, 'events');
  return {
    sent: union(both, readListed(send, 'send')),
    received: union(both, readListed(receive, 'receive')),
    priority,
    maxBytes,
    report: reporterFor(onError),
  };
}
