import type { BridgeError, Message } from '../../../types/bridge.js';
import { assertFits, bridgeError, copying } from '../errors.js';
import { MAX_ARGS } from '../limits.js';
import type { OwnTransport } from '../transport.js';
import { ErrorProperties } from './error-properties.js';
import { trimViews } from './stand-ins.js';
import { survey, type Survey } from './survey.js';
import { withErrors } from './with-errors.js';

/** Hands a transport a message, with what its args need to arrive whole and no larger. */
export function post(transport: OwnTransport, message: Message, maxBytes: number): void {
  const { args } = message;
  if (args.length > MAX_ARGS)
    throw bridgeError('TOO_LARGE', `${args.length} args, of ${MAX_ARGS}`, message);
  const found = copying(message, () => survey(message, maxBytes, true));
  if (found.hasErrors) postWithErrors(transport, message, maxBytes);
  else send(transport, message, found, maxBytes);
}

/** An error's properties are given up before the event is. */
function postWithErrors(transport: OwnTransport, message: Message, maxBytes: number): void {
  const encode =
    transport.encode && ((value: unknown) => transport.encode!({ ...message, args: [value] }));
  const properties = copying(message, () => new ErrorProperties(message.args, encode));
  for (;;) {
    const detailed = copying(message, () => withErrors(message, properties, transport));
    const found = copying(message, () => survey(detailed, maxBytes));
    // A user's `send` is called once, so the estimate has to do for it.
    if (!encode && found.bytes > maxBytes && properties.leaveOutLargest()) continue;
    try {
      return send(transport, detailed, found, maxBytes);
    } catch (error) {
      const { code, cause } = Object(error) as BridgeError;
      const isCopy = encode || Object(cause).name === 'DataCloneError';
      if (code === 'ERR_BRIDGE_TOO_LARGE' && properties.leaveOutLargest()) continue;
      if (code === 'ERR_BRIDGE_UNCOPYABLE' && isCopy && properties.leaveOutDoubtful()) continue;
      throw error;
    }
  }
}

function send(transport: OwnTransport, message: Message, found: Survey, maxBytes: number): void {
  if (!transport.serializes) assertFits(found.bytes, maxBytes, message);
  const needsTrimming = !transport.serializes && found.hasPartialViews;
  transport.send(needsTrimming ? copying(message, trimViews) : message, found);
}
