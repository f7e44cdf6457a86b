// A browser has no processes.
import { invalidType } from '../../tools/errors.js';
import type { OwnTransport } from '../transport.js';

export function processTransport(channel: unknown): OwnTransport {
  throw invalidType('channel', 'no process, in the browser build', channel);
}
