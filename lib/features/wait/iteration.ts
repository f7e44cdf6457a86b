import type { AnyEmitter, Caller, Name, Selection } from '../../../types/internal.js';
import { hasName } from '../../subscriptions/arguments.js';
import { selects, union } from '../../subscriptions/selection.js';
import { PushIterator } from '../../tools/push-iterator.js';
import { noop } from '../../tools/values.js';
import type { WaitSettings } from './options.js';
import { type OnMatch, Wait } from './wait.js';

/** A wait that goes on after a match, up to its limit or an `until` event. */
export class Iteration extends Wait {
  readonly events = new PushIterator<unknown>(noop);
  readonly #until: Selection;

  constructor(
    emitter: AnyEmitter,
    wanted: Selection,
    settings: WaitSettings,
    until: Selection,
    limit: number,
  ) {
    const accept: OnMatch = (args, event) => this.events.push({ event, args });
    super(emitter, wanted, settings, accept, (error) => this.events.fail(error));
    this.#until = until;
    this.left = limit;
  }

  open(caller: Caller): void {
    try {
      this.start(caller);
      if (this.left === 0) this.end();
      this.listen(union(this.awaited, this.#until));
    } catch (error) {
      this.end();
      throw error;
    }
  }

  override isFailure(name: Name): boolean {
    return super.isFailure(name) && !hasName(this.#until.names, name);
  }

  override hear(name: Name, args: unknown[]): void {
    if (this.listening.ended) return;
    const isFailure = this.isFailure(name);
    if (isFailure || selects(this.awaited, name)) super.hear(name, args);
    if (!isFailure && !selects(this.#until, name)) return;
    this.listening.end();
    this.afterVerdicts(() => this.end());
  }

  override end(): void {
    this.events.end();
    super.end();
  }
}
