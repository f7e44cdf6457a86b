import { race } from './race.js';
import { geometricMean, median, summarise } from './statistics.js';
import { printTable, progress, showRatio } from './table.js';

/** Races emitpipe against `rivals` on each workload, prints the ratios, and returns them. */
export async function compare(title, { workloads, rivals, rounds, mean, ...setting }) {
  const results = new Map(workloads.map((workload) => [workload, []]));
  // Rounds are the outer loop, so that each workload's are spread over the whole run.
  for (let round = 1; round <= rounds; round++) {
    for (const workload of workloads) {
      progress(`${title}, round ${round} of ${rounds}: ${workload}`);
      results.get(workload).push(await race(['emitpipe', ...rivals], workload, setting));
    }
  }

  const byRival = (ratioIn) =>
    Object.fromEntries(
      rivals.map((rival, index) => [
        rival,
        summarise(Array.from({ length: rounds }, (_, round) => ratioIn(round, index + 1))),
      ]),
    );
  const rows = [...results].map(([workload, races]) => ({
    workload,
    nanoseconds: median(races.map(([own]) => own.nanoseconds)),
    ratios: byRival((round, column) => races[round][column].ratio),
  }));
  if (mean) {
    const meanIn = (round, column) =>
      geometricMean([...results.values()].map((races) => races[round][column].ratio));
    rows.push({ workload: 'geometric mean', ratios: byRival(meanIn) });
  }

  const cellsOf = ({ workload, nanoseconds, ratios }) => [
    workload,
    nanoseconds?.toFixed(1) ?? '',
    ...Object.values(ratios).map(showRatio),
  ];
  printTable(title, ['workload', 'ns', ...rivals], rows.map(cellsOf));
  return rows;
}
