import { features } from './features.js';
import { race } from './race.js';
import { geometricMean, median, summarise } from './statistics.js';
import { printTable, progress, showRatio } from './table.js';
import { headline } from './workloads.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);

/** Each workload's races. Rounds are the outer loop, so that they are spread over the whole run. */
async function raceAll(workloads, rivalsOf, flags) {
  const results = new Map(workloads.map((workload) => [workload, []]));
  for (let round = 1; round <= ROUNDS; round++) {
    for (const workload of workloads) {
      progress(`round ${round} of ${ROUNDS}: ${workload}`);
      results.get(workload).push(await race(['emitpipe', ...rivalsOf(workload)], workload, flags));
    }
  }
  return [...results];
}

const ownTime = (races) => median(races.map(([own]) => own.nanoseconds)).toFixed(0);
const ratioTo = (rival, races) => showRatio(summarise(races.map((one) => one[rival + 1].ratio)));

export async function compareHeadline(title, flags) {
  const rivals = ['node:events', 'eventemitter3'];
  const results = await raceAll(Object.keys(headline), () => rivals, flags);
  const meanTo = (rival) =>
    Array.from({ length: ROUNDS }, (_, round) =>
      geometricMean(results.map(([, races]) => races[round][rival + 1].ratio)),
    );
  const rows = results.map(([workload, races]) => [
    workload,
    ownTime(races),
    ...rivals.map((_, rival) => ratioTo(rival, races)),
  ]);
  rows.push([
    'geometric mean',
    '',
    ...rivals.map((_, rival) => showRatio(summarise(meanTo(rival)))),
  ]);
  printTable(title, ['workload', 'ns', ...rivals], rows);
}

export async function compareFeatures() {
  const peerOf = (workload) => Object.keys(features[workload].setUps).slice(1);
  const rows = (await raceAll(Object.keys(features), peerOf)).map(([workload, races]) => [
    workload,
    features[workload].peer,
    ownTime(races),
    ratioTo(0, races),
  ]);
  printTable('Features beside their peers', ['workload', 'peer', 'ns', 'ratio'], rows);
}
