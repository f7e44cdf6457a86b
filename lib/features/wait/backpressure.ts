import type { AnyEmitter, Name } from '../../../types/internal.js';
import { showReceived } from '../../platform/inspect.js';
import { warn } from '../../platform/warn.js';
import { describeFailure } from '../../tools/errors.js';

interface Pausable {
  pause(): unknown;
  resume(): unknown;
  isPaused?(): boolean;
  listenerCount?(name: Name): number;
}

function warnOfBackpressure(message: string): void {
  warn(`iterate() ${message}`, { name: 'Warning', code: 'EMITPIPE_CANNOT_PAUSE' });
}

/** Pauses and resumes a source, so that what is unread keeps to a mark. */
export class Backpressure {
  readonly #source: Pausable;
  readonly #highWaterMark: number;
  #hasPaused = false;

  constructor(source: Pausable, highWaterMark: number) {
    this.#source = source;
    this.#highWaterMark = highWaterMark;
  }

  adjustTo(unread: number): void {
    if (unread > this.#highWaterMark) this.#pause();
    else if (unread === 0) this.#resume();
  }

  /** Others who listen must not starve. With nobody left, a resumed source would lose what it emits. */
  release(names: Name[]): void {
    try {
      if (names.some((name) => this.#source.listenerCount?.(name))) this.#resume();
    } catch (error) {
      warnOfBackpressure(`has ended, and could not resume its source: ${describeFailure(error)}`);
    }
  }

  #pause(): void {
    // Another reader of a stream may have resumed it.
    if (this.#hasPaused && this.#source.isPaused?.() !== false) return;
    this.#hasPaused = true;
    this.#source.pause();
  }

  #resume(): void {
    if (!this.#hasPaused) return;
    this.#hasPaused = false;
    this.#source.resume();
  }
}

/** Gives `undefined` if there is no mark to keep to. */
export function backpressureFor(source: AnyEmitter, mark: number): Backpressure | undefined {
  if (mark === Infinity) return undefined;
  // A bad mark cannot be an error, since programs that pass one work.
  if (!Number.isInteger(mark) || mark < 1) {
    const rule = 'it must be an integer of 1 or more';
    warnOfBackpressure(`ignores "highWaterMark": ${rule}. Received ${showReceived(mark)}`);
    return undefined;
  }
  const { pause, resume } = Object(source);
  if (typeof pause !== 'function' || typeof resume !== 'function') {
    warnOfBackpressure('ignores "highWaterMark": the emitter has no pause() and resume().');
    return undefined;
  }
  return new Backpressure(source as unknown as Pausable, mark);
}
