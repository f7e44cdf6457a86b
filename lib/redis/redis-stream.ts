import type { RedisClient, RedisStream, RedisStreamOptions } from '../../types/redis.js';
import { showPosition } from './position.js';
import { Reader } from './reader.js';
import { readStreamSettings } from './settings.js';
import { Writer } from './writer.js';

/**
 * A transport over a Redis Stream, for `bridge`. It opens connections of its own with the client's
 * settings, so the client is never held up, and need not be connected.
 */
export function redisStream(
  client: RedisClient,
  key: string,
  options: RedisStreamOptions = {},
): RedisStream {
  const settings = readStreamSettings(client, key, options);
  let reader: Reader | undefined;
  let writer: Writer;
  const position = () => reader?.position ?? settings.after;

  return {
    serializes: true,
    get position() {
      const reached = position();
      return reached && showPosition(reached);
    },
    open(receiver) {
      writer = new Writer(settings, receiver);
      if (receiver.listens) reader = new Reader(settings, receiver, position());
      return Promise.all([writer.start(), receiver.listens && reader!.start()]);
    },
    send: (message) => writer.add(message),
    flush({ closing }) {
      if (!closing) return writer.flush();
      // The link hears no more, so the position has to stand still from now.
      reader?.stop();
      return writer.close();
    },
  };
}
