// NODE_DEBUG does not exist on the web.
import type { Emitter, Listener, Name, Run } from '../../types/internal.js';

export const debugging: boolean = false;

export function noteOrigin(_emitter: Emitter, _name: Name, _listener: Listener): void {}

export function traceRun(_run: Run): void {}
