import { warn } from '../../platform/warn.js';
import { assertCount } from '../../tools/errors.js';
import { noop } from '../../tools/values.js';

interface Pausable {
  pause(): unknown;
  resume(): unknown;
}

/** Returns a function that is told how many events are unread, and pauses or resumes the source. */
export function backpressure(source: unknown, highWaterMark: number): (unread: number) => void {
  assertCount(highWaterMark, 1, 'options.highWaterMark');
  if (highWaterMark === Infinity) return noop;
  const { pause, resume } = Object(source);
  if (typeof pause !== 'function' || typeof resume !== 'function') {
    const message = 'iterate() ignores "highWaterMark": the emitter has no pause() and resume().';
    warn(message, { name: 'Warning', code: 'EMITPIPE_CANNOT_PAUSE' });
    return noop;
  }
  let isPaused = false;
  return (unread) => {
    if (isPaused ? unread > 0 : unread <= highWaterMark) return;
    isPaused = !isPaused;
    if (isPaused) (source as Pausable).pause();
    else (source as Pausable).resume();
  };
}
