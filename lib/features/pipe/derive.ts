import type { EmitterState } from '../../../types/internal.js';
import type { EventEmitterOptions } from '../../../types/options.js';
import { changeSettings, labelOf } from '../../core/dispatch/settings.js';
import { kDispose } from '../../platform/dispose.js';
import { kCapture } from '../../platform/events/host.js';
import { onNode } from '../../platform/on-node.js';
import { collect } from '../../subscriptions/unsubscribe.js';
import { asEmitter } from '../../tools/as-emitter.js';
import { invalidType } from '../../tools/errors.js';
import { noteSource } from './sources.js';
import { createTap } from './tap.js';

/** Makes an emitter that `configure` feeds from `source`. */
export function derive(
  source: EmitterState,
  configure: unknown,
  Derived: new (options: EventEmitterOptions) => object,
) {
  asEmitter(source);
  if (typeof configure !== 'function') {
    const hint = ". This is not a stream's pipe(): emitpipe/core has emitters without it";
    throw invalidType('configure', `a function${onNode ? hint : ''}`, configure);
  }
  const { onError, pipeline } = source._emitpipe ?? {};
  const captureRejections = source[kCapture] === true;
  const name = `tapped(${labelOf(source)})`;
  const derived = new Derived({ name, onError, pipeline, captureRejections }) as EmitterState;
  changeSettings(derived, { source: captureRejections ? source : undefined });
  const close = collect((group) => {
    if (onNode) noteSource(derived, source, group);
    configure(createTap(source, derived, group));
  });
  return Object.assign(derived, { close, [kDispose]: close });
}
