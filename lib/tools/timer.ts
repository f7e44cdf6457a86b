/** A timer fires at once when asked for more than this many milliseconds. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** `setTimeout` for a delay of any length. Returns the way to cancel it. */
export function startTimer(delay: number, callback: () => void): () => void {
  // Read on each use, so that fake timers installed after the import work.
  const { setTimeout, clearTimeout } = globalThis;
  let timer: ReturnType<typeof setTimeout>;
  const arm = (left: number) => {
    const next = left > LONGEST_DELAY ? () => arm(left - LONGEST_DELAY) : callback;
    timer = setTimeout(next, Math.min(left, LONGEST_DELAY));
  };
  arm(delay);
  return () => clearTimeout(timer);
}
