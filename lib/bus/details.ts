import type { DetailOptions } from '../../types/bus.js';
import { readOptions } from '../core/listeners/options.js';
import { assertOption } from '../tools/errors.js';
import { isPlainObject } from '../tools/values.js';

/** A listener's options, with `details`. */
export function readDetailOptions(given: unknown): DetailOptions {
  const options = readOptions(given);
  const { details } = isPlainObject(given) ? (given as DetailOptions) : ({} as DetailOptions);
  assertOption(details, 'boolean', 'details');
  return { ...options, details };
}
