// What a link has to do where an older copy of the package is loaded too.
import type { Emit, EmitterState } from '../../types/internal.js';
import { addToSetting } from '../core/dispatch/settings.js';
import { isOurMethod, isOurs } from '../core/listeners/brand.js';
import { isOlderThan, refuseOlder } from '../core/listeners/release.js';
import { everyEvent } from '../subscriptions/hooks.js';
import { listen } from '../subscriptions/listen.js';
import { selects } from '../subscriptions/selection.js';
import { onSettingsOf } from '../subscriptions/spy.js';
import { invalidValue } from '../tools/errors.js';
import { sharedMap } from '../tools/shared-map.js';
import { noop } from '../tools/values.js';
import type { LinkSettings } from './options.js';

/** Calls `callback` as each run of an emitter begins, until the returned function is called. */
export function onEachRun(emitter: EmitterState, callback: (emit: Emit) => void): () => void {
  function follow(emit: Emit): false {
    if (emit.state === 'begun') callback(emit);
    return false;
  }
  if (!isOlderThan(emitter, 1.3))
    return onSettingsOf(emitter, (holder) => addToSetting(holder, 'followers', { follow }));
  // An older `emit` knows of no followers but those among its steps.
  return listen(emitter, everyEvent('recorder'), { hear: noop, follow, permanent: true });
}

/** What the links of 1.1 share in place of a relay. */
interface Station {
  join(): () => void;
  crossingOf?(name: symbol, emit: object): object;
  /** Only on what later links put in a station's place: how many of them are open. */
  laterLinks?: number;
}

const kStations = Symbol.for('emitpipe.stations.1');

function refuseMixedLinks(): never {
  const reason = 'must not have links of both emitpipe 1.1 and a later version, which would loop';
  throw invalidValue('emitter', reason);
}

/** A station forgets its latest crossing when its last link leaves. */
function hasOpenLinks(station: Station): boolean {
  const probe = () => station.crossingOf!(kStations, station);
  const crossing = probe();
  station.join()();
  return probe() === crossing;
}

/**
 * Refuses an emitter on which a link would send back what it has received. Until the returned
 * function is called, links of 1.1 are refused in turn.
 */
export function claimForLink(emitter: EmitterState, { sent, received }: LinkSettings): () => void {
  const goesBothWays =
    sent.names.some((name) => selects(received, name)) ||
    received.names.some((name) => selects(sent, name)) ||
    sent.patterns.some(({ text }) => selects(received, text));
  if (goesBothWays && isOurs(emitter) && !isOurMethod(emitter.emit))
    refuseOlder(emitter, 'a link that goes both ways through an override of emit');
  const stations = sharedMap<Station>(kStations);
  const found = stations.get(emitter);
  if (found?.crossingOf && hasOpenLinks(found)) refuseMixedLinks();
  const claim = found?.laterLinks ? found : { join: refuseMixedLinks, laterLinks: 0 };
  claim.laterLinks!++;
  stations.set(emitter, claim);
  return () => {
    claim.laterLinks!--;
    if (!claim.laterLinks) stations.delete(emitter);
  };
}
