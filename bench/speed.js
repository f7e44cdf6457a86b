import { features } from './features.js';
import { race } from './race.js';
import { WARM_UPS } from './service-state.js';
import { geometricMean, summarise } from './statistics.js';
import { printTable, progress, showRatio } from './table.js';
import { headline } from './workloads.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);
const WANTED = new RegExp(process.env.BENCH_ROWS ?? '');

/**
 * For each workload its columns, one for each rival and warm-up, with a ratio for each round.
 * Rounds are the outer loop, so that they are spread over the whole run.
 */
async function raceAll(workloads, rivalsOf, flags) {
  const rows = new Map(
    Object.keys(workloads)
      .filter((name) => WANTED.test(name))
      .map((name) => [name, []]),
  );
  for (let round = 1; round <= ROUNDS; round++) {
    for (const [workload, columns] of rows) {
      progress(`round ${round} of ${ROUNDS}: ${workload}`);
      for (const [offset, warmUp] of WARM_UPS.entries()) {
        const ratios = await race(['emitpipe', ...rivalsOf(workload)], workload, warmUp, flags);
        ratios.forEach((ratio, rival) =>
          (columns[rival * WARM_UPS.length + offset] ??= []).push(ratio),
        );
      }
    }
  }
  return [...rows];
}

const show = (columns) => columns.map((ratios) => showRatio(summarise(ratios)));

export async function compareHeadline(title, flags) {
  const rivals = ['node:events', process.env.BENCH_BASELINE ? 'baseline' : 'eventemitter3'];
  const rows = await raceAll(headline, () => rivals, flags);
  const means = rows[0]?.[1].map((ratios, column) =>
    ratios.map((_, round) => geometricMean(rows.map(([, columns]) => columns[column][round]))),
  );
  printTable(
    title,
    ['workload', ...rivals.flatMap((rival) => WARM_UPS.map((warmUp) => `${rival}, ${warmUp}`))],
    [...rows, ['geometric mean', means ?? []]].map(([workload, columns]) => [
      workload,
      ...show(columns),
    ]),
  );
}

export async function compareFeatures() {
  const baseline = process.env.BENCH_BASELINE && 'baseline';
  const rows = await raceAll(features, (workload) =>
    baseline ? [baseline] : Object.keys(features[workload].setUps).slice(1),
  );
  printTable(
    'Features beside their peers',
    ['workload', 'peer', ...WARM_UPS],
    rows.map(([workload, columns]) => [
      workload,
      baseline || features[workload].peer,
      ...show(columns),
    ]),
  );
}
