// Where servers are, as they announce it and as the user's client reaches them.

export interface Address {
  host: string;
  port: number;
}

/** `natMap` in ioredis, and `nodeAddressMap` in redis. */
export type AddressMap =
  | Record<string, Address | undefined>
  | ((name: string) => Address | null | undefined)
  | null
  | undefined;

export const addressName = ({ host, port }: Address): string => `${host}:${port}`;

/** Where to connect to, for an address that a server has announced. */
export function mapAddress(map: AddressMap, { host, port }: Address): Address {
  const name = addressName({ host, port });
  const mapped = typeof map === 'function' ? map(name) : map?.[name];
  return mapped || { host, port };
}

/** Of two with one address the earlier stays, since the user's come first and may hold settings. */
export function distinctAddresses<Server extends Address>(servers: Server[]): Server[] {
  const byName = new Map<string, Server>();
  for (const server of servers) {
    if (!byName.has(addressName(server))) byName.set(addressName(server), server);
  }
  return [...byName.values()];
}

/** So that a node of a cluster whose view is out of date is not the first to be asked each time. */
export function fromRandomStart<Seed>(seeds: Seed[]): Seed[] {
  const start = Math.floor(Math.random() * seeds.length);
  return [...seeds.slice(start), ...seeds.slice(0, start)];
}
