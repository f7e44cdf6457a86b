import { expect } from 'chai';
import { range, seeded, tick } from '../support/helpers.js';
import { NAMES, Network } from '../support/network.js';
import { TroubledNetwork } from '../support/troubled-network.js';

const RUNS = Number(globalThis.process?.env.NETWORK_RUNS ?? 30);
const FLAWLESS = { lost: 0, doubled: 0, reordered: 0, errors: 0 };
const ALL = ['*.*'];

const ring = (size, first = 0) => range(size).map((at) => [first + at, first + ((at + 1) % size)]);
const topologies = {
  line: (size) => ring(size).slice(0, -1),
  star: (size) => range(size - 1).map((at) => [0, at + 1]),
  ring,
  'ring fed from outside': (size) => [[0, 1], ...ring(size - 1, 1)],
  'parallel links': (size) => range(3).flatMap(() => ring(size).slice(0, -1)),
};

function simulate(seed) {
  const { below, pick } = seeded(seed);
  const size = 3 + below(4);
  const network = new Network(size);
  const lists = () =>
    range(2).map(() => range(1 + below(3)).map(() => pick([...NAMES, 'a.*', '*.y', '*.*'])));
  const shapes = Object.values(topologies);
  for (const pair of shapes[seed % shapes.length](size)) network.join(...pair, lists());
  const [passing, stalled, busiest] = [[], pick(network.lines), below(size)];
  for (let step = 0; step < 150; step++) {
    for (let count = below(30); count; count--)
      network.emit(below(4) ? busiest : below(size), pick(NAMES));
    for (const line of network.lines)
      if (line !== stalled && below(2)) network.deliver(line, below(40));
    const one = below(size);
    if (!below(20))
      passing.push(
        ...network.join(one, (one + 1 + below(size - 1)) % size, lists(), { lasts: false }),
      );
    if (!below(10)) passing.shift()?.close();
  }
  return { seed, ends: network.settle(), ...network.tally() };
}

/** One end of each port comes and goes: a sender that has closed can be told nothing. */
async function simulateTrouble(seed) {
  const { below, pick } = seeded(seed);
  const network = new TroubledNetwork(3 + below(2));
  const shapes = Object.values(topologies);
  const pairs = shapes[seed % shapes.length](network.nodes.length);
  const restless = pairs.map((pair) => pick(network.join(...pair, pick([undefined, 1, 3]))));
  for (let step = 0; step < 120; step++) {
    for (let count = below(3); count; count--) network.emit(pick(network.nodes), !below(40));
    if (!below(3)) network.publish(pick(network.ends));
    for (const end of network.ends) if (below(2)) network.deliver(end, below(20));
    if (!below(6)) network.close(pick(restless), pick([0, 2, 50]));
    if (!below(3)) network.open(pick(restless));
    if (!below(8)) await tick();
  }
  await network.settle();
  return network;
}

describe('a network of links', function () {
  this.timeout(60_000 + RUNS * 1000);

  it('loses, doubles and reorders nothing, in random programs', async () => {
    for (const seed of range(RUNS)) {
      expect(simulate(seed)).to.eql({ seed, ends: true, ...FLAWLESS });
      // A WeakRef to a hot list keeps its whole network until the end of the turn.
      await tick();
    }
  });

  it('has each event heard or told of, while links close and listeners hang, in random programs', async () => {
    const outcomes = {};
    for (const seed of range(RUNS)) {
      const network = await simulateTrouble(seed);
      expect({ seed, ...network.tally() }).to.eql({ seed, silent: [], doubled: 0, unfounded: [] });
      Object.assign(outcomes, network.outcomes);
    }
    expect(outcomes).to.have.all.keys('resolved', 'NOT_SENT', 'TIMEOUT', 'ABANDONED');
  });

  it('loses nothing where each name has a link of its own', () => {
    const network = new Network(3);
    for (const name of NAMES) network.join(0, 1, [[name], [name]]);
    network.join(1, 2, [ALL, ALL]);
    for (const count of range(4000)) network.emit(0, NAMES[count % 4]);
    expect([network.settle(), network.tally()]).to.eql([true, FLAWLESS]);
  });

  /** A ring that is fed every other event of a sender, so that each leaves a gap. */
  function fedRing(count) {
    const network = new Network(4);
    network.join(0, 1, [['a.x'], ['a.x']]);
    network.join(0, 3, [['a.y'], ['b.y']], { lasts: false })[1].close();
    for (const pair of ring(3, 1))
      network.join(...pair, [['a.x'], pair[0] === 2 ? ['b.y'] : ['a.x']]);
    for (const index of range(2 * count)) network.emit(0, NAMES[index % 2]);
    return { ends: network.settle(), ...network.tally() };
  }

  it('knows a double within a bound of 65,536 events', () => {
    expect(fedRing(65_536)).to.eql({ ends: true, ...FLAWLESS });
  });

  it('stays within a bound past 100,000 gaps: it doubles, but neither loses nor loops', () => {
    const { doubled, ...rest } = fedRing(135_000);
    expect([doubled > 0, rest]).to.eql([true, { ends: true, lost: 0, reordered: 0, errors: 0 }]);
  });
});
