// One received event, as its listeners know it: here, and on the emitters to which `tap.pass` takes it.
import type { BridgeError, Delivery, Message } from '../../types/bridge.js';
import type { Arrival, Emit, Follower } from '../../types/internal.js';
import { markReceived, stopAtStep } from '../core/dispatch/delivery.js';
import { showArrival } from '../core/dispatch/details.js';
import { bridgeError, idOf } from './errors.js';

/** What all events that come in by one link have in common. */
export interface Entrance extends Pick<Arrival, 'link'> {
  /** Whether the link is a group's member, which answers for what becomes of an event. */
  isShared: boolean;
  report(error: BridgeError): void;
}

/** What a transport knows of an event, beside its message. */
export interface Occasion {
  attempt?: number;
  isLetter?: boolean;
}

export class Reception implements Arrival, Follower {
  readonly message: Message;
  readonly link: object;
  readonly isShared: boolean;
  readonly isLetter: boolean;
  isRelayed: boolean;
  /** Its run, once that has begun, where it is awaited. */
  emit: Emit | undefined;
  /** The runs to which `tap.pass` has passed it on. */
  passedTo: Emit[] | undefined;
  readonly #report: Entrance['report'];
  readonly #attempt: number;
  #delivery: Delivery | undefined;
  #controller: AbortController | undefined;
  #abortReason: BridgeError | undefined;

  constructor(message: Message, { link, isShared, report }: Entrance, occasion?: Occasion) {
    this.message = message;
    this.link = link;
    this.isShared = isShared;
    this.isLetter = occasion?.isLetter ?? false;
    this.isRelayed = !isShared;
    this.#report = report;
    this.#attempt = occasion?.attempt ?? 1;
  }

  readonly onRejection = (error: unknown): void => {
    if (!this.isAbortBehind(error)) this.#report(bridgeError('LISTENER', error, this.message));
  };

  /** Most listeners never ask, and a signal costs more than all else that a link does for an event. */
  get delivery(): Delivery {
    const getSignal = () => this.#getSignal();
    this.#delivery ??= {
      id: idOf(this.message),
      attempt: this.#attempt,
      get signal() {
        return getSignal();
      },
    };
    return this.#delivery;
  }

  /** A listener that heeds its signal fails with what has been reported already. */
  isAbortBehind(error: unknown): boolean {
    const reason = this.#abortReason;
    return !!reason && (error === reason || Object(error).cause === reason);
  }

  /** Gives the listeners up. Those behind the ones at work will not run. */
  abort(reason: BridgeError): void {
    this.#abortReason = reason;
    this.#controller?.abort(reason);
  }

  follow(emit: Emit): void {
    if (emit.state === 'begun') {
      this.emit = emit;
      markReceived(emit, this);
    } else this.#stopIfAborted(emit);
  }

  /** To the links of a derived emitter the event is a new one, so only its listeners are told. */
  passOn(starter: Follower | undefined): Follower {
    let passed: Emit | undefined;
    return {
      follow: (emit) => {
        // An override of `emit` may start other runs around it.
        if (!passed && emit.name === this.message.event) {
          passed = emit;
          this.passedTo ??= [];
          this.passedTo.push(emit);
          showArrival(emit, this);
          starter?.follow(emit);
        }
        return emit === passed ? this.#stopIfAborted(emit) : false;
      },
    };
  }

  #stopIfAborted(emit: Emit): void {
    if (this.#abortReason && emit.state === 'resumed') stopAtStep(emit);
  }

  #getSignal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.#abortReason) this.#controller.abort(this.#abortReason);
    return this.#controller.signal;
  }
}
