// Asks the user's `retryDelay`.
import type { Message, Receiver } from '../../../types/bridge.js';
import { bridgeError } from '../../bridge/errors.js';
import { show } from '../../platform/inspect.js';
import { codedError } from '../../tools/errors.js';
import { noop, thenIfPromise } from '../../tools/values.js';
import { type GroupSettings, LONGEST_MS } from '../settings.js';

function readDelay(given: unknown): number | false {
  if (given === false) return given;
  if (typeof given === 'number' && given >= 0) return Math.min(Math.ceil(given), LONGEST_MS);
  thenIfPromise(given, undefined, noop);
  const message = `It must return milliseconds or false. Received ${show(given)}`;
  throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
}

/** `undefined` stands for `claimAfter`. A mistake here is reported, and costs the event nothing. */
export function askRetryDelay(
  { retryDelay }: GroupSettings,
  { attempt, error, message }: { attempt: number; error: unknown; message: Message | undefined },
  { report }: Receiver,
): number | false | undefined {
  try {
    return retryDelay && readDelay(retryDelay(attempt, error));
  } catch (mistake) {
    report(bridgeError('LISTENER', mistake, message, 'retryDelay failed, so claimAfter holds'));
    return undefined;
  }
}
