import type {
  ClientParameter,
  GroupControls,
  RedisStream,
  RedisStreamOptions,
  StreamFor,
} from '../../types/redis.js';
import { kOwnTransport, type OwnReceiver, type OwnTransport } from '../bridge/transport.js';
import { groupControls } from './group/controls.js';
import { noteRole } from './group/double-role.js';
import { Member } from './group/member.js';
import { showPosition } from './position.js';
import { Reader } from './reader.js';
import { readStreamSettings } from './settings.js';
import { Writer } from './writer.js';

/**
 * Makes a channel over a Redis Stream, for `bridge`. It opens connections of its own with the
 * client's settings, so the client need not be connected.
 * @example
 * const link = bridge(shop, redisStream(client, 'shop:events'), { events: 'order' });
 */
export function redisStream<Call = never, Group = never>(
  client: ClientParameter<Call>,
  key: string,
  options?: RedisStreamOptions & { group?: Group | undefined },
): StreamFor<Group>;
export function redisStream(
  client: unknown,
  key: string,
  options: RedisStreamOptions = {},
): RedisStream {
  const settings = readStreamSettings(client, key, options);
  let reader: Reader | undefined;
  let writer: Writer | undefined;
  let member: Member | undefined;
  let forgetRole: (() => void) | undefined;
  const position = () => reader?.position ?? settings.after;
  const sessions = () => [writer, reader, member, member?.bell].filter((session) => !!session);

  function stopReceiving(): void {
    reader?.end();
    member?.stop();
    forgetRole?.();
  }

  const stream: RedisStream & GroupControls & OwnTransport & { [kOwnTransport]: true } = {
    ...groupControls(settings),
    [kOwnTransport]: true,
    serializes: true,
    encode: settings.codec.serialize,
    isShared: !!settings.group,
    deadLetterKey: settings.group?.deadLetterKey,
    get position() {
      const reached = settings.group ? undefined : position();
      return reached && showPosition(reached);
    },
    get status() {
      const isReconnecting = sessions().some(({ isDown, ended }) => isDown && !ended);
      return { pending: writer?.pending ?? 0, isReconnecting };
    },
    open(given) {
      const receiver = given as OwnReceiver;
      forgetRole = receiver.route && noteRole(settings, receiver.route, receiver.name);
      if (settings.group) member = new Member(settings, receiver);
      else if (receiver.listens) reader = new Reader(settings, receiver, position());
      // The link of an older copy of the package does not say whether it sends.
      writer = receiver.sends === false ? undefined : new Writer(settings, receiver);
      const running = sessions().filter(({ ended }) => !ended);
      return Promise.all(running.map((session) => session.start()));
    },
    send: (message) => writer!.add(message),
    stopReceiving,
    giveUp() {
      writer?.giveUp();
      member?.giveUp();
    },
    flush({ closing }) {
      if (!closing) return writer?.flush();
      stopReceiving();
      return Promise.all([writer?.close(), member?.close()]);
    },
  };
  return stream;
}
