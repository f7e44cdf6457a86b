import type { BridgeError } from '../../types/bridge.js';
import { bridgeError } from '../bridge/errors.js';
import type { StreamSettings } from './settings.js';

const REASONS = {
  trimmed: 'they were trimmed before they were read',
  unfinished: 'they were trimmed before the group was done with them',
  forgotten: 'Redis has forgotten the stream, or its latest entries',
  unstored: 'Redis has forgotten some that it had confirmed to this link',
};

export function loss(kind: keyof typeof REASONS, { key }: StreamSettings): BridgeError {
  return bridgeError('LOST', `${REASONS[kind]} (${key})`);
}
