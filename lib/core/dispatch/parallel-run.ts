import type { EmitterState, Listener, Name } from '../../../types/internal.js';
import { show } from '../../platform/inspect.js';
import { describeFailure } from '../../tools/errors.js';
import { isThenable, noop } from '../../tools/values.js';
import { isGuard } from '../listeners/entry.js';
import { AsyncRun } from './async-run.js';
import { startRun } from './start.js';

interface Slot {
  listener: Listener;
  result?: unknown;
  failure?: [error: unknown];
}

/** A wait, a link or `tap.pass` is none of the user's listeners, and has no result to give. */
function hasResult({ _entry }: Listener): boolean {
  return !_entry?.options.subscriber || !!_entry.options.subscriber.listener;
}

/** A run that takes its hooks and its guards in turn, and then all other listeners as one step. */
class ParallelRun extends AsyncRun<unknown[]> {
  /** A slot for each listener by priority, and the same slots in running order. */
  private slots: Slot[] = [];
  private running: Slot[] = [];
  private hasFailed = false;

  override async finish(): Promise<unknown[]> {
    await super.finish();
    const slots = this.stoppedBy ? [] : this.slots;
    return slots.filter(({ listener }) => hasResult(listener)).map(({ result }) => result);
  }

  protected override begin(): void {
    super.begin();
    this.slots = this.listeners.map((listener) => ({ listener }));
    const guards = this.slots.filter(({ listener }) => isGuard(listener));
    this.running = [...guards, ...this.slots.filter(({ listener }) => !isGuard(listener))];
    this.listeners = this.running.map(({ listener }) => listener);
  }

  protected override next(): boolean {
    if (!this.hasFailed) return super.next();
    const errors = this.slots.flatMap(({ failure }) => failure ?? []);
    const summary = `${errors.length} listener(s) of ${show(this.name)} failed`;
    throw new AggregateError(errors, `${summary}, the first with: ${describeFailure(errors[0])}`);
  }

  protected override call(): unknown {
    if (!this.listener || isGuard(this.listener)) return super.call();
    const pending = [this.start(this.slot!)];
    while (this.slot !== this.running.at(-1)) {
      super.next();
      pending.push(this.start(this.slot!));
    }
    return Promise.all(pending).then(noop);
  }

  protected override applyResult(result: unknown): void {
    if (isGuard(this.listener)) this.slot!.result = result;
    super.applyResult(result);
  }

  protected override fail(error: unknown): void {
    if (this.slot) this.failIn(this.slot, error);
    else super.fail(error);
  }

  private failIn(slot: Slot, error: unknown): void {
    try {
      super.fail(error, slot.listener);
    } catch (unhandled) {
      slot.failure = [unhandled];
      this.hasFailed = true;
    }
  }

  private get slot(): Slot | undefined {
    return this.listener && this.running[this.position - this.hooks.length];
  }

  private start(slot: Slot): unknown {
    const succeed = (result: unknown) => {
      if (!slot.listener._entry?.observe) slot.result = result;
    };
    const fail = (error: unknown) => this.failIn(slot, error);
    try {
      const result = super.call();
      return isThenable(result) ? Promise.resolve(result).then(succeed, fail) : succeed(result);
    } catch (error) {
      return fail(error);
    }
  }
}

/** Emits as `emitParallel` does. */
export function runParallel(emitter: EmitterState, name: Name, args: unknown[]) {
  return startRun(ParallelRun, emitter, name, args);
}
