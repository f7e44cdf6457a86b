import type { Message, Transport } from '../../../types/bridge.js';
import { assertFits, bridgeError, copying } from '../errors.js';
import { MAX_ARGS } from '../limits.js';
import { isCloneable, isSimple, tableOfErrors } from './error-table.js';
import { survey, type Survey } from './survey.js';
import { trimViews } from './trim-views.js';

/** Hands a transport a message, with what its args need to arrive whole and no larger. */
export function post(transport: Transport, message: Message, maxBytes: number): void {
  const { event, args } = message;
  if (args.length > MAX_ARGS)
    throw bridgeError('TOO_LARGE', `${args.length} args, of ${MAX_ARGS}`, event);
  const found = copying(message, () => survey(message, maxBytes));
  // An error's details are given up before the event is: first the objects among them, then all.
  for (const isKept of found.hasErrors ? [isCloneable, isSimple] : []) {
    try {
      const detailed = { ...message, errors: tableOfErrors(args, isKept) };
      return send(transport, detailed, survey(detailed, maxBytes), maxBytes);
    } catch {
      // A failure that the details did not cause comes again below.
    }
  }
  send(transport, message, found, maxBytes);
}

function send(transport: Transport, message: Message, found: Survey, maxBytes: number): void {
  if (!transport.serializes) assertFits(found.bytes, maxBytes, message.event);
  const needsTrimming = !transport.serializes && found.hasPartialViews;
  transport.send(needsTrimming ? copying(message, trimViews) : message);
}
