// Makes the message for args with errors among them: the table, and the errors as they can cross.
import type { Message } from '../../../types/bridge.js';
import { setOwn, succeeds } from '../../tools/values.js';
import type { OwnTransport } from '../transport.js';
import { clone, writesCausePortably } from '../host.js';
import type { ErrorProperties, Property } from './error-properties.js';
import { type Row, tableOfErrors } from './error-table.js';
import { jsonTest } from './json.js';
import { keysOfParts } from './object-graph.js';
import { copyOfError, withStandIns } from './stand-ins.js';
import { isError } from './survey.js';

/** `JSON.stringify` gets another table than a clone does. */
type ErrorTable = Row[] & { toJSON?(): Row[] };

/** Returns what makes a stand-in for an error that holds more than a copy of it should take along. */
function standInMaker(properties: ErrorProperties, { keepsCause }: OwnTransport) {
  const isJson = jsonTest({ entersErrors: true });
  const places = new Map([...properties.kept.keys()].map((error, index) => [error, index]));

  /** The table has the cause in any case. Node 20 cannot read a cyclic one back. */
  function isCauseSafe(error: Error, cause: unknown): boolean {
    const isFarther = places.get(cause as Error)! > places.get(error)!;
    return (keepsCause || writesCausePortably) && (isFarther || !properties.holdsError(cause));
  }

  return (error: object) => {
    if (!isError(error)) return undefined;
    const isSafe = ({ key, value, isShown }: Property) =>
      (key !== 'cause' || isCauseSafe(error, value)) && (!isShown || isJson(value));
    const keys = new Set(
      keptOf(properties, error)
        .filter(isSafe)
        .map(({ key }) => key),
    );
    const own = keysOfParts(error);
    const safe = own.filter((key) => keys.has(key));
    return safe.length < own.length ? copyOfError(error, safe) : undefined;
  };
}

/** A getter or a `toJSON` may give an error that was not there before. It keeps its name and message. */
function keptOf({ kept }: ErrorProperties, error: Error): Property[] {
  const bare = (key: 'name' | 'message' | 'stack') => ({ key, value: error[key], isShown: false });
  return kept.get(error) ?? [bare('name'), bare('message'), bare('stack')];
}

export function withErrors(
  message: Message,
  properties: ErrorProperties,
  transport: OwnTransport,
): Message {
  const standInFor = standInMaker(properties, transport);
  if (![...properties.kept.values()].some(({ length }) => length))
    return withStandIns(message, standInFor);

  function tableForJson(): Row[] {
    const isJson = jsonTest({ entersErrors: false });
    // A transport that can be asked has been, and its codec may take more than JSON does.
    const isTaken = ({ value }: Property) =>
      (!!transport.encode && !properties.holdsError(value)) || isJson(value);
    const propertiesOf = (error: Error) => keptOf(properties, error).filter(isTaken);
    const scope = transport.serializes ? 'all' : 'errors';
    return withStandIns(tableOfErrors(message.args, propertiesOf, scope), standInFor);
  }

  const errors = tableOfErrors(message.args, (error) => keptOf(properties, error), 'none');
  const detailed = withStandIns({ ...message, errors }, standInFor);
  setOwn(detailed.errors, 'toJSON', tableForJson, false);
  return detailed;
}

/** A structured clone that is still right under JSON, though no `toJSON` among the args is cloned. */
export function cloneMessage(message: Message): Message {
  const table = message.errors as ErrorTable | undefined;
  if (!table) return clone(message);
  const [copy, rows] = clone([message, table.toJSON!().map(settleJson)] as const);
  setOwn(copy.errors!, 'toJSON', () => rows, false);
  return copy;
}

/** Makes plain data of what an error's `toJSON` gave. As ever, a property that cannot be copied is left out. */
function settleJson(row: Row): Row {
  if (isError(row.error)) return row;
  const isCopied = ([, value]: [string, unknown]) =>
    isError(value) || succeeds(() => JSON.stringify(clone(value)));
  const shown = Object.fromEntries(Object.entries(row.shown).filter(isCopied));
  return JSON.parse(JSON.stringify({ ...row, shown }));
}
