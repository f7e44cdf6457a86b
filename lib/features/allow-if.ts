import type {
  AnyEvents,
  ArgsOf,
  EmitterLike,
  NameOf,
  NoEvents,
  Unsubscribe,
} from '../../types/events.js';
import type { CheckResult } from '../../types/features.js';
import type { Listener, Name } from '../../types/internal.js';
import type { UnionListener } from '../../types/listeners.js';
import type { StepOptions } from '../../types/options.js';
import type {
  IfPattern,
  PatternListener,
  SelectedArgs,
  Selector,
  WithPattern,
} from '../../types/patterns.js';
import { checkHook } from '../core/dispatch/check.js';
import { isMetaEvent } from '../core/dispatch/settings.js';
import { onAbort } from '../core/listeners/abort.js';
import { readLabel } from '../core/listeners/options.js';
import { refuseOlder } from '../core/listeners/release.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { Host } from '../platform/events/host.js';
import { show } from '../platform/inspect.js';
import { assertObject, assertOurs } from '../subscriptions/arguments.js';
import { addCheck } from '../subscriptions/checks.js';
import { warnOfLiteralStars } from '../subscriptions/literal-stars.js';
import { eventsOf, readSomeEvents, selects } from '../subscriptions/selection.js';
import { collect } from '../subscriptions/unsubscribe.js';
import { assertSignal, assertType, invalidValue } from '../tools/errors.js';
import { ANY } from '../tools/names.js';

function assertCheckable(name: Name): void {
  if (name === 'error' || isMetaEvent(name))
    throw invalidValue('eventNames', `must not have ${show(name)}, which cannot be refused`);
  if (name === ANY)
    throw invalidValue('eventNames', "must not have ANY, which is for @onEvent. Use pattern('**')");
}

/**
 * Adds a permission check, which runs ahead of all listeners. Only `true` lets the event go on.
 * With a pattern, the check gets `(name, ...args)`.
 * @example
 * allowIf(shop, pattern('stock.*'), (name, sku) => sku !== '');
 */
export function allowIf<Own = AnyEvents, Extra = NoEvents, const Items extends Selector = Selector>(
  emitter: EmitterLike<Own, Extra>,
  eventNames: WithPattern<Own, Extra, Items>,
  // A call of `matching` is typed once, by this overload.
  check: IfPattern<Items> extends []
    ? PatternListener<Own, Extra, Items, CheckResult>
    : UnionListener<SelectedArgs<Own, Extra, Items>, CheckResult>,
  options?: StepOptions,
  ...none: IfPattern<Items>
): Unsubscribe;
/**
 * Adds a permission check, which runs ahead of all listeners. Only `true` lets the event go on.
 * @example
 * allowIf(shop, 'refund', (user) => user.isAdmin, { label: 'admins' });
 */
export function allowIf<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
>(
  emitter: EmitterLike<Own, Extra>,
  eventNames: Name | readonly Name[],
  check: NoInfer<UnionListener<ArgsOf<Own, Extra, Name>, CheckResult>>,
  options?: StepOptions,
): Unsubscribe;
export function allowIf(
  emitter: unknown,
  eventNames: unknown,
  check: unknown,
  options: StepOptions = {},
) {
  assertOurs(emitter);
  if (emitter.emit === Host.prototype.emit)
    throw invalidValue('emitter', "must not have Node's emit, which runs no checks");
  refuseOlder(emitter, 'a check');
  const selection = readSomeEvents(eventNames);
  assertType(check, 'function', 'check');
  assertObject(options, 'options');
  const { signal } = options;
  assertSignal(signal);
  selection.names.forEach(assertCheckable);
  warnOfLiteralStars('allowIf', selection);
  warnOfUnknownOptions('allowIf', options, ['label', 'signal']);

  const hook = checkHook({
    check: check as Listener,
    selects: (name) => selects(selection, name),
    isToldName: selection.patterns.length > 0,
    label: readLabel(options),
    events: eventsOf(selection),
  });
  return collect((group, end) => {
    if (signal?.aborted) return;
    group.keep(() => addCheck(emitter, hook));
    if (signal) group.keep(() => onAbort(signal, end));
  });
}
