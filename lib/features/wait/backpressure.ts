import { showReceived } from '../../platform/inspect.js';
import { warn } from '../../platform/warn.js';

interface Pausable {
  pause(): unknown;
  resume(): unknown;
}

/** Is told how many events are unread. */
export type OnBacklog = (unread: number) => void;

function warnOfIgnoredMark(reason: string): void {
  const details = { name: 'Warning', code: 'EMITPIPE_CANNOT_PAUSE' };
  warn(`iterate() ignores "highWaterMark": ${reason}`, details);
}

/** Returns a function that pauses and resumes the source, if there is a mark to keep to. */
export function backpressure(source: unknown, highWaterMark: number): OnBacklog | undefined {
  if (highWaterMark === Infinity) return undefined;
  // A bad mark cannot be an error, since programs that pass one work.
  if (!Number.isInteger(highWaterMark) || highWaterMark < 1) {
    warnOfIgnoredMark(
      `it must be an integer of 1 or more. Received ${showReceived(highWaterMark)}`,
    );
    return undefined;
  }
  const { pause, resume } = Object(source);
  if (typeof pause !== 'function' || typeof resume !== 'function') {
    warnOfIgnoredMark('the emitter has no pause() and resume().');
    return undefined;
  }
  let isPaused = false;
  return (unread) => {
    if (isPaused ? unread > 0 : unread <= highWaterMark) return;
    isPaused = !isPaused;
    if (isPaused) (source as Pausable).pause();
    else (source as Pausable).resume();
  };
}
