// Warns of an emitter that sends the events for which it is a group's member, and so hears them twice.
import type { Selection } from '../../../types/internal.js';
import type { Route } from '../../bridge/transport.js';
import { show } from '../../platform/inspect.js';
import { warn } from '../../platform/warn.js';
import { eventsOf, selects, showSelection } from '../../subscriptions/selection.js';
import type { StreamSettings } from '../settings.js';

interface LinkRole {
  route: Route;
  name: string | undefined;
  settings: StreamSettings;
}

const rolesByEmitter = new WeakMap<object, Set<LinkRole>>();

/** A pattern's text stands in for the names that it matches. */
function overlap(one: Selection, other: Selection): boolean {
  const isWithin = (some: Selection, all: Selection) =>
    eventsOf(some).some((event) => selects(all, event));
  return isWithin(one, other) || isWithin(other, one);
}

function warnIfDoubled(sender: LinkRole, member: LinkRole): void {
  const keyOf = ({ settings }: LinkRole) => settings.driver.prefix + settings.key;
  const { group } = member.settings;
  const isSameChannel = keyOf(sender) === keyOf(member) && sender.name === member.name;
  if (!group || !isSameChannel || !overlap(sender.route.sent, member.route.received)) return;
  warn(
    `An emitter sends ${showSelection(sender.route.sent)} to the stream ${show(member.settings.key)}, and is a member of its group ${show(group.name)} too. Its listeners get each event twice: at the emit, and from the group. Send from another emitter`,
    { name: 'Warning', code: 'EMITPIPE_SENDER_IS_MEMBER' },
  );
}

/** Notes what a link does on its emitter, until the returned function is called. */
export function noteRole(settings: StreamSettings, route: Route, name: string | undefined) {
  const role = { route, name, settings };
  const roles = rolesByEmitter.get(route.emitter) ?? new Set();
  for (const other of roles) {
    warnIfDoubled(role, other);
    warnIfDoubled(other, role);
  }
  rolesByEmitter.set(route.emitter, roles.add(role));
  return () => roles.delete(role);
}
