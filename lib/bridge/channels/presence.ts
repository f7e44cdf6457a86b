// The receiving links of one name at one end of a channel. Their senders are told when the last has
// closed and when there is one again, since the channel drops what comes in between.
import type { Marks, Notice } from './greetings.js';

type Notify = (notice: Notice) => void;

interface Known {
  lastHeard: number;
  wasTold: boolean;
}

/** A sender does not say when it closes. One that is forgotten is known again by its next event. */
const MAX_KNOWN_SENDERS = 256;
/** Past so many names on a channel, those with no link are forgotten. Their senders ask again. */
const MAX_KNOWN_NAMES = 256;

export class Presence {
  readonly #senders = new Map<string, Known>();
  #links = 0;
  #hasLeft = false;
  #wasAnswered = false;

  get hasLinks(): boolean {
    return this.#links > 0;
  }

  join(notify: Notify): void {
    this.#links++;
    if (this.#links > 1) return;
    this.#wasAnswered = false;
    for (const to of this.#senders.keys()) notify({ to, isBack: true });
  }

  leave(notify: Notify): void {
    this.#links--;
    if (this.#links) return;
    this.#hasLeft = true;
    for (const [to, known] of this.#senders) {
      if (!known.wasTold) notify({ to, leftAfter: known.lastHeard });
      known.wasTold = true;
    }
    if (!this.#wasAnswered) notify({});
  }

  /** Notes a greeting or an event of the other end. */
  note({ sender, number, asks }: Marks, isEvent: boolean, notify: Notify): void {
    this.#wasAnswered = true;
    if (typeof sender !== 'string' || typeof number !== 'number') return;
    const known = this.#senders.get(sender) ?? this.#meet(sender);
    if (known.wasTold || asks) notify({ to: sender, hearsFrom: isEvent ? number : number + 1 });
    known.lastHeard = number;
    known.wasTold = false;
  }

  #meet(sender: string): Known {
    const known = { lastHeard: 0, wasTold: this.#hasLeft };
    this.#senders.set(sender, known);
    if (this.#senders.size > MAX_KNOWN_SENDERS)
      this.#senders.delete(this.#senders.keys().next().value!);
    return known;
  }
}

const presences = new WeakMap<object, Map<string, Presence>>();

export function presenceOn(channel: object, tag: string): Presence {
  const byTag = presences.get(channel) ?? new Map<string, Presence>();
  presences.set(channel, byTag);
  if (byTag.has(tag)) return byTag.get(tag)!;
  if (byTag.size >= MAX_KNOWN_NAMES)
    for (const [other, { hasLinks }] of byTag) if (!hasLinks) byTag.delete(other);
  byTag.set(tag, new Presence());
  return byTag.get(tag)!;
}
