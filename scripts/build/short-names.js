// A user's minifier shortens variables but no properties, so the browser build shortens these.
import { transform } from 'esbuild';

/**
 * Members of runs, waits, plans and groups. Each is shortened wherever it stands, so none may also be
 * a key that users, messages or other copies of the package know.
 */
const INTERNAL = `
  ended first keep settings underWay afters enter fail held earlier listening advance isFailure
  applyResult begin endListeners showResult takeStep shadow starter countOnSource isHearer
  derivedFailures hearers act actInTurn afterVerdicts began isReady judge lastStopped leaveSignal
  left miss offer onFailure onMatch rejectFor stopTimer waiting place unread users wrappedEmit
  removeWrapped removed prepend take turnedDown nearest caller feed firstArg isUncounted drop
  callerName defaults explain named select permanent discard restore wrap nextNumber original wrappers
  adaptFirstArg receiving passOn isCalling wasRejected
`.match(/\w+/g);

const LETTERS = 'etnrsioacufdhlpmgbvwyjkqxzABCDEFGHIJKLMNOPQRSTUVWXYZ_$';
const mangleProps = new RegExp(`^(${INTERNAL.join('|')})$`);
const mangleCache = Object.fromEntries(
  INTERNAL.map((name, index) => [name, LETTERS[index] ?? `$${LETTERS[index - LETTERS.length]}`]),
);

/** A Rollup plugin. The source maps lead to the real names. */
export const shortNames = {
  renderChunk: (code) => transform(code, { mangleProps, mangleCache, sourcemap: true }),
};
