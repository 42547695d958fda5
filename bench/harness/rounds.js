export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const percentile = (sorted, share) => sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)];

/** Round by round. */
export const ratios = (these, those) => these.map((figure, round) => figure / those[round]);

/** One figure of each round's result. */
export const figures = (results, key) => results.map((result) => result[key]);

/**
 * Measures each of the named contestants once a round, and gives each name its results. Every round starts with another
 * one, so that what the machine does meanwhile falls on all alike.
 */
export async function inRounds(rounds, contestants, measure) {
  const names = Object.keys(contestants);
  const results = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const name of names.map((_, i) => names[(i + round) % names.length])) {
      results[name].push(await measure(contestants[name], round));
    }
  }
  return results;
}

export async function millisecondsOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
