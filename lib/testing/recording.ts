// Gets an emitter's events into a log, and knows when some may have passed it by.
import type { EmitResult } from '../../types/features.js';
import type { AnyEmitter, Emit, Listener, Name, Place } from '../../types/internal.js';
import { resultOf } from '../core/dispatch/outcome.js';
import { labelOf } from '../core/dispatch/settings.js';
import { toEntry } from '../core/listeners/entry.js';
import { warn } from '../platform/warn.js';
import { addHook } from '../subscriptions/hooks.js';
import { listen } from '../subscriptions/listen.js';
import { isRestored, keepWrapped, type Wrapping } from '../subscriptions/other-spies.js';
import { onSettingsOf, spies } from '../subscriptions/spy.js';
import { Group } from '../tools/group.js';
import { ANY } from '../tools/names.js';
import { setOwn } from '../tools/values.js';
import { Log, type Logged } from './log.js';
import { isMock, MockAudit } from './mocks.js';
import type { CopyArgs } from './snapshot.js';

/** A reason why a log may lack events. */
export interface Gap {
  reason: string;
  code: string;
}

const RESTORED: Gap = { reason: 'Another tool restored emit', code: 'EMITPIPE_EMIT_RESTORED' };
const STUBBED: Gap = { reason: 'A stub took calls of emit', code: 'EMITPIPE_EMIT_STUBBED' };

export class Recording {
  readonly emitter: AnyEmitter;
  readonly log = new Log();
  /** Ends when the recorder is stopped. */
  readonly listening = new Group();
  gap: Gap | undefined;
  /** The names of the calls that a stub did not pass on. */
  readonly stubbed = new Set<Name>();
  readonly #copy: CopyArgs;
  /** The emits under way, by their `errors`: the run of an older copy shares only that with its result. */
  readonly #underWay = new WeakMap<unknown[], Logged>();
  readonly #audit: MockAudit;
  readonly #spy: Wrapping | undefined;
  #knownGaps: number | undefined;
  #isWarningDue = false;

  constructor(emitter: AnyEmitter, copy: CopyArgs) {
    this.emitter = emitter;
    this.#copy = copy;
    const hear = (event: Name, args: unknown[], emit?: Emit) => this.#note(event, args, emit);
    const everything = { names: [], patterns: [], place: this.#place };
    listen(emitter, everything, { hear, permanent: true }, this.listening);
    this.#audit = new MockAudit(emitter);
    this.#spy = spies.get(emitter);
    this.#knownGaps = this.#spy?.gaps;
  }

  /** Other tools change `emit` in ways that no wrapper survives, and that show only afterwards. */
  keepHearing(): void {
    const spy = this.listening.ended ? undefined : this.#spy;
    // Tests look for their mock as `emitter.emit`, so it has to stay there.
    if (spy && (isRestored(spy) || !isMock(spy.emitter.emit))) keepWrapped(spy);
    this.#lookForGaps();
    if (!this.#isWarningDue) return;
    this.#isWarningDue = false;
    const { reason, code } = this.gap!;
    const message = `${reason} on ${labelOf(this.emitter)}, so a recorder may have missed events`;
    warn(message, { name: 'Warning', code });
  }

  clear(): void {
    this.keepHearing();
    this.log.clear();
    this.stubbed.clear();
    this.gap = undefined;
  }

  stop(): void {
    this.#lookForGaps();
    this.listening.end();
  }

  #lookForGaps(): void {
    if (this.listening.ended) return;
    const spy = this.#spy;
    if (spy && (spy.gaps !== this.#knownGaps || isRestored(spy))) this.#noteGap(RESTORED);
    this.#knownGaps = spy?.gaps;
    for (const name of this.#audit.findMissed()) {
      if (this.gap !== STUBBED) this.#noteGap(STUBBED);
      this.stubbed.add(name);
    }
  }

  #noteGap(gap: Gap): void {
    this.gap = gap;
    this.#isWarningDue = true;
  }

  /** An `after` is called only if the emit does not throw, and a shadow's would know nothing of the listeners. */
  readonly #place: Place = (source, _, entryFor) =>
    onSettingsOf(source, (holder) => {
      const after = holder === source ? this.#createAfter() : undefined;
      return addHook(holder, { kind: 'recorder', before: entryFor(ANY), after });
    });

  #createAfter(): Listener {
    const after: Listener = (_, result) => this.#noteResult(result as EmitResult<unknown[]>);
    toEntry(after, {}, {})._entry!.hear = (emit) => this.#noteResult(resultOf(emit));
    return after;
  }

  #note(event: Name, args: unknown[], emit: Emit | undefined): void {
    const logged = { event, args: this.#copy(args, event) };
    this.#audit.noteHeard(event);
    if (emit) this.#underWay.set(emit.errors, logged);
    this.log.add(logged);
  }

  #noteResult(result: EmitResult<unknown[]>): void {
    const logged = this.#underWay.get(result.errors);
    if (!logged || !Object.isExtensible(logged)) return;
    this.#underWay.delete(result.errors);
    // The caller of `emitResult` gets the same arrays.
    result.args = this.#copy([...result.args], logged.event);
    result.errors = [...result.errors];
    // Users compare events with `deepEqual`, so this key is not enumerable.
    setOwn(logged, 'result', result, false);
  }
}
