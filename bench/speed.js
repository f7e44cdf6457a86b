import { race } from './race.js';
import { geometricMean, summarise } from './statistics.js';
import { suites } from './suites.js';
import { printTable, progress, showRatio } from './table.js';

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);
const WANTED = new RegExp(process.env.BENCH_ROWS ?? '');
const IN_A_SERVICE = ['light', 'heavy'];

const baseline = process.env.BENCH_BASELINE && 'baseline';

/**
 * For each workload its columns, one for each rival and warm-up, with a ratio for each round.
 * Rounds are the outer loop, so that they are spread over the whole run.
 */
async function raceAll({ suite, ours = 'emitpipe', rivalsOf, warmUps, flags }) {
  const rows = new Map(
    Object.keys(suites[suite])
      .filter((name) => WANTED.test(name))
      .map((name) => [name, []]),
  );
  for (let round = 1; round <= ROUNDS; round++) {
    for (const [workload, columns] of rows) {
      progress(`round ${round} of ${ROUNDS}: ${workload}`);
      for (const [offset, warmUp] of warmUps.entries()) {
        const ratios = await race([ours, ...rivalsOf(workload)], [suite, workload, warmUp], flags);
        ratios.forEach((ratio, rival) =>
          (columns[rival * warmUps.length + offset] ??= []).push(ratio),
        );
      }
    }
  }
  return [...rows];
}

const show = (columns) => columns.map((ratios) => showRatio(summarise(ratios)));

function meanOf(rows) {
  const means = rows[0]?.[1].map((ratios, column) =>
    ratios.map((_, round) => geometricMean(rows.map(([, columns]) => columns[column][round]))),
  );
  return ['geometric mean', means ?? []];
}

async function compare(title, { rivals, withMean, ...contest }) {
  const rows = await raceAll({ ...contest, rivalsOf: () => rivals });
  if (withMean) rows.push(meanOf(rows));
  const headings = rivals.flatMap((rival) =>
    contest.warmUps.map((warmUp) => `${rival}, ${warmUp}`),
  );
  printTable(
    title,
    ['workload', ...headings],
    rows.map(([workload, columns]) => [workload, ...show(columns)]),
  );
}

const onTheEight = { rivals: ['node:events', baseline || 'eventemitter3'], withMean: true };

export function compareInAService(title, flags) {
  return compare(title, { ...onTheEight, suite: 'headline', warmUps: IN_A_SERVICE, flags });
}

export function compareInBareLoops(title, flags) {
  return compare(title, { ...onTheEight, suite: 'bareLoops', warmUps: ['bare'], flags });
}

export function compareOtherMethods() {
  const rivals = [baseline || 'node:events'];
  return compare("Node's other methods", { suite: 'otherMethods', rivals, warmUps: ['bare'] });
}

export function comparePrograms() {
  return compare('Whole programs, with `events` swapped', {
    suite: 'programs',
    ours: 'emitpipe/core',
    rivals: ['node:events'],
    warmUps: ['no warm-up'],
  });
}

export async function compareFeatures() {
  const { features } = suites;
  const rows = await raceAll({
    suite: 'features',
    rivalsOf: (workload) =>
      baseline ? [baseline] : Object.keys(features[workload].setUps).slice(1),
    warmUps: IN_A_SERVICE,
  });
  printTable(
    'Features beside their peers',
    ['workload', 'peer', ...IN_A_SERVICE],
    rows.map(([workload, columns]) => [
      workload,
      baseline || features[workload].peer,
      ...show(columns),
    ]),
  );
}
