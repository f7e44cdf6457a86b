// The far end of a link, in any runtime. It answers what the shared suite sends.
import EventEmitter, { pattern } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';

export function startPeer(channel) {
  const emitter = new EventEmitter();
  const link = bridge(emitter, channel, {
    events: pattern('both.*'),
    receive: ['ask', 'leave'],
    send: ['answer', 'unlisted', 'error', 'problem'],
    maxBytes: 100_000,
    onError: ({ code, event }) => emitter.emit('problem', code, event),
  });
  emitter
    .on('ask', (...args) => void emitter.emit('answer', ...args))
    .on('both.ping', (value) => void emitter.emit('both.pong', value))
    .on('both.count', (value) => void (value > 0 && emitter.emit('both.count', value - 1)))
    .on('both.intrude', () =>
      ['unlisted', 'error', 'answer'].forEach((name) => emitter.emit(name, name)),
    )
    .on('both.throw', () => {
      throw new Error('thrown by the peer');
    })
    .on('leave', () => void link.close());
  return link;
}
