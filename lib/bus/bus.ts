import type { PipeOptions } from '../../types/bus.js';
import type { AnyEvents } from '../../types/events.js';
import type { EmitterState } from '../../types/internal.js';
import type { OptionsOrIndex } from '../../types/options.js';
import type { Pipes } from '../../types/pipes.js';
import { applyEmitterOptions, assertEmitterOptions } from '../core/init.js';
import { EventEmitter } from '../features/emitter.js';
import { kCapture } from '../platform/events/host.js';
import { createScope, hasAsyncScope } from '../platform/scope.js';
import { optionsAmong } from '../subscriptions/arguments.js';
import { assertType, codedError } from '../tools/errors.js';
import { undoAll } from '../tools/group.js';

/** Any string, until `Pipes` names some. */
export type PipeName = keyof Pipes extends never ? string : keyof Pipes;

type Pipe<Name> = EventEmitter<Name extends keyof Pipes ? Pipes[Name] : AnyEvents>;

type PipeTable = Map<string, EventEmitter>;

// The scope holds a bus's pipes and not the bus, since timers and sockets made inside `run` keep
// their scope alive.
const scope = createScope<PipeTable>();

const PIPE_OPTIONS: (keyof PipeOptions)[] = ['onError', 'pipeline', 'captureRejections'];

function pipeIn<Name>(pipes: PipeTable, given: Name, options: PipeOptions): Pipe<Name> {
  assertType(given, 'string', 'name');
  const { onError, pipeline, captureRejections } = options;
  assertEmitterOptions({ onError, pipeline, captureRejections });

  const name = given as string;
  if (!pipes.has(name)) pipes.set(name, new EventEmitter({ name }));
  const pipe = pipes.get(name) as unknown as EmitterState;
  applyEmitterOptions(pipe, { onError, pipeline });
  if (captureRejections !== undefined) pipe[kCapture] = !!captureRejections;
  return pipe as unknown as Pipe<Name>;
}

/**
 * A set of named emitters, such as those of one request.
 * @example
 * const scope = new Bus();
 */
export class Bus {
  readonly #pipes: PipeTable = new Map();

  /**
   * The emitter of that name on this bus, made on first use. `options` are set on it, new or not.
   * @example
   * bus.pipe('news', { onError: 'log' }).emit('story', 'Rain');
   */
  pipe<Name extends PipeName, Call = never>(
    name: Name,
    options?: OptionsOrIndex<PipeOptions, Call>,
  ): Pipe<Name>;
  pipe<Name>(name: Name, ...rest: unknown[]): Pipe<Name> {
    return pipeIn(this.#pipes, name, optionsAmong(rest, 'pipe', PIPE_OPTIONS));
  }

  /**
   * Makes this the current bus for `fn` and all that it awaits. Returns what `fn` returns.
   * @example
   * await new Bus().run(async () => getPipe('news').emit('story', 'Rain'));
   */
  run<Result>(fn: () => Result): Result {
    assertType(fn, 'function', 'fn');
    if (!hasAsyncScope()) {
      const message = 'Bus.run needs AsyncLocalStorage, which this runtime does not have';
      throw codedError(Error, 'ERR_FEATURE_UNAVAILABLE_ON_PLATFORM', message);
    }
    return scope.run(this.#pipes, fn);
  }

  /**
   * Drops the pipes and their listeners. Later uses of the bus get new pipes.
   * @example
   * bus.close();
   */
  close(): void {
    const closing = [...this.#pipes.values()].map((pipe) => () => pipe.removeAllListeners());
    this.#pipes.clear();
    undoAll(closing);
  }
}

/** The application-wide bus: the current one outside any `run`. */
export const bus: Bus = new Bus();

/**
 * The emitter of that name on the current bus, made on first use. `options` are set on it, new or
 * not.
 * @example
 * getPipe('news').on('story', (title) => console.log(title));
 */
export function getPipe<Name extends PipeName, Call = never>(
  name: Name,
  options?: OptionsOrIndex<PipeOptions, Call>,
): Pipe<Name>;
export function getPipe(name: PipeName, ...rest: unknown[]): unknown {
  const pipes = scope.getStore();
  const given = optionsAmong<PipeOptions>(rest, 'getPipe', PIPE_OPTIONS);
  const { onError, pipeline, captureRejections } = given;
  const options = { onError, pipeline, captureRejections };
  return pipes ? pipeIn(pipes, name, options) : bus.pipe(name, options);
}
