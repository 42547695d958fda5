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

export interface Fit {
  /** The sign of a0·a1. */
  readonly trend: -1 | 0 | 1;
  /** The curve at the next t, kept within [0, 1]. Null if the scores are too few to fit. */
  readonly predicted: number | null;
}

interface Peak {
  readonly at: number;
  readonly height: number;
}

const higher = (a: Peak, b: Peak) => (b.height > a.height ? b : a);

/**
 * Fits a0·e^(a1·t) + a2 by least squares. Score number i lies at t = i, and has the weight i^(2·beta).
 * From Li, "Protecting Information Sharing in Distributed Collaborative Environment".
 */
export function fitOf(scores: readonly number[], beta = 1): Fit {
  if (scores.length < 3) return { trend: 0, predicted: null };
  if (scores.every((score) => score === scores[0])) return { trend: 0, predicted: scores[0] ?? null };
  const { regression, mean } = regressor(scores, beta);
  const correlation = (rate: number) => regression(rate).correlation;

  const gentle: number[] = [];
  for (let rate = STEEPEST; rate * scores.length > 0.1; rate /= GRID_RATIO) gentle.push(rate);
  const rates = [...gentle.map((rate) => -rate), 0, ...gentle.toReversed()];
  const values = rates.map(correlation);

  const strongest = (sign: number) => {
    const heights = values.map((value) => sign * value);
    let best = rates.map((at, i) => ({ at, height: heights[i] ?? 0 })).reduce(higher);
    // Between two rates of the grid the correlation rises by far less than this.
    const contender = 0.9 * Math.max(...values.map(Math.abs));
    for (const [i, height] of heights.entries()) {
      const [before = -Infinity, after = -Infinity] = [heights[i - 1], heights[i + 1]];
      if (height < contender || height <= before || height < after) continue;
      const [low = -STEEPEST, high = STEEPEST] = [rates[i - 1], rates[i + 1]];
      best = higher(
        best,
        peak((rate) => sign * correlation(rate), low, high),
      );
    }
    return best;
  };
  const [up, down] = [strongest(1), strongest(-1)];
  if (Math.abs(up.height - down.height) < TIE) return { trend: 0, predicted: mean };
  const best = higher(up, down);
  return { trend: best === up ? 1 : -1, predicted: Math.min(1, Math.max(0, regression(best.at).next)) };
}

/** The weighted mean of the scores, and their regression on the rising curve of a given a1. */
function regressor(scores: readonly number[], beta: number) {
  const n = scores.length;
  const weights = Float64Array.from(scores, (_, i) => ((i + 1) / n) ** (2 * beta));
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  /** Takes their mean off the values, and gives it. */
  const centre = (values: Float64Array) => {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += (weights[i] ?? 0) * (values[i] ?? 0);
    for (let i = 0; i < n; i++) values[i] = (values[i] ?? 0) - sum / totalWeight;
    return sum / totalWeight;
  };
  const product = (a: Float64Array, b: Float64Array) => {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += (weights[i] ?? 0) * (a[i] ?? 0) * (b[i] ?? 0);
    return sum;
  };

  // Scaled, so that the squares of tiny differences do not vanish.
  const origin = scores[0] ?? 0;
  const range = scores.reduce((most, score) => Math.max(most, Math.abs(score - origin)), 0);
  const y = Float64Array.from(scores, (score) => (score - origin) / range);
  const mean = origin + range * centre(y);
  const spread = product(y, y);

  const x = new Float64Array(n);
  const regression = (rate: number) => {
    // A geometric sum from the steep end is e^(a1·t) shifted and scaled. It cannot overflow, and at 0 it is a line.
    const ratio = Math.exp(-Math.abs(rate));
    for (let k = 0, sum = 0; k < n; k++, sum = 1 + ratio * sum) {
      if (rate < 0) x[k] = sum;
      else x[n - 1 - k] = -sum;
    }
    const beyond = rate < 0 ? 1 + ratio * (x[n - 1] ?? 0) : 1 / ratio;
    const middle = centre(x);
    const [xy, xx] = [product(x, y), product(x, x)];
    return { correlation: xy / Math.sqrt(xx * spread), next: mean + ((range * xy) / xx) * (beyond - middle) };
  };
  return { regression, mean };
}

/** The top of a function with one peak between two bounds, by golden-section search. */
function peak(height: (at: number) => number, low: number, high: number): Peak {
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
  return { at, height: best };
}
