import type { Emitter, Listener, Name } from '../../types/internal.js';
import { defer, Host, kCapture } from '../platform/host.js';

/** Under `captureRejections`, sends the rejection of a listener's promise to the emitter. */
export function watchRejection(emitter: Emitter, name: Name, result: unknown, ...args: unknown[]) {
  if (emitter[kCapture]) captureRejection(emitter, name, result, ...args);
}

function captureRejection(emitter: Emitter, name: Name, result: unknown, ...args: unknown[]) {
  try {
    // `then` may be a getter: read it once, and treat its throw as an error.
    const then = (result as { then?: unknown } | null)?.then;
    if (typeof then !== 'function') return;
    then.call(result, undefined, (error: unknown) =>
      defer(() => reportRejection(emitter, name, error, args)),
    );
  } catch (error) {
    emitter.emit('error', error);
  }
}

function reportRejection(emitter: Emitter, name: Name, error: unknown, args: unknown[]): void {
  const handler = emitter[Host.captureRejectionSymbol];
  if (typeof handler === 'function') {
    (handler as Listener).call(emitter, error, name, ...args);
    return;
  }
  // An 'error' listener that rejects too must not start a loop.
  const capture = emitter[kCapture];
  emitter[kCapture] = false;
  try {
    emitter.emit('error', error);
  } finally {
    emitter[kCapture] = capture;
  }
}
