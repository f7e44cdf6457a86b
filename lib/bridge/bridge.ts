import type { BridgeOptions, Channel, Link, Transport } from '../../types/bridge.js';
import type { AnyEvents, EmitterLike, NoEvents } from '../../types/events.js';
import type { AnyEmitter, EmitterState } from '../../types/internal.js';
import type { Checked, Selector } from '../../types/patterns.js';
import { assertEmitter } from '../subscriptions/arguments.js';
import { invalidType } from '../tools/errors.js';
import { BroadcastTransport } from './channels/broadcast.js';
import { CustomTransport } from './channels/custom.js';
import { NamedPortTransport } from './channels/named-port.js';
import { type Port, PortTransport } from './channels/port.js';
import { processTransport } from './channels/process.js';
import { openLink } from './link.js';
import { assertAwaitable, readBridgeOptions } from './options.js';
import type { OwnTransport } from './transport.js';

/**
 * Joins an emitter to those at the other end of a channel, for the events that are listed.
 * @example
 * const link = bridge(shop, worker, { send: 'order', receive: 'paid' });
 * await link.publish('order', 7);
 */
export function bridge<
  Own = AnyEvents,
  Extra = NoEvents,
  const Events extends Selector = never,
  const Send extends Selector = never,
  const Receive extends Selector = never,
>(
  emitter: EmitterLike<Own, Extra>,
  channel: Channel,
  options: BridgeOptions<
    Checked<Own, Extra, Events>,
    Checked<Own, Extra, Send>,
    Checked<Own, Extra, Receive>
  >,
): Link<Own, Extra>;
export function bridge(emitter: unknown, channel: unknown, options: unknown): Link {
  assertEmitter(emitter, 'emit');
  const transport = transportFor(channel, Object(options).name !== undefined);
  const settings = readBridgeOptions(options as BridgeOptions, transport.isShared);
  if (settings.concurrency) assertAwaitable(emitter as AnyEmitter);
  return openLink(emitter as EmitterState, transport, settings);
}

function transportFor(channel: unknown, isNamed: boolean): OwnTransport {
  const has = (method: string) => typeof Object(channel)[method] === 'function';
  if (typeof channel === 'string') return new BroadcastTransport(channel);
  // A window has `postMessage` too, but hears from any origin.
  if (has('postMessage') && Object(channel).window !== channel) {
    // A BroadcastChannel has no one other end to wait for.
    const hasPeer = isNamed && Object(channel).constructor?.name !== 'BroadcastChannel';
    return hasPeer ? new NamedPortTransport(channel as Port) : new PortTransport(channel as Port);
  }
  if (has('open') && has('send')) return new CustomTransport(channel as Transport);
  if (has('send') && has('kill')) return processTransport(channel);
  const kinds =
    'a port, a worker, a BroadcastChannel or its name, a process with an IPC channel, or a transport';
  throw invalidType('channel', kinds, channel);
}
