// Sets the events that were expected beside those that came.
import { showInFull } from '../platform/inspect.js';
import { keyOf } from '../subscriptions/arguments.js';
import { LISTED, type Logged, showEvent } from './log.js';
import { describeDifference, forDiff, sidesOf } from './matching/differences.js';
import { argsMatch } from './matching/is-match.js';

/** How far ahead the two lists are searched for the place where they agree again. */
const RESYNC_RANGE = 20;

/** How many events that were as expected are shown ahead of the first that was not. */
const CONTEXT = 3;

/** An event that is missing has no `actual`, and one too many has no `expected`. */
interface DiffRow {
  expected?: Logged;
  actual?: Logged;
  isMet?: boolean;
}

const hasSameName = (one: Logged, other: Logged) => keyOf(one.event) === keyOf(other.event);

export function fitsEvent(expected: Logged, actual: Logged): boolean {
  return hasSameName(expected, actual) && argsMatch(expected.args, actual.args);
}

/** A matcher may throw for an event that it was not meant for. */
function seemsToFit(expected: Logged, actual: Logged): boolean {
  try {
    return fitsEvent(expected, actual);
  } catch {
    return false;
  }
}

/** The row for the first of each list, or for the first of one if the other's comes later. */
function firstRowOf(expected: Logged[], actual: Logged[]): DiffRow {
  const [wanted] = expected;
  const [found] = actual;
  if (!wanted || !found) return { expected: wanted, actual: found };
  if (seemsToFit(wanted, found)) return { expected: wanted, actual: found, isMet: true };
  const isInStep = expected.length === actual.length && hasSameName(wanted, found);
  if (!isInStep && actual.some((later) => seemsToFit(wanted, later))) return { actual: found };
  if (!isInStep && expected.some((later) => seemsToFit(later, found))) return { expected: wanted };
  if (hasSameName(wanted, found)) return { expected: wanted, actual: found };
  return actual.some((later) => hasSameName(wanted, later))
    ? { actual: found }
    : { expected: wanted };
}

export function alignEvents(expected: Logged[], actual: Logged[]): DiffRow[] {
  const rows: DiffRow[] = [];
  let expectedAt = 0;
  let actualAt = 0;
  while (expectedAt < expected.length || actualAt < actual.length) {
    const row = firstRowOf(
      expected.slice(expectedAt, expectedAt + RESYNC_RANGE),
      actual.slice(actualAt, actualAt + RESYNC_RANGE),
    );
    rows.push(row);
    if (row.expected) expectedAt++;
    if (row.actual) actualAt++;
  }
  return rows;
}

function firstUnmet(rows: DiffRow[]): number {
  // A matcher that answers differently the second time leaves none.
  return Math.max(
    rows.findIndex(({ isMet }) => !isMet),
    0,
  );
}

/** The first difference, in words. */
export function summarise(rows: DiffRow[]): string {
  const index = firstUnmet(rows);
  const { expected, actual } = rows[index];
  const place = `event ${index + 1}`;
  if (!actual) return `${place}, ${showInFull(expected!.event)}, is missing`;
  if (!expected) return `${place}, ${showInFull(actual.event)}, was not expected there`;
  return `${place}, ${showInFull(actual.event)}, has other args${describeDifference(expected.args, actual.args)}`;
}

function linesOf({ expected, actual, isMet }: DiffRow): string[] {
  if (isMet) return [`  ${showEvent(actual!)}`];
  const lines = [];
  if (actual) lines.push(`+ ${showEvent(actual)}`);
  if (expected) lines.push(`- ${showEvent(expected)}`);
  return lines;
}

export function showRows(rows: DiffRow[]): string {
  const start = Math.max(firstUnmet(rows) - CONTEXT, 0);
  const end = start + LISTED;
  return [
    '+ actual - expected',
    '',
    ...(start > 0 ? ['  ...'] : []),
    ...rows.slice(start, end).flatMap(linesOf),
    ...(end < rows.length ? ['  ...'] : []),
    '',
  ].join('\n');
}

/** The two lists of `[name, ...args]` that a test runner makes its diff of. */
export function sidesOfRows(rows: DiffRow[]): { actual: unknown[]; expected: unknown[] } {
  const sides = { actual: [] as unknown[], expected: [] as unknown[] };
  for (const { expected, actual } of rows) {
    if (expected && actual) {
      const args = sidesOf(expected.args, actual.args);
      sides.actual.push([actual.event, ...args.actual]);
      sides.expected.push([actual.event, ...args.expected]);
    } else {
      const { event, args } = (actual ?? expected)!;
      sides[actual ? 'actual' : 'expected'].push([event, ...args.map(forDiff)]);
    }
  }
  return sides;
}
