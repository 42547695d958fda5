import fc from "fast-check";
import { expect, test } from "vitest";
import { matches } from "../../../src/model/deploying/patterns.js";

const word = (...letters: string[]) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });

test("a pattern matches as an anchored regular expression would", () => {
  const property = fc.property(word("a", "b", "*"), word("a", "b", "*"), word("a", "b"), (left, right, id) => {
    const pattern = `${left}*${right}`;
    expect(matches(pattern, id)).toBe(new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(id));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
