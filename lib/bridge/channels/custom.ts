// Gives a user's transport, or that of emitpipe/redis, the promises that every channel keeps.
import type { Message, Receiver, Transport } from '../../../types/bridge.js';
import { invalidValue } from '../../tools/errors.js';
import { isThenable } from '../../tools/values.js';
import { asBridgeError, copying } from '../errors.js';
import { kOwnTransport, type OwnTransport } from '../transport.js';
import { clone } from '../web-globals.js';

const inUse = new WeakSet<Transport>();

export function customTransport(transport: OwnTransport): OwnTransport {
  if (inUse.has(transport))
    throw invalidValue('channel', 'is a transport that another link is using');
  const sending = new Set<Promise<unknown>>();
  // A user's transport may have members of these names for its own ends.
  const own = kOwnTransport in transport ? transport : undefined;
  let link: Receiver;

  function track(result: PromiseLike<unknown>, event: Message['event']): void {
    const settled: Promise<unknown> = Promise.resolve(result).then(
      () => sending.delete(settled),
      (error) => {
        sending.delete(settled);
        link.report(asBridgeError('NOT_SENT', error, event));
      },
    );
    sending.add(settled);
  }

  return {
    serializes: !!transport.serializes,
    isShared: own?.isShared,
    get status() {
      return own?.status ?? { pending: sending.size };
    },
    open(receiver) {
      inUse.add(transport);
      link = receiver;
      return transport.open(receiver);
    },
    send(message) {
      const copy = transport.serializes ? message : copying(message, clone);
      const result = transport.send(copy);
      if (isThenable(result)) track(result, message.event);
    },
    stopReceiving: () => own?.stopReceiving?.(),
    flush: (options) => Promise.all([...sending, transport.flush?.(options)]),
    close() {
      inUse.delete(transport);
      return transport.close?.();
    },
  };
}
