// Attempts within an attempt: connections whose failure is not yet the failure of the whole.
import { deferred } from '../../tools/deferred.js';
import { startTimer } from '../../tools/timer.js';
import { isRefusal, replyCodeOf } from '../replies.js';
import type { Attempt } from './driver.js';

/** A server that has not answered by now may still do so, but the next one is asked too. */
const HEAD_START_MS = 500;

/** Calls `listener` at once if the signal has aborted already. Returns the way to cancel it. */
export function whenAborted(signal: AbortSignal, listener: () => void): () => void {
  if (signal.aborted) listener();
  else signal.addEventListener('abort', listener);
  return () => signal.removeEventListener('abort', listener);
}

/** Runs `use` in an attempt of its own, which is given up as soon as it settles or is lost. */
export async function withAttempt<Result>(
  signal: AbortSignal,
  use: (attempt: Attempt) => Promise<Result>,
): Promise<Result> {
  signal.throwIfAborted();
  const own = new AbortController();
  const lost = deferred();
  const cancel = whenAborted(signal, () => lost.reject(signal.reason));
  try {
    const using = use({ signal: own.signal, onLost: lost.reject });
    return await Promise.race([lost.promise as Promise<never>, using]);
  } finally {
    cancel();
    own.abort();
  }
}

/** Resolves after that time, or as soon as `sooner` does. */
export async function atMost(milliseconds: number, sooner: Promise<unknown>): Promise<void> {
  const { promise, resolve } = deferred();
  const cancel = startTimer(milliseconds, resolve);
  await Promise.race([promise, sooner]).finally(cancel);
}

/** The attempt is lost unless the reply comes within that time. */
export function inTime<Reply>(
  milliseconds: number,
  { signal, onLost }: Attempt,
  reply: Promise<Reply>,
): Promise<Reply> {
  const cancelTimer = startTimer(milliseconds, () => onLost(new Error('Redis did not reply')));
  const cancelListener = whenAborted(signal, cancelTimer);
  return reply.finally(() => {
    cancelTimer();
    cancelListener();
  });
}

/** That a server is down says less than what another has replied. */
function mostTelling(errors: unknown[]): unknown {
  const refusal = errors.find((error) => isRefusal(error, 'cluster'));
  return refusal ?? errors.find(replyCodeOf) ?? errors[0];
}

/** Asks the servers in turn until one answers, and closes all that was opened for that. */
export function firstAnswer<Server, Answer>(
  servers: Server[],
  signal: AbortSignal,
  ask: (server: Server, attempt: Attempt) => Promise<Answer>,
): Promise<Answer> {
  return withAttempt(signal, async (search) => {
    const tries: AbortController[] = [];
    const errors: unknown[] = [];
    const answers: Promise<Answer>[] = [];
    // One listener for them all, since a signal warns of more than ten.
    whenAborted(search.signal, () => tries.forEach((each) => each.abort()));
    const answered = deferred();
    let hasAnswer = false;
    for (const server of servers) {
      if (hasAnswer || search.signal.aborted) break;
      const own = new AbortController();
      tries.push(own);
      const answer = withAttempt(own.signal, (attempt) => ask(server, attempt));
      answers.push(answer);
      const settled = answer.then(
        () => {
          hasAnswer = true;
          answered.resolve();
        },
        (error) => errors.push(error),
      );
      await atMost(HEAD_START_MS, Promise.race([settled, answered.promise]));
    }
    return Promise.any(answers).catch(() =>
      Promise.reject(mostTelling(errors) ?? new Error('The client names no server')),
    );
  });
}
