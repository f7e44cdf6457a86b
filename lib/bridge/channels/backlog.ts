// The events that wait for the other end to make its link, without which they would go unheard.
import type { Message } from '../../../types/bridge.js';
import type { AnyEmitter } from '../../../types/internal.js';
import { listen } from '../../subscriptions/listen.js';
import { readOneName } from '../../subscriptions/selection.js';
import { noop } from '../../tools/values.js';
import { bridgeError } from '../errors.js';
import { MAX_PENDING_BYTES } from '../limits.js';

export interface Parcel {
  event: Message['event'];
  bytes: number;
  /** Hands it to the channel. */
  write(): void;
}

export class Backlog {
  /** Until the other end has greeted. */
  #parcels: Parcel[] | undefined = [];
  #bytes = 0;
  #stopWatchingExit: (() => void) | undefined;

  get isHolding(): boolean {
    return this.#parcels !== undefined;
  }

  get size(): number {
    return this.#parcels?.length ?? 0;
  }

  add(parcel: Parcel): void {
    if (!this.#parcels) return parcel.write();
    if (this.#bytes > MAX_PENDING_BYTES)
      throw bridgeError('OVERFLOW', 'the other end has made no link', parcel.event);
    this.#bytes += parcel.bytes;
    this.#parcels.push(parcel);
    // The greeting may be on its way, so on an exit it is better to send than to keep.
    this.#stopWatchingExit ??= onExit(() => this.release());
  }

  /** Writes what is held, and from now on holds nothing. */
  release(): void {
    for (const parcel of this.take()) parcel.write();
  }

  take(): Parcel[] {
    const parcels = this.#parcels ?? [];
    this.#parcels = undefined;
    this.#stopWatchingExit?.();
    return parcels;
  }
}

function onExit(callback: () => void): () => void {
  const { process } = globalThis as { process?: AnyEmitter };
  return process?.on
    ? listen(process, readOneName('exit'), { hear: callback, isUncounted: () => true })
    : noop;
}
