// Subscriptions, filed by event name and then by their address's entries in key order. Map keys
// tell `1` from `'1'` and need no separators, so no two addresses can collide.
import type { Name } from '../../types/internal.js';
import { keyOf } from '../subscriptions/arguments.js';
import { invalidType } from '../tools/errors.js';
import { isPlainObject } from '../tools/values.js';

/** An address, copied: its keys in order, each followed by its value. */
export type Path = unknown[];

export function readAddress(address: unknown): Path {
  if (!isPlainObject(address) || Object.getOwnPropertySymbols(address).length) {
    throw invalidType('address', 'a plain object with string keys', address);
  }
  const path: Path = [];
  for (const key of Object.keys(address).sort()) {
    const value = address[key];
    if (Object(value) === value) throw invalidType(`address.${key}`, 'a primitive', value);
    path.push(key, value);
  }
  return path;
}

interface Branch<Item> {
  items?: Set<Item>;
  children?: Map<unknown, Branch<Item>>;
}

function stepsTo(name: Name, path: Path): unknown[] {
  return [keyOf(name), ...path];
}

/** Collects the items at every address that consists of entries of `path`, from `start` on. */
function gather<Item>(
  branch: Branch<Item> | undefined,
  path: Path,
  start: number,
  found: Item[],
): Item[] {
  branch?.items?.forEach((item) => found.push(item));
  for (let index = start; branch?.children && index < path.length; index += 2) {
    const child = branch.children.get(path[index])?.children?.get(path[index + 1]);
    gather(child, path, index + 2, found);
  }
  return found;
}

function itemsBelow<Item>({ items, children }: Branch<Item>): Item[] {
  return [...(items ?? []), ...[...(children?.values() ?? [])].flatMap(itemsBelow)];
}

/** Removes an item, and every branch that it leaves empty. */
function prune<Item>(branch: Branch<Item>, steps: unknown[], depth: number, item: Item): void {
  if (depth === steps.length) {
    branch.items!.delete(item);
    return;
  }
  const child = branch.children!.get(steps[depth])!;
  prune(child, steps, depth + 1, item);
  if (!child.items?.size && !child.children?.size) branch.children!.delete(steps[depth]);
}

export class AddressTree<Item> {
  readonly #root: Branch<Item> = {};
  everAdded = 0;

  /** Files an item, and returns the way to remove it, which may be called once. */
  add(name: Name, path: Path, item: Item): () => void {
    this.everAdded++;
    const steps = stepsTo(name, path);
    let branch = this.#root;
    for (const step of steps) {
      branch.children ??= new Map();
      if (!branch.children.has(step)) branch.children.set(step, {});
      branch = branch.children.get(step)!;
    }
    branch.items ??= new Set();
    branch.items.add(item);
    return () => prune(this.#root, steps, 0, item);
  }

  /** The items at exactly this address. */
  at(name: Name, path: Path): Item[] {
    return [...(this.#find(name, path)?.items ?? [])];
  }

  /** The items at this address, and at any that has only some of its entries. */
  matching(name: Name, path: Path): Item[] {
    return gather(this.#find(name, []), path, 0, []);
  }

  /** Every item, with its event's name. */
  all(): [Item, Name][] {
    return [...(this.#root.children ?? [])].flatMap(([name, branch]) =>
      itemsBelow(branch).map((item): [Item, Name] => [item, name as Name]),
    );
  }

  #find(name: Name, path: Path): Branch<Item> | undefined {
    let branch: Branch<Item> | undefined = this.#root;
    for (const step of stepsTo(name, path)) branch = branch?.children?.get(step);
    return branch;
  }
}
