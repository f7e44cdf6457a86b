import { tick, withProcessListener } from './helpers.js';

/** The reasons of the rejections that are left unhandled while `action` runs, or just after. */
export async function unhandledDuring(action) {
  const reasons = [];
  const note = (reason) => reasons.push(reason);
  await withProcessListener('unhandledRejection', note, () => {
    // To await its result would handle that.
    action();
    return tick();
  });
  return reasons;
}
