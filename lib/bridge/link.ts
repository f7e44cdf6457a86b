// Joins one emitter to one transport.
import type { Link, Message, Transport } from '../../types/bridge.js';
import type { EmitterState, Follower, Subscriber } from '../../types/internal.js';
import { followerOf } from '../core/listeners/entry.js';
import { kAsyncDispose } from '../platform/dispose.js';
import { listen } from '../subscriptions/listen.js';
import { placeInIndex } from '../subscriptions/patterns/place.js';
import { isEmpty, selects } from '../subscriptions/selection.js';
import { Group } from '../tools/group.js';
import { noop, promiseTry } from '../tools/values.js';
import { asBridgeError, bridgeError } from './errors.js';
import { isForLink, readMessage } from './message.js';
import type { LinkSettings } from './options.js';
import { relayOf } from './relay.js';

export function openLink(
  emitter: EmitterState,
  transport: Transport,
  settings: LinkSettings,
): Link {
  const { sent, received, priority, maxBytes, report } = settings;
  const relay = relayOf(emitter);
  const subscriptions = new Group();
  let closing: Promise<void> | undefined;

  function send(message: Message): void {
    try {
      transport.send(message);
    } catch (error) {
      report(asBridgeError('NOT_SENT', error, message.event));
    }
  }

  const sender: Subscriber & Follower = {
    priority,
    observe: true,
    follow(emit) {
      // A link is no listener of what came in by it.
      if (emit.state === 'begun' && relay.routeOf(emit).cameBy === transport)
        emit.listeners = emit.listeners.filter((listener) => followerOf(listener) !== sender);
    },
    hear(name, args, emit) {
      if (!subscriptions.ended) send(relay.messageFor(relay.routeOf(emit!), name, args));
    },
  };

  function receive(value: unknown): void {
    if (subscriptions.ended || !isForLink(value)) return;
    let message: Message | undefined;
    try {
      message = readMessage(value);
      if (selects(received, message.event)) relay.deliver(message, transport);
    } catch (error) {
      report(
        message ? bridgeError('LISTENER', error, message.event) : asBridgeError('MALFORMED', error),
      );
    }
  }

  const reportFailure = (error: unknown) => report(asBridgeError('CONNECTION', error));

  async function shutDown(): Promise<void> {
    subscriptions.end();
    await promiseTry(() => transport.flush?.({ closing: true })).catch(reportFailure);
    await promiseTry(() => transport.close?.()).catch(reportFailure);
  }
  const close = () => (closing ??= shutDown());

  subscriptions.keep(() => relay.join());
  if (!isEmpty(sent))
    subscriptions.keep(() => listen(emitter, { ...sent, place: placeInIndex }, sender));

  const receiver = {
    receive,
    report: reportFailure,
    end: () => void close(),
    listens: !isEmpty(received),
    maxBytes,
  };
  const ready = promiseTry(() => transport.open(receiver)).catch((cause) => {
    const error = asBridgeError('CONNECTION', cause);
    if (!closing) report(error);
    void close();
    throw error;
  });
  // `onError` has been told, so a program need not await this.
  ready.catch(noop);

  const flush = () => promiseTry(() => closing ?? transport.flush?.({ closing: false }));
  return { ready, flush, close, [kAsyncDispose]: close } as Link;
}
