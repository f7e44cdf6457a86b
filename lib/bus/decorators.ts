import type { ClassMark, DetailOptions, MethodMark } from '../../types/bus.js';
import type { AnyArgs } from '../../types/events.js';
import type { Listener, Selection } from '../../types/internal.js';
import type { ListenerSetting, OnceOption } from '../../types/options.js';
import type { Selector } from '../../types/patterns.js';
import { readOptions } from '../core/listeners/options.js';
import {
  keyOfPattern,
  readOneName,
  readSelection,
  showSelection,
} from '../subscriptions/selection.js';
import { assertType, codedError } from '../tools/errors.js';
import { ANY } from '../tools/names.js';
import { attach, reattach } from './attach.js';
import { getPipe, type PipeName } from './bus.js';
import { addMarks, type Mark } from './marks.js';

type MethodContext = ClassMethodDecoratorContext<object, Listener>;

function misplaced(decorator: string, place: string): Error {
  return codedError(TypeError, 'ERR_INVALID_ARG_TYPE', `@${decorator} can only mark a ${place}`);
}

/** Each name is a mark of its own. A list with a pattern is one mark, which hears an event once. */
function splitIntoMarks({ names, patterns }: Selection): Pick<Mark, 'name' | 'events'>[] {
  const alone = patterns.length ? names.filter((name) => name === ANY) : names;
  const marks = alone.map((name) => ({ name, events: readOneName(name) }));
  const events = { names: names.filter((name) => name !== ANY), patterns };
  const name = `${showSelection(events)} ${patterns.map(keyOfPattern)}`;
  return patterns.length ? [...marks, { name, events }] : marks;
}

/**
 * Marks a method as a listener for names, patterns or `ANY`. See `attach` and `@pipeAware`.
 * @example
 * ```class Reader { @onEvent('story') read(title: string) {} }```
 */
export function onEvent(
  eventNames: Selector,
  setting?: ListenerSetting<AnyArgs> | (DetailOptions & OnceOption),
): MethodMark {
  const parts = splitIntoMarks(readSelection(eventNames));
  const options = readOptions(setting, 'onEvent', ['once', 'details']) ?? {};
  const marksFor = (method: unknown, read: Mark['read']) =>
    parts.map((part) => ({ ...part, method, read, options }));

  function markStandard(method: unknown, context: MethodContext): void {
    if (context.kind !== 'method') throw misplaced('onEvent', 'method');
    const marks = marksFor(context.private ? method : context.name, context.access.get);
    context.addInitializer(function () {
      addMarks(this, marks);
      // A marked base class has attached this instance before its subclass's marks are known.
      reattach(this);
    });
  }

  function markExperimental(prototype: object, key: PropertyKey, method: unknown): void {
    if (typeof method !== 'function') throw misplaced('onEvent', 'method');
    const marks = marksFor(key, (subscriber) => Reflect.get(subscriber, key));
    addMarks(prototype, marks);
  }

  return (target: object, place: unknown, descriptor?: PropertyDescriptor) => {
    if (typeof place === 'object') markStandard(target, place as MethodContext);
    else markExperimental(target, place as PropertyKey, descriptor?.value);
  };
}

/**
 * Attaches each new instance of a class to these pipes of the current bus. See `detach`.
 * @example
 * ```@pipeAware('news') class Reader { @onEvent('story') read(title: string) {} }```
 */
export function pipeAware(...pipeNames: PipeName[]): ClassMark {
  for (const name of pipeNames) assertType(name, 'string', 'pipeName');
  return (marked, context) => {
    if (context !== undefined && context.kind !== 'class') throw misplaced('pipeAware', 'class');
    class Aware extends (marked as unknown as new (...args: unknown[]) => object) {
      constructor(...args: unknown[]) {
        super(...args);
        for (const name of pipeNames) attach(this, getPipe(name));
      }
    }
    return Object.defineProperty(Aware, 'name', { value: marked.name }) as unknown as typeof marked;
  };
}
