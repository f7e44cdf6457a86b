// Makes the message for args with errors among them: the table, and the errors as they can cross.
import type { Message } from '../../../types/bridge.js';
import { setOwn } from '../../tools/values.js';
import type { OwnTransport } from '../transport.js';
import { clone } from '../host.js';
import type { ErrorProperties, Property } from './error-properties.js';
import { type Row, tableOfErrors } from './error-table.js';
import { hasOwnJson, jsonTest } from './json.js';
import { keysOfParts, ObjectGraph, partsOf } from './object-graph.js';
import { copyOfError, withStandIns } from './stand-ins.js';
import { isError } from './survey.js';

/** `JSON.stringify` gets another table than a clone does. */
type ErrorTable = Row[] & { toJSON?(): Row[] };

/** Returns what makes a stand-in for an error that holds more than a copy of it should take along. */
function standInMaker(properties: ErrorProperties, { keepsCause }: OwnTransport) {
  const isJson = jsonTest({ entersErrors: true, takesBigInt: false });
  const places = new Map([...properties.kept.keys()].map((error, index) => [error, index]));

  /** The table has the cause in any case. Node 20 cannot read a cyclic one back, nor Node 24 any of Node 20's. */
  function isCauseSafe(error: Error, cause: unknown): boolean {
    const isFarther = places.get(cause as Error)! > places.get(error)!;
    return !!keepsCause && (isFarther || !properties.holdsError(cause));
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
    // A transport that can be asked has been, and its replacer may take a BigInt.
    const isJson = jsonTest({ entersErrors: false, takesBigInt: !!transport.encode });
    const propertiesOf = (error: Error) =>
      keptOf(properties, error).filter(({ value }) => isJson(value));
    return withStandIns(tableOfErrors(message.args, propertiesOf, true), standInFor);
  }

  const errors = tableOfErrors(message.args, (error) => keptOf(properties, error));
  const detailed = withStandIns({ ...message, errors }, standInFor);
  setOwn(detailed.errors, 'toJSON', tableForJson, false);
  return detailed;
}

/** A structured clone that is still right under JSON, though no `toJSON` among the args is cloned. */
export function cloneMessage(message: Message): Message {
  const table = message.errors as ErrorTable | undefined;
  if (!table) return clone(message);
  const [copy, rows] = clone([message, settleJson(table.toJSON!())] as const);
  setOwn(copy.errors!, 'toJSON', () => rows, false);
  return copy;
}

/** Calls each `toJSON` now. Text would repeat what errors share, so it is made only where it has to be. */
function settleJson(rows: Row[]): Row[] {
  const graph = new ObjectGraph();
  graph.explore([rows], partsOf);
  const isPlain = rows.every(({ error }) => isError(error)) && !graph.objects.some(hasOwnJson);
  if (isPlain) return rows;
  try {
    return JSON.parse(JSON.stringify(rows));
  } catch {
    return [];
  }
}
