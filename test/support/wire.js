import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { tick } from './helpers.js';

/** Two ends of a user's transport. Messages wait in `queue` until `deliver` is called, or a tick has passed. */
export function wire({ manual = false } = {}) {
  const ends = [0, 1].map((side) => ({
    queue: [],
    open(receiver) {
      this.receiver = receiver;
    },
    send(message) {
      this.queue.push(message);
      if (!manual) tick().then(() => this.deliver());
    },
    deliver() {
      for (const message of this.queue.splice(0)) ends[1 - side].receiver.receive(message);
    },
  }));
  return ends;
}

/**
 * A link whose far end is the test: `arrive` hands it an event, and `end.queue` has what it sent.
 * `transport` has members to put in the place of that end's.
 */
export function loneLink({ transport, ...options } = {}, emitter = new EventEmitter()) {
  const [[end], errors] = [wire({ manual: true }), []];
  Object.assign(end, transport);
  const link = bridge(emitter, end, {
    events: 'a',
    onError: (error) => errors.push(error),
    ...options,
  });
  let seq = 0;
  const messageOf = (args) => ({ emitpipe: 1, from: 'far', seq: ++seq, event: 'a', args });
  const arrive = (...args) => end.receiver.receive(messageOf(args));
  return { emitter, link, end, errors, messageOf, arrive };
}

/** A port whose far end is the test: `posted` has what a link posted to it. */
export function lonePort() {
  const posted = [];
  return Object.assign(new EventEmitter(), {
    posted,
    postMessage: (data) => void posted.push(data),
  });
}

export const faultOf = ({ code }) => code.replace('ERR_BRIDGE_', '');
export const faultsOf = (errors) => errors.map(faultOf);

/** `'resolved'`, or the fault with which a `publish` rejects. */
export const outcomeOf = (publishing) => publishing.then(() => 'resolved', faultOf);

/** The same, or `'pending'` if it has not settled after a tick. */
export const outcomeSoFar = (promise) =>
  Promise.race([outcomeOf(promise), tick().then(() => 'pending')]);
