// The ways to set a group's members up that lose events, with no error to show for it.
import type { Message } from '../../../types/bridge.js';
import type { OwnReceiver } from '../../bridge/transport.js';
import { show } from '../../platform/inspect.js';
import { warn } from '../../platform/warn.js';
import { warnOfLiteralStars } from '../../subscriptions/literal-stars.js';
import { selects } from '../../subscriptions/selection.js';
import type { StreamSettings } from '../settings.js';

/** The same for members that take the same events. The link of an older copy does not say. */
function listingOf({ route, name }: OwnReceiver): string {
  if (!route) return '';
  const { names, patterns } = route.received;
  const items = [
    ...names.map((one) => show(String(one))),
    ...patterns.map(({ text }) => `pattern(${show(text)})`),
  ];
  const listed = [...new Set(items)].sort().join(', ');
  return name === undefined ? listed : `${listed} under the name ${show(name)}`;
}

export class MemberWarnings {
  readonly listing: string;
  readonly #receiver: OwnReceiver;
  readonly #group: string;
  readonly #otherListings = new Set<string>();
  #hasHeard = false;
  #hasWarnedOfName = false;

  constructor({ group }: StreamSettings, receiver: OwnReceiver) {
    this.listing = listingOf(receiver);
    this.#receiver = receiver;
    this.#group = show(group!.name);
    if (receiver.route) warnOfLiteralStars('bridge', receiver.route.received);
  }

  /** Notes what another member of the group receives. */
  noteOther(listing: string): void {
    if (!listing || !this.listing || this.#otherListings.has(listing)) return;
    this.#otherListings.add(listing);
    warn(
      `Members of the group ${this.#group} differ in what they receive: this one ${this.listing}, and another ${listing}. An event is lost if it goes to a member that does not list it`,
      { name: 'Warning', code: 'EMITPIPE_MEMBERS_DIFFER' },
    );
  }

  /** Names may be meant to keep events apart. But not a name at only one end, nor likely one that has yet to match. */
  noteEvent({ name, event }: Message, isHeard: boolean): void {
    const { name: ownName, route } = this.#receiver;
    this.#hasHeard ||= isHeard;
    if (isHeard || this.#hasWarnedOfName || !route || !selects(route.received, event)) return;
    if (this.#hasHeard && name !== undefined && ownName !== undefined) return;
    this.#hasWarnedOfName = true;
    warn(
      `A member of the group ${this.#group} counts ${show(event)} as done without hearing it, since its link's name is ${show(ownName)}, and that of the sender's is ${show(name)}`,
      { name: 'Warning', code: 'EMITPIPE_NAMES_DIFFER' },
    );
  }
}
