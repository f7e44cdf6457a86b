// Draws docs/performance.svg from the latest mixed-state results of each Node version.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const results = new URL('../reports/bench/', import.meta.url);
const COLOURS = { 'node:events': '#2b7a3d', eventemitter3: '#2f66c4', tseep: '#c2570c' };
const TICKS = [1 / 16, 1 / 4, 1, 4, 16];
const [LABELS, PANEL, TOP, ROW, BAR] = [170, 340, 84, 36, 9];

const text = (x, y, content, more = '') => `<text x="${x}" y="${y}" ${more}>${content}</text>`;

function panel({ version, rows }, left) {
  const xOf = (ratio) =>
    Math.round(left + PANEL / 2 + Math.max(-5, Math.min(5, Math.log2(ratio))) * 29);
  const bottom = TOP + rows.length * ROW;
  const grid = TICKS.flatMap((tick) => [
    `<path d="M${xOf(tick)} ${TOP - 4}V${bottom}" stroke="${tick === 1 ? '#333' : '#ddd'}"/>`,
    text(xOf(tick), bottom + 16, tick < 1 ? `1/${1 / tick}×` : `${tick}×`, 'text-anchor="middle"'),
  ]);
  const bars = rows.flatMap(({ ratios }, row) =>
    Object.entries(COLOURS).map(([rival, colour], index) => {
      const [from, to] = [xOf(1), xOf(ratios[rival].median)].sort((a, b) => a - b);
      return `<rect x="${from}" y="${TOP + row * ROW + index * BAR}" width="${to - from || 1}" height="${BAR - 1}" fill="${colour}"/>`;
    }),
  );
  return [
    text(xOf(1), TOP - 12, `Node ${version}`, 'text-anchor="middle" font-weight="bold"'),
    ...grid,
    ...bars,
  ];
}

export function drawChart(rows) {
  const version = process.versions.node;
  mkdirSync(results, { recursive: true });
  writeFileSync(
    new URL(`node-${parseInt(version)}.json`, results),
    JSON.stringify({ version, rows }),
  );
  const runs = readdirSync(results).map((file) =>
    JSON.parse(readFileSync(new URL(file, results), 'utf8')),
  );

  const size = `width="${LABELS + runs.length * PANEL}" height="${TOP + rows.length * ROW + 30}"`;
  const shapes = [
    `<rect ${size} fill="#fff"/>`,
    text(
      12,
      22,
      "emitpipe's speed over others, mixed state. Right of 1× it is faster.",
      'font-weight="bold"',
    ),
    ...Object.entries(COLOURS).map(([rival, colour], index) =>
      text(12 + index * 150, 44, `■ over ${rival}`, `fill="${colour}"`),
    ),
    ...rows.map(({ workload }, row) => text(12, TOP + row * ROW + 17, workload)),
    ...runs.flatMap((run, index) => panel(run, LABELS + index * PANEL)),
  ];
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13">\n${shapes.join('\n')}\n</svg>\n`;
  writeFileSync(new URL('../docs/performance.svg', import.meta.url), svg);
}
