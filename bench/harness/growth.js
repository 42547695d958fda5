import { atMost } from "./report.js";
import { figures, ratios } from "./rounds.js";

/** For what takes many seconds each time. */
export const fewRounds = ({ rounds }) => Math.ceil(rounds / 3);

/** One figure of results that hold several. */
export const bothSizes = ({ usual, large }, key) => ({ usual: figures(usual, key), large: figures(large, key) });

/** Each of `judged` does ten times the work at the large size. `others` are only shown. */
export function reportGrowth(report, title, judged, others = {}) {
  const row = ([what, { usual, large }]) => [what, usual, large, ratios(large, usual)];
  report.table(title, ["What", "Usual, ms", "Large, ms", "Ratio"], Object.entries({ ...judged, ...others }).map(row));
  for (const [what, { usual, large }] of Object.entries(judged)) {
    report.target(`${what}: time for ten times the work`, ratios(large, usual), atMost(10));
  }
}
