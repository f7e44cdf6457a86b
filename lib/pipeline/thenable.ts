import { promisesBehind } from '../tools/values.js';

/** `promise`, with whatever else `original` offers, such as a request's `abort`. */
export function withMembersOf(original: object, promise: Promise<unknown>): object {
  if (original.constructor === Promise && !Object.keys(original).length) return promise;
  const thenable = new Proxy(original, {
    get(_, key) {
      const owner = key === 'then' || key === 'catch' || key === 'finally' ? promise : original;
      const member = Reflect.get(owner, key);
      const isMethod = typeof member === 'function' && key !== 'constructor';
      return isMethod ? member.bind(owner) : member;
    },
  });
  promisesBehind.set(thenable, promise);
  return thenable;
}
