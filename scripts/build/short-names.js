// A user's minifier shortens variables but no properties, so the browser build shortens these.
import { transform } from 'esbuild';

/** Members that neither users nor other copies of the package ever read. */
const INTERNAL = [
  // Runs, their plans and their causes
  ...['afters', 'applyResult', 'begin', 'endListeners', 'enter', 'fail', 'showResult', 'takeStep'],
  ...['isInScope', 'shadow', 'starter', 'countOnSource', 'isHearer', 'derivedFailures', 'hearers'],
  // Waits and their plans
  ...['act', 'actInTurn', 'advance', 'afterVerdicts', 'began', 'describe', 'earlier', 'held'],
  ...['isFailure', 'isReady', 'judge', 'lastStopped', 'lastTurnedDown', 'leaveSignal', 'left'],
  ...['listening', 'miss', 'offer', 'onFailure', 'onMatch', 'rejectFor', 'settings', 'stopTimer'],
  ...['turnedDown', 'underWay', 'waiting', 'caller', 'callerName', 'defaults', 'explain', 'feed'],
  ...['named', 'select'],
  // Subscribing
  ...['drop', 'firstArg', 'isUncounted', 'keep', 'permanent', 'place', 'prepend'],
  ...[
    'discard',
    'restore',
    'unread',
    'users',
    'wrap',
    'wrappedEmit',
    'removeWrapped',
    'removed',
    'first',
  ],
];

const LETTERS = 'etnrsioacufdhlpmgbvwyjkqxzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const mangleProps = new RegExp(`^(${INTERNAL.join('|')})$`);
const mangleCache = Object.fromEntries(
  INTERNAL.map((name, index) => [name, LETTERS[index] ?? `$${LETTERS[index - LETTERS.length]}`]),
);

/** A Rollup plugin. The source maps lead to the real names. */
export const shortNames = {
  renderChunk: (code) => transform(code, { mangleProps, mangleCache, sourcemap: true }),
};
