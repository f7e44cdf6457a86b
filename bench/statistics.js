export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function geometricMean(values) {
  return Math.exp(mean(values.map(Math.log)));
}

/** The ratio of two medians, so that it follows from them, with the spread of the rounds' own ratios. */
export function ratioOfMedians(dividends, divisors) {
  const ratios = dividends.map((dividend, round) => dividend / divisors[round]);
  return { ...summarise(ratios), median: median(dividends) / median(divisors) };
}

/** The median of several rounds, with their spread. */
export function summarise(values) {
  return { median: median(values), low: Math.min(...values), high: Math.max(...values) };
}
