// Gives a user's transport the promises that every channel keeps.
import type { Message, Receiver, Transport } from '../../../types/bridge.js';
import { invalidValue } from '../../tools/errors.js';
import { isThenable } from '../../tools/values.js';
import { asBridgeError, assertFits, copying } from '../errors.js';
import { estimateSize, withSizeCheck } from '../size.js';

const inUse = new WeakSet<Transport>();

export function customTransport(transport: Transport): Transport {
  if (inUse.has(transport))
    throw invalidValue('channel', 'is a transport that another link is using');
  inUse.add(transport);
  const sending = new Set<Promise<unknown>>();
  let link: Receiver;

  function copyOfMessage(message: Message): Message {
    assertFits(estimateSize(message.args), link.maxBytes, message.event);
    return copying(message, (original) => structuredClone(original));
  }

  function track(result: PromiseLike<unknown>, event: Message['event']): void {
    const settled: Promise<unknown> = Promise.resolve(result)
      .catch((error) => link.report(asBridgeError('NOT_SENT', error, event)))
      .then(() => sending.delete(settled));
    sending.add(settled);
  }

  return {
    open(receiver) {
      link = receiver;
      return transport.open(transport.serializes ? receiver : withSizeCheck(receiver));
    },
    send(message) {
      const result = transport.send(transport.serializes ? message : copyOfMessage(message));
      if (isThenable(result)) track(result, message.event);
    },
    flush: (options) => Promise.all([...sending, transport.flush?.(options)]),
    close() {
      inUse.delete(transport);
      return transport.close?.();
    },
  };
}
