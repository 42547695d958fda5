/*
 * For a fixed a1, fitting a0·e^(a1·t) + a2 is a linear regression on one rising curve, and its error is least where
 * the weighted correlation of the scores with that curve is strongest. The sign of that correlation is the sign of
 * a0·a1. So the fit is a search over a1 alone, for the strongest correlation of each sign.
 */

/** At this rate each step of the curve is below 1e-13 of the next: the limit of an infinite a1. */
const STEEPEST = 30;
const GRID_RATIO = 1.25;
const REFINEMENTS = 24;
/** Correlations closer than this differ by rounding alone. */
const TIE = 1e-10;

/**
 * The sign of a0·a1 in the least-squares fit of a0·e^(a1·t) + a2 to the scores, the i-th at t = i and weighted by
 * i². From Li, "Protecting Information Sharing in Distributed Collaborative Environment".
 */
export function trendOf(scores: readonly number[]): -1 | 0 | 1 {
  if (scores.length < 3 || scores.every((score) => score === scores[0])) return 0;
  const correlation = correlator(scores);

  const gentle: number[] = [];
  for (let rate = STEEPEST; rate * scores.length > 0.1; rate /= GRID_RATIO) gentle.push(rate);
  const rates = [...gentle.map((rate) => -rate), 0, ...gentle.toReversed()];
  const values = rates.map(correlation);

  const strongest = (sign: number) => {
    const heights = values.map((value) => sign * value);
    let best = Math.max(...heights);
    // Between two rates of the grid the correlation rises by far less than this.
    const contender = 0.9 * Math.max(...values.map(Math.abs));
    for (const [i, height] of heights.entries()) {
      const [before = -Infinity, after = -Infinity] = [heights[i - 1], heights[i + 1]];
      if (height < contender || height <= before || height < after) continue;
      const [low = -STEEPEST, high = STEEPEST] = [rates[i - 1], rates[i + 1]];
      best = Math.max(
        best,
        peak((rate) => sign * correlation(rate), low, high),
      );
    }
    return best;
  };
  const lead = strongest(1) - strongest(-1);
  return Math.abs(lead) < TIE ? 0 : lead > 0 ? 1 : -1;
}

/** The weighted correlation of the scores with the rising curve of a given a1. */
function correlator(scores: readonly number[]): (rate: number) => number {
  const n = scores.length;
  const totalWeight = (n * (n + 1) * (2 * n + 1)) / 6;
  const centre = (values: Float64Array) => {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += (i + 1) * (i + 1) * (values[i] ?? 0);
    for (let i = 0; i < n; i++) values[i] = (values[i] ?? 0) - sum / totalWeight;
  };
  const product = (a: Float64Array, b: Float64Array) => {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += (i + 1) * (i + 1) * (a[i] ?? 0) * (b[i] ?? 0);
    return sum;
  };

  // Scaled, so that the squares of tiny differences do not vanish.
  const origin = scores[0] ?? 0;
  const range = scores.reduce((most, score) => Math.max(most, Math.abs(score - origin)), 0);
  const y = Float64Array.from(scores, (score) => (score - origin) / range);
  centre(y);
  const spread = product(y, y);

  const x = new Float64Array(n);
  return (rate) => {
    // A geometric sum from the steep end is e^(a1·t) shifted and scaled. It cannot overflow, and at 0 it is a line.
    const ratio = Math.exp(-Math.abs(rate));
    for (let k = 0, sum = 0; k < n; k++, sum = 1 + ratio * sum) {
      if (rate < 0) x[k] = sum;
      else x[n - 1 - k] = -sum;
    }
    centre(x);
    return product(x, y) / Math.sqrt(product(x, x) * spread);
  };
}

/** The greatest value of a function with one peak between two bounds, by golden-section search. */
function peak(height: (at: number) => number, low: number, high: number): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  // `at` is the best so far, and lies nearer to `near` than to `far`.
  let [near, far] = [low, high];
  let at = far + golden * (near - far);
  let best = height(at);
  for (let i = 0; i < REFINEMENTS; i++) {
    const probe = near + golden * (far - near);
    const value = height(probe);
    if (value > best) [near, at, best] = [at, probe, value];
    else [near, far] = [probe, near];
  }
  return best;
}
