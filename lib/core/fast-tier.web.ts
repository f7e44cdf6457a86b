// The browser build generates no code, so that it passes a strict Content-Security-Policy.
import type { Emitter, List, Listener, Name } from '../../types/internal.js';
import { createRun, runSteps } from './run.js';

export function runList(emitter: Emitter, name: Name, list: List, ...args: unknown[]): void {
  runSteps(createRun(emitter, name, list.slice(), args));
}

export function forgetListener(_list: List, _removed: Listener): void {}
