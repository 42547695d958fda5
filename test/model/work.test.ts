import { expect, test } from "vitest";
import { finish, sorted } from "../../src/model/work.js";

test("sorting in steps gives the order of sorting at once, ties included", () => {
  const items = Array.from({ length: 5_001 }, (_, i) => ({ i, rank: (i * 7919) % 101 }));
  const byRank = (a, b) => a.rank - b.rank;
  expect(finish(sorted(items, byRank))).toEqual(items.toSorted(byRank));
  expect([...sorted(items, byRank)].length).toBeGreaterThan(5);
});
