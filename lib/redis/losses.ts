import type { BridgeError } from '../../types/bridge.js';
import { bridgeError } from '../bridge/errors.js';
import { show } from '../platform/inspect.js';
import { setOwn } from '../tools/values.js';
import type { StreamSettings } from './settings.js';

const REASONS = {
  trimmed: 'they were trimmed before they were read',
  forgotten: 'Redis has forgotten the stream, or its latest entries',
  unstored: 'Redis has forgotten some that it had confirmed to this link',
};

export function loss(kind: keyof typeof REASONS, { key }: StreamSettings): BridgeError {
  return bridgeError('LOST', `${REASONS[kind]} (${key})`);
}

/** How well a count is known. A sum is known as well as its worst part. */
export const PRECISION = { unknown: 0, atMost: 1, exact: 2 };

/** How many entries were trimmed before a group was done with them. */
export interface Shortfall {
  count: number;
  precision: number;
}

/** A sender's report names the group. */
export function shortfallError(
  { count, precision }: Shortfall,
  { key }: StreamSettings,
  group?: string,
): BridgeError {
  const isCounted = precision !== PRECISION.unknown;
  const amount = precision === PRECISION.exact ? `${count}` : `up to ${count}`;
  const which = isCounted ? `${amount} of them` : 'they';
  const whose = group === undefined ? 'the group' : `the group ${show(group)}`;
  const reason = `${which} were trimmed before ${whose} was done with them (${key})`;
  const error = bridgeError('LOST', reason);
  if (isCounted) setOwn(error, 'count', count, false);
  return error;
}
