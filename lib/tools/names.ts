const NAME_TYPES = ['string', 'symbol', 'number'];

export function isName(value: unknown): value is PropertyKey {
  return NAME_TYPES.includes(typeof value);
}

/** The methods that add a listener. */
export const ADDERS: unknown[] = [
  'on',
  'addListener',
  'once',
  'prependListener',
  'prependOnceListener',
];

/** In `@onEvent`, every event: the method gets `(eventName, ...args)`, and only observes. */
export const ANY: unique symbol = Symbol.for('emitpipe.ANY');
