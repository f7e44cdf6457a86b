// The inside of a stage: where it gets its input, and who gets what it publishes.
import { createScope } from '../platform/scope.js';
import { isThenable, noop } from '../tools/values.js';
import { withMembersOf } from './thenable.js';

/** Who is there to get a throw: a caller, or after a promise nobody. */
export type ThrowTarget = 'caller' | 'nobody';

/** What travels from stage to stage. */
export type Publication =
  { values: unknown[]; throwsTo: ThrowTarget } | { error: unknown; handled: boolean };

type Consumer = (publication: Publication) => void;

/** Connects a publisher to its source, and returns the way to disconnect. */
type Connect = (publisher: Publisher) => () => void;

/** One call of a stage's function. It owns the stages that are made in it. */
interface Call {
  /** How often the stage had lost a `catch` to a closing when the call began. */
  lostCatches: number;
}

/** The publisher behind each stage. */
export const publishers = new WeakMap<object, Publisher>();

const currentCall = createScope<Call>();

/** The promises that stages returned, whose rejection is dealt with. */
const handledPromises = new WeakSet<object>();

export class Publisher {
  readonly #owner = currentCall.getStore();
  readonly #consumers = new Set<Consumer>();
  /** Ends each wait for a stage that this one's function returned. */
  readonly #waits = new Set<() => void>();
  readonly #connect: Connect | undefined;
  readonly #source: Publisher | undefined;
  #disconnect: (() => void) | undefined;
  #closed = false;
  #leadsToCatch = false;
  #lostCatches = 0;

  constructor(connect?: Connect, source?: Publisher) {
    this.#connect = connect;
    this.#source = source;
    this.#wake();
  }

  addConsumer(consumer: Consumer): () => void {
    this.#wake();
    this.#consumers.add(consumer);
    return () => this.#consumers.delete(consumer);
  }

  publish(publication: Publication): void {
    if (!this.#closed) for (const consumer of [...this.#consumers]) consumer(publication);
  }

  /** Calls `fn`, and publishes its result or what that next yields. */
  run(fn: () => unknown, throwsTo: ThrowTarget): unknown {
    const call = { lostCatches: this.#lostCatches };
    let result: unknown;
    try {
      result = currentCall.run(call, fn);
    } catch (error) {
      if (throwsTo === 'caller') throw error;
      if (!this.#publishError(error, call)) void Promise.reject(error);
      return;
    }
    if (isThenable(result)) return this.#publishLater(result, call);
    this.#publishValue(result, call, throwsTo);
    return result;
  }

  markAsCatch(): void {
    for (const publisher of this.#upstream()) publisher.#leadsToCatch = true;
  }

  close(): void {
    if (this.#leadsToCatch && !this.#closed) {
      for (const publisher of this.#upstream()) publisher.#lostCatches++;
    }
    this.#closed = true;
    this.#sleep();
    for (const end of this.#waits) end();
  }

  #upstream(): Publisher[] {
    const chain: Publisher[] = [this];
    for (const publisher of chain) if (publisher.#source) chain.push(publisher.#source);
    return chain;
  }

  #publishValue(value: unknown, call: Call, throwsTo: ThrowTarget): void {
    const returned = publishers.get(value as object);
    if (returned) this.#awaitNext(returned, call);
    else this.publish({ values: [value], throwsTo });
  }

  /** Returns whether the error is dealt with: by a `catch`, or by a closing since the call. */
  #publishError(error: unknown, call: Call): boolean {
    const publication = { error, handled: false };
    this.publish(publication);
    return publication.handled || this.#closed || call.lostCatches !== this.#lostCatches;
  }

  /** Watching a promise counts as handling it, so the caller gets a new one to handle or not. */
  #publishLater(result: PromiseLike<unknown>, call: Call): unknown {
    const settled: Promise<unknown> = Promise.resolve(result).then(
      (value) => {
        this.#publishValue(value, call, 'nobody');
        return value;
      },
      (error) => {
        if (this.#publishError(error, call) || handledPromises.has(result)) {
          handledPromises.add(returned);
          settled.catch(noop);
        }
        throw error;
      },
    );
    const returned = withMembersOf(result, settled);
    return returned;
  }

  #awaitNext(returned: Publisher, call: Call): void {
    const end = () => {
      this.#waits.delete(end);
      stopConsuming();
      returned.#retire(call);
    };
    const stopConsuming = returned.addConsumer((publication) => {
      if (!this.#waits.has(end)) return;
      end();
      this.publish(publication);
    });
    this.#waits.add(end);
    if (this.#closed) end();
  }

  /** Disconnects a chain that was made just to be returned, so that such chains do not pile up. */
  #retire(call: Call): void {
    for (const publisher of this.#upstream()) {
      if (publisher.#owner !== call || publisher.#consumers.size) return;
      publisher.#sleep();
    }
  }

  #wake(): void {
    if (!this.#closed) this.#disconnect ??= this.#connect?.(this);
  }

  #sleep(): void {
    this.#disconnect?.();
    this.#disconnect = undefined;
  }
}
