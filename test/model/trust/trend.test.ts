import fc from "fast-check";
import { expect, test } from "vitest";
import { fitOf } from "../../../src/model/trust/trend.js";

const trendOf = (scores) => fitOf(scores).trend;

/** The least error of each sign of a0·a1, by the normal equations on a fine grid of a1. */
function naiveErrors(scores) {
  const least = { 1: Infinity, "-1": Infinity };
  for (let a1 = -19.995; a1 < 20; a1 += 0.01) {
    const xs = scores.map((_, i) => Math.exp(a1 * (i + 1 - (a1 > 0 ? scores.length : 1))));
    const sum = (term) => scores.reduce((total, y, i) => total + (i + 1) ** 2 * term(xs[i], y), 0);
    const [w, sx, sy] = [sum(() => 1), sum((x) => x), sum((_, y) => y)];
    const a0 = (w * sum((x, y) => x * y) - sx * sy) / (w * sum((x) => x * x) - sx * sx);
    const a2 = (sy - a0 * sx) / w;
    const sign = a0 * a1 > 0 ? 1 : -1;
    least[sign] = Math.min(
      least[sign],
      sum((x, y) => (a0 * x + a2 - y) ** 2),
    );
  }
  return least;
}

test.each([
  [[], 0],
  [[0.1, 0.9], 0],
  [[0.3, 0.3, 0.3, 0.3], 0],
  [[0.6, 0.7, 0.9], 1],
  [[0.95, 0.9, 0.7], -1],
  [[0.5, 0.25, 0.15], -1],
  [[0.1, 0.2, 0.3], 1],
  [[0.6, 0.7, 0.9, 0.1], -1],
  [[0, 0.9, 0.88, 0.87, 0.86], 1],
  [[0, 0, 5e-324], 1],
])("the trend of %j is %i", (scores, trend) => {
  expect(trendOf(scores)).toBe(trend);
});

test("it finds the best fit over both signs of a1", () => {
  const histories = fc.array(fc.integer({ min: 0, max: 100 }), { minLength: 3, maxLength: 12 });
  fc.assert(
    fc.property(histories, (percents) => {
      const scores = percents.map((percent) => percent / 100);
      const errors = naiveErrors(scores);
      fc.pre(new Set(scores).size > 1 && Math.abs(errors[1] - errors[-1]) > 1e-4);
      expect(trendOf(scores)).toBe(errors[1] < errors[-1] ? 1 : -1);
    }),
    { seed: 11, numRuns: 150 },
  );
});

test("long histories neither overflow nor lose their ends", () => {
  const long = (score) => Array.from({ length: 10_000 }, (_, i) => score(i));
  expect(trendOf(long((i) => 0.3 + i / 50_000 + 0.1 * Math.sin(i)))).toBe(1);
  expect(trendOf(long((i) => (i === 0 ? 1 : 0.5)))).toBe(-1);
  expect(trendOf(long((i) => (i === 9_999 ? 0.6 : 0.5)))).toBe(1);
});

test.each([
  ["a line", (t) => 0.1 * t],
  ["a rise that levels off", (t) => 0.9 - 0.8 * Math.exp(-0.5 * t)],
  ["a fall that quickens", (t) => 0.9 - 0.02 * Math.exp(0.4 * t)],
  ["a constant", () => 0.7],
])("the prediction continues %s, whatever the weights", (_, curve) => {
  for (const beta of [0, 1, 3]) expect(fitOf([1, 2, 3, 4, 5].map(curve), beta).predicted).toBeCloseTo(curve(6), 4);
});

test("a prediction stays a score, and needs three", () => {
  const predictions = [
    [0.2, 0.6, 1],
    [0.8, 0.7, 0.1],
    [0.2, 0.4],
  ].map((scores) => fitOf(scores).predicted);
  expect(predictions).toEqual([1, 0, null]);
});
