// What a script can do to a group without becoming a member.
import type { DeadLetter, DeadLetterOptions, GroupControls } from '../../../types/redis.js';
import { bridgeError } from '../../bridge/errors.js';
import { warnOfUnknownOptions } from '../../core/listeners/unknown-options.js';
import { show } from '../../platform/inspect.js';
import { assertObject } from '../../subscriptions/arguments.js';
import { assertCount, assertType, invalidType, invalidValue } from '../../tools/errors.js';
import { runErrand } from '../errand.js';
import { isId, START } from '../position.js';
import type { GroupSettings, StreamSettings } from '../settings.js';
import { readBacklog } from './backlog.js';
import { readLetter } from './letter.js';
import { LETTERS_PER_CALL, Mailbag } from './mailbag.js';
import { takeCensus } from './scripts/census.js';

function assertLetterId(id: unknown, name: string): void {
  assertType(id, 'string', name);
  if (!isId(id as string))
    throw invalidValue(name, `must be an id that deadLetters() has given. Received ${show(id)}`);
}

function pagesOfIds(ids: unknown): string[][] {
  if (!Array.isArray(ids)) throw invalidType('ids', 'an array of the ids of dead letters', ids);
  for (const [index, id] of ids.entries()) assertLetterId(id, `ids[${index}]`);
  const distinct = [...new Set(ids)];
  const pages = [];
  for (let start = 0; start < distinct.length; start += LETTERS_PER_CALL)
    pages.push(distinct.slice(start, start + LETTERS_PER_CALL));
  return pages;
}

export function groupControls(settings: StreamSettings): GroupControls {
  const { key, codec } = settings;

  function groupFor(method: string): GroupSettings {
    if (settings.group) return settings.group;
    throw invalidValue('options.group', `must be given to redisStream(), for ${method}()`);
  }

  /** A misspelt name must not pass for a group that has nothing to do. */
  function noSuchGroup({ name }: GroupSettings): Error {
    return bridgeError(
      'NO_GROUP',
      `the stream ${show(key)} has none named ${show(name)}. Its first member makes it`,
    );
  }

  /** Dead letters outlast their group, and can still be read and dropped. */
  function withMailbag<Result>(
    group: GroupSettings,
    needsGroup: boolean,
    work: (mailbag: Mailbag) => Promise<Result>,
  ): Promise<Result> {
    return runErrand(settings, async (connection) => {
      const mailbag = new Mailbag(connection, group);
      const isKnown =
        (!needsGroup && (await mailbag.count())) || (await takeCensus(connection, group, 'main'));
      if (!isKnown) throw noSuchGroup(group);
      return work(mailbag);
    });
  }

  return {
    async backlog() {
      const group = groupFor('backlog');
      const backlog = await runErrand(settings, (connection) => readBacklog(connection, group));
      if (!backlog) throw noSuchGroup(group);
      return backlog;
    },

    async deadLetters(options: DeadLetterOptions = {}) {
      const group = groupFor('deadLetters');
      assertObject(options, 'options');
      warnOfUnknownOptions('deadLetters', options, ['limit', 'after']);
      const { limit = Infinity, after = START } = options;
      assertCount(limit, 0, 'options.limit');
      assertLetterId(after, 'options.after');
      return withMailbag(group, false, async (mailbag) => {
        const letters: DeadLetter[] = [];
        for await (const page of mailbag.pages(after, limit))
          letters.push(...page.map((entry) => readLetter(entry, codec)));
        return letters;
      });
    },

    async retryDeadLetters(ids) {
      const group = groupFor('retryDeadLetters');
      const given = ids === undefined ? undefined : pagesOfIds(ids);
      return withMailbag(group, true, async (mailbag) => {
        let count = 0;
        for await (const page of given ?? mailbag.pagesOfAllIds())
          count += await mailbag.retry(page);
        return count;
      });
    },

    async dropDeadLetters(ids) {
      const group = groupFor('dropDeadLetters');
      const given = pagesOfIds(ids);
      return withMailbag(group, false, async (mailbag) => {
        let count = 0;
        for (const page of given) count += await mailbag.drop(page);
        return count;
      });
    },
  };
}
