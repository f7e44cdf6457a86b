// A browser has no processes.
import type { Transport } from '../../../types/bridge.js';
import { invalidType } from '../../tools/errors.js';

export function processTransport(channel: unknown): Transport {
  throw invalidType('channel', 'no process, in the browser build', channel);
}
