// A user's minifier shortens variables but no properties, so the browser build shortens these.
import { transform } from 'esbuild';

/**
 * Members of runs, waits, plans and groups. Each is shortened wherever it stands, so none may also be
 * a key that users, messages or other copies of the package know.
 */
const INTERNAL = `
  afters applyResult begin endListeners enter fail showResult takeStep isInScope shadow starter
  countOnSource isHearer derivedFailures hearers act actInTurn advance afterVerdicts began
  describe earlier held isFailure isReady judge lastStopped lastTurnedDown leaveSignal left
  listening miss offer onFailure onMatch rejectFor settings stopTimer turnedDown underWay waiting
  caller callerName defaults explain feed named select drop firstArg isUncounted keep permanent
  place prepend discard restore unread users wrap wrappedEmit removeWrapped removed first
`.match(/\w+/g);

const LETTERS = 'etnrsioacufdhlpmgbvwyjkqxzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const mangleProps = new RegExp(`^(${INTERNAL.join('|')})$`);
const mangleCache = Object.fromEntries(
  INTERNAL.map((name, index) => [name, LETTERS[index] ?? `$${LETTERS[index - LETTERS.length]}`]),
);

/** A Rollup plugin. The source maps lead to the real names. */
export const shortNames = {
  renderChunk: (code) => transform(code, { mangleProps, mangleCache, sourcemap: true }),
};
