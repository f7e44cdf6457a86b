/** Calls `task` after the microtasks in which a rejection is passed on. No fake timer holds it up. */
export function nextTurn(task: () => void): void {
  void Promise.resolve().then().then(task);
}
