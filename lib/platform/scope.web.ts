import { codedError } from './errors.js';

export function createScope<Value>() {
  return {
    getStore: (): Value | undefined => undefined,
    run<Result>(_value: Value, _fn: () => Result): Result {
      const message = 'Bus.run needs AsyncLocalStorage, which this runtime does not have';
      throw codedError(Error, 'ERR_FEATURE_UNAVAILABLE_ON_PLATFORM', message);
    },
  };
}
