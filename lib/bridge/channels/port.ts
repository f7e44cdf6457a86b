// Channels with `postMessage`, which copies a message at once.
import type { Message, PortLike, Transport } from '../../../types/bridge.js';
import type { AnyEmitter, Name } from '../../../types/internal.js';
import { listen } from '../../subscriptions/listen.js';
import { readSelection } from '../../subscriptions/selection.js';
import { Group } from '../../tools/group.js';
import { assertFits, bridgeError, copying } from '../errors.js';
import { estimateSize, withSizeCheck } from '../size.js';

export interface Port extends PortLike {
  start?(): void;
  on?: unknown;
}

// An array is cloned faster than an object, whose keys would go along each time.
const TAG = 'emitpipe';

function pack({ emitpipe, from, seq, event, args }: Message): unknown[] {
  return [TAG, emitpipe, from, seq, event, ...args];
}

function unpack(data: unknown): unknown {
  if (!Array.isArray(data) || data[0] !== TAG) return data;
  return { emitpipe: data[1], from: data[2], seq: data[3], event: data[4], args: data.slice(5) };
}

export function portTransport(port: Port): Transport {
  const listening = new Group();
  let maxBytes: number;
  const post = (message: Message) => port.postMessage(pack(message));
  return {
    open(receiver) {
      ({ maxBytes } = receiver);
      const { receive } = withSizeCheck(receiver);
      function hear(name: Name, [given]: unknown[]): void {
        // Node's `on` gives the data itself, where `addEventListener` gives an event.
        if (name === 'message')
          receive(unpack(port.on ? given : (given as { data: unknown }).data));
        else if (name !== 'messageerror') receiver.end();
        else receiver.report(bridgeError('MALFORMED', 'it could not be deserialised'));
      }
      const events = readSelection(['message', 'messageerror', 'close', 'exit']);
      listen(port as unknown as AnyEmitter, events, { hear }, listening);
      port.start?.();
    },
    send(message) {
      assertFits(estimateSize(message.args), maxBytes, message.event);
      copying(message, post);
    },
    close: () => listening.end(),
  };
}

/** Opens a BroadcastChannel, and so has to close it too. */
export function broadcastTransport(name: string): Transport {
  const channel = new BroadcastChannel(name);
  const transport = portTransport(channel);
  return {
    ...transport,
    close() {
      transport.close!();
      channel.close();
    },
  };
}
