// Joins one emitter to one transport.
import type { Link, Message, Transport } from '../../types/bridge.js';
import type { EmitterState, Listener, Name } from '../../types/internal.js';
import { toEntry } from '../core/listeners/entry.js';
import { kAsyncDispose } from '../platform/dispose.js';
import { listenByIndex } from '../subscriptions/patterns/place.js';
import { isEmpty, selects } from '../subscriptions/selection.js';
import { Group } from '../tools/group.js';
import { noop } from '../tools/values.js';
import { asBridgeError, bridgeError } from './errors.js';
import { isForLink, readMessage } from './message.js';
import type { LinkSettings } from './options.js';
import { stationOf } from './relay.js';

export function openLink(
  emitter: EmitterState,
  transport: Transport,
  settings: LinkSettings,
): Link {
  const { sent, received, priority, maxBytes, report } = settings;
  const station = stationOf(emitter);
  const subscriptions = new Group();
  let closing: Promise<void> | undefined;

  function send(message: Message): void {
    try {
      transport.send(message);
    } catch (error) {
      report(asBridgeError('NOT_SENT', error, message.event));
    }
  }

  const sharedEntry = toEntry(noop.bind(undefined), { priority, observe: true })._entry;
  function entryFor(name: Name, emit: object): Listener | undefined {
    const crossing = station.crossingOf(name, emit);
    if (crossing.cameBy === transport) return undefined;
    const entry: Listener = (...args) => {
      if (!subscriptions.ended) send(station.messageFor(crossing, name, args));
    };
    entry._entry = sharedEntry;
    return entry;
  }

  function receive(value: unknown): void {
    if (subscriptions.ended || !isForLink(value)) return;
    let message: Message | undefined;
    try {
      message = readMessage(value);
      if (selects(received, message.event)) station.deliver(message, transport);
    } catch (error) {
      report(
        message ? bridgeError('LISTENER', error, message.event) : asBridgeError('MALFORMED', error),
      );
    }
  }

  const reportFailure = (error: unknown) => report(asBridgeError('CONNECTION', error));

  async function shutDown(): Promise<void> {
    subscriptions.end();
    await attempt(() => transport.flush?.({ closing: true })).catch(reportFailure);
    await attempt(() => transport.close?.()).catch(reportFailure);
  }
  const close = () => (closing ??= shutDown());

  subscriptions.keep(() => station.join());
  if (!isEmpty(sent)) subscriptions.keep(() => listenByIndex(emitter, sent, entryFor));

  const receiver = {
    receive,
    report: reportFailure,
    end: () => void close(),
    listens: !isEmpty(received),
    maxBytes,
  };
  const ready = attempt(() => transport.open(receiver)).catch((cause) => {
    const error = asBridgeError('CONNECTION', cause);
    if (!closing) report(error);
    void close();
    throw error;
  });
  // `onError` has been told, so a program need not await this.
  ready.catch(noop);

  const flush = () => attempt(() => closing ?? transport.flush?.({ closing: false }));
  return { ready, flush, close, [kAsyncDispose]: close } as Link;
}

async function attempt(action: () => unknown): Promise<void> {
  await action();
}
