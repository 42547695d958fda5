import fc from "fast-check";
import { expect, test } from "vitest";
import { PermissionSet } from "../../../src/model/catalogue/permission-set.js";

const bits = fc.uniqueArray(fc.oneof(fc.nat(130), fc.nat(100_000), fc.constantFrom(0, 31, 32, 63, 64)), {
  maxLength: 12,
});
const sorted = (list: number[]) => [...new Set(list)].sort((a, b) => a - b);

test("it behaves as a set of numbers, whatever the lengths of its operands", () => {
  const property = fc.property(bits, bits, (a, b) => {
    const [x, y] = [PermissionSet.of(a), PermissionSet.of(b)];
    const [shared, rest] = [a.filter((bit) => b.includes(bit)), a.filter((bit) => !b.includes(bit))];
    expect(x.plus(y).bits()).toEqual(sorted([...a, ...b]));
    expect(x.sharedWith(y).bits()).toEqual(sorted(shared));
    expect(x.minus(y).bits()).toEqual(sorted(rest));
    expect([x.meets(y), x.within(y), x.minus(y).isEmpty]).toEqual([
      shared.length > 0,
      rest.length === 0,
      rest.length === 0,
    ]);
    expect(a.filter((bit) => !x.has(bit))).toEqual([]);
    expect(b.filter((bit) => x.has(bit))).toEqual(b.filter((bit) => a.includes(bit)));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
