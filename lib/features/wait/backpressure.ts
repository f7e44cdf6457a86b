import { warn } from '../../platform/warn.js';
import { assertCount } from '../../tools/errors.js';

interface Pausable {
  pause(): unknown;
  resume(): unknown;
}

/** Is told how many events are unread. */
export type OnBacklog = (unread: number) => void;

/** Returns a function that pauses and resumes the source, if there is a mark to keep to. */
export function backpressure(source: unknown, highWaterMark: number): OnBacklog | undefined {
  assertCount(highWaterMark, 1, 'options.highWaterMark');
  if (highWaterMark === Infinity) return undefined;
  const { pause, resume } = Object(source);
  if (typeof pause !== 'function' || typeof resume !== 'function') {
    const message = 'iterate() ignores "highWaterMark": the emitter has no pause() and resume().';
    warn(message, { name: 'Warning', code: 'EMITPIPE_CANNOT_PAUSE' });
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
