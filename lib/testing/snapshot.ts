import type { Name } from '../../types/internal.js';
import { show } from '../platform/inspect.js';
import { warn } from '../platform/warn.js';
import { describeFailure, invalidType } from '../tools/errors.js';
import { deepCopy } from './deep-copy.js';

export type CopyArgs = (args: unknown[], event: Name) => unknown[];

/** What the option `snapshot` does to an event's args. */
export function readSnapshot(snapshot: unknown = false): CopyArgs {
  if (snapshot === false) return (args) => args;
  if (snapshot === true) return (args) => args.map(deepCopy);
  if (typeof snapshot === 'function') return copyingWith(snapshot as (arg: unknown) => unknown);
  throw invalidType('options.snapshot', 'of type boolean or function', snapshot);
}

/** A throw must not reach the emit, since recording changes nothing. */
function copyingWith(copy: (arg: unknown) => unknown): CopyArgs {
  const warnedOf = new Set<Name>();
  function copyOrKeep(arg: unknown, event: Name): unknown {
    try {
      const copied = copy(arg);
      if (copied === undefined && arg !== undefined)
        throw new TypeError('The function returned nothing');
      return copied;
    } catch (cause) {
      const message = `A recorder could not copy an arg of ${show(event)}, and notes it by reference: ${describeFailure(cause)}`;
      if (!warnedOf.has(event))
        warn(message, { name: 'Warning', code: 'EMITPIPE_NOT_COPIED', cause });
      warnedOf.add(event);
      return arg;
    }
  }
  return (args, event) => args.map((arg) => copyOrKeep(arg, event));
}
