// What the transport needs of a user's client: connections of our own, made with its settings. Both
// packages would reconnect, queue commands and (ioredis) send them again by themselves. That is
// turned off, so that we know what was sent.

export type Argument = string | Uint8Array;

/** Bulk replies are Buffers, in RESP2's shapes. */
export type Send = (command: Argument[]) => Promise<unknown>;

/** One try at a connection, which is never reopened. */
export interface Attempt {
  /** Aborts when it is given up. All that it opened is then closed. */
  signal: AbortSignal;
  /** Is told of an error, an end or too long a silence. */
  onLost(error: unknown): void;
}

export interface Driver {
  topology: 'single' | 'cluster' | 'sentinel';
  prefix: string;
  /** Whether emitpipe 1.1 ran with this client and left its prefix out. */
  wasUnprefixed(): boolean;
  /** Connects to the master that has this slot. */
  dial(slot: number, attempt: Attempt): Promise<Send>;
}

/** A connection that is silent for this long is taken for dead. */
export const SILENCE_MS = 15_000;

export function unservedSlot(slot: number): Error {
  return new Error(`CLUSTERDOWN No master serves the slot ${slot}`);
}
