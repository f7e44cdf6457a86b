/** Prints a Markdown table, ready for docs/performance.md. */
export function printTable(title, header, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(
    ['', `### ${title}`, '', line(header), line(header.map(() => '---')), ...rows.map(line)].join(
      '\n',
    ),
  );
}

const figure = (value) => value.toFixed(value < 10 ? 2 : 1);

export function showRatio({ median, low, high }) {
  return `${figure(median)} (${figure(low)}–${figure(high)})`;
}

export function progress(message) {
  console.error(`... ${message}`);
}
