import { setImmediate } from 'node:timers';

/** Taken as the package loads, so that fake timers which come later do not hold it up. */
const schedule = setImmediate;

/** A channel is costly, so the tasks of one turn share it. */
const tasksForNextTurn: (() => void)[] = [];

function runTasks(): void {
  for (const task of tasksForNextTurn.splice(0)) task();
}

/** No fake timer holds up a message, but jsdom hides `MessageChannel`. */
function requestTurn(): void {
  if (typeof MessageChannel !== 'function') {
    schedule(runTasks);
    return;
  }
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => {
    port1.close();
    runTasks();
  });
  port1.start();
  port2.postMessage(undefined);
}

/** Calls `task` after all ticks and microtasks, and so after Node has seen to unhandled rejections. */
export function nextTurn(task: () => void): void {
  if (!tasksForNextTurn.length) requestTurn();
  tasksForNextTurn.push(task);
}
