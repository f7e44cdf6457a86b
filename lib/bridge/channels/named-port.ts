// A named link shares its port, which therefore keeps nothing for a link that is not there. So the
// two ends keep each other told of their links.
import type { Message } from '../../../types/bridge.js';
import { randomId } from '../../tools/random-id.js';
import { copying } from '../errors.js';
import { clone, openBroadcastChannel, startRealTimer } from '../host.js';
import type { Size } from '../load.js';
import { Parcel } from '../outbox.js';
import type { OwnReceiver } from '../transport.js';
import { ASIDE, type Marks, type Notice } from './greetings.js';
import { LONGEST_ABSENCE_MS, Peer } from './peer.js';
import { type Packed, PortTransport } from './port.js';
import { type Presence, presenceOn } from './presence.js';

const NEVER_MADE = 'the other end made no link of this name';

/** There is none where the host has no such thing. */
function openAside(name: string): (BroadcastChannel & { unref?(): void }) | undefined {
  try {
    return openBroadcastChannel(name);
  } catch {
    return undefined;
  }
}

export class NamedPortTransport extends PortTransport {
  #peer!: Peer<Packed>;
  #presence: Presence | undefined;
  /** Where a link that only sends gets its notices. To read the port would keep a worker alive. */
  #aside: ReturnType<typeof openAside>;
  #stopHearing: (() => void) | undefined;

  get status() {
    return { pending: this.#peer.held.size };
  }

  override open(receiver: OwnReceiver): void {
    const name = receiver.listens ? randomId() : ASIDE + randomId();
    this.#peer = new Peer<Packed>(
      receiver.sends ? name : undefined,
      {
        write: (parcel, marks) => this.#write(parcel, marks),
        writeUncounted: (packed) => this.port.postMessage(packed),
        greet: (greeting, marks) => this.#postControl(greeting, marks),
        onWithdrawal: () => {
          if (!this.#peer.held.size) this.#endHearing();
        },
      },
      receiver,
    );
    super.open(receiver);
    if (receiver.listens) {
      this.#presence = presenceOn(this.port, this.tag);
      this.#presence.join(this.#notify);
      this.#peer.greet('hello');
      return;
    }
    this.#aside = openAside(name);
    this.#aside?.addEventListener('message', ({ data }) => this.#hearNotice(data));
    this.#aside?.unref?.();
  }

  override send(message: Message, size: Size): void {
    const packed = this.pack(message);
    const content = this.#peer.isPresent ? packed : copying(message, () => clone(packed));
    this.#peer.send(new Parcel(message, content, size, this.receiver.takeReceipt!(message)));
    if (!this.#peer.isAwaited || this.receiver.listens || this.#stopHearing) return;
    this.#stopHearing = this.startHearing();
    this.#peer.greet('hello');
  }

  stopReceiving(): void {
    this.#presence?.leave(this.#notify);
    this.#presence = undefined;
  }

  flush({ closing }: { closing: boolean }): Promise<void> | undefined {
    const giveUp = () => this.#peer.giveUpWaiting(NEVER_MADE);
    return closing
      ? this.#peer.settle(() => startRealTimer(LONGEST_ABSENCE_MS, giveUp))
      : undefined;
  }

  giveUp(): void {
    this.#peer.giveUp('the link closed before the other end had one of this name');
  }

  override close(): void {
    this.#aside?.close();
    super.close();
  }

  protected override hearPacked(packed: Packed): void {
    const { 1: greeting, notice, givesNotice } = packed as Packed & Marks;
    const isEvent = greeting !== 'hello' && greeting !== 'welcome';
    if (notice) return this.#hearNotice(notice);
    this.#presence?.note(packed as Marks, isEvent, this.#notify);
    if (isEvent) return super.hearPacked(packed);
    // A hello may be of a link that has closed since, so this one listens on until that is clear.
    const asks = !!this.#stopHearing && greeting === 'hello' && !!givesNotice;
    this.#peer.hearGreeting(greeting, asks);
    if (!asks || !this.#aside) this.#endHearing();
  }

  protected override end(reason: string): void {
    this.failure = reason;
    this.#presence = undefined;
    this.#peer.giveUp(reason);
    super.end(reason);
  }

  #hearNotice(notice: Notice): void {
    if (this.#peer.hearNotice(Object(notice)) && !this.#peer.isAwaited) this.#endHearing();
  }

  #endHearing(): void {
    this.#stopHearing?.();
    this.#stopHearing = undefined;
  }

  #write(parcel: Parcel<Packed>, marks: Marks): void {
    this.post(Object.assign(parcel.content, marks), parcel);
    this.#peer.markWritten(marks.number!, parcel);
  }

  #postControl(greeting: string, marks: Marks): void {
    this.port.postMessage(Object.assign([this.tag, greeting], marks));
  }

  readonly #notify = (notice: Notice): void => {
    if (!notice.to?.startsWith(ASIDE)) return this.#postControl('welcome', { notice });
    const aside = openAside(notice.to);
    aside?.postMessage(notice);
    aside?.close();
  };
}
