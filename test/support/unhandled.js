import { tick } from './helpers.js';

/** The reasons of the rejections that are left unhandled while `action` runs, or just after. */
export async function unhandledDuring(action) {
  const [reasons, others] = [[], process.listeners('unhandledRejection')];
  process
    .removeAllListeners('unhandledRejection')
    .on('unhandledRejection', (reason) => reasons.push(reason));
  try {
    action();
    await tick();
    await tick();
  } finally {
    process.removeAllListeners('unhandledRejection');
    for (const listener of others) process.on('unhandledRejection', listener);
  }
  return reasons;
}
