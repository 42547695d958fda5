import fc from "fast-check";
import { expect, test } from "vitest";
import {
  contains,
  intersect,
  isPermanent,
  join,
  mostAtOnce,
  periodAt,
  replaceFuture,
} from "../../../src/model/time/periods.js";

const INSTANTS = Array.from({ length: 30 }, (_, i) => i);
const period = fc
  .tuple(fc.nat(20), fc.option(fc.integer({ min: 1, max: 6 })))
  .map(([from, length]) => ({ from, until: length === null ? null : from + length }));
const loose = fc.array(period, { maxLength: 4 });
const holds = (periods, t: number) => periods.some(({ from, until }) => from <= t && t < (until ?? Infinity));
const instantsIn = (periods) => INSTANTS.filter((t) => periodAt(periods, t));

test("periods behave as the sets of instants that they hold", () => {
  const property = fc.property(loose, loose, fc.nat(20), (a, b, now) => {
    const [x, y] = [join(a), join(b)];
    expect(instantsIn(x)).toEqual(INSTANTS.filter((t) => holds(a, t)));
    expect(x.slice(1).every((each, i) => x[i].until < each.from)).toBe(true);
    expect(instantsIn(intersect(x, y))).toEqual(INSTANTS.filter((t) => holds(a, t) && holds(b, t)));
    expect(contains(x, y)).toBe(INSTANTS.every((t) => holds(a, t) || !holds(b, t)));
    expect(instantsIn(replaceFuture(x, y, now))).toEqual(INSTANTS.filter((t) => holds(t < now ? a : b, t)));
    expect(mostAtOnce([x, y])).toBe(Math.max(...INSTANTS.map((t) => Number(holds(a, t)) + Number(holds(b, t)))));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("permanent is more than 366 days", () => {
  const lasting = (until) => isPermanent([{ from: 0, until }]);
  expect([366 * 86_400_000, 366 * 86_400_000 + 1, null].map(lasting)).toEqual([false, true, true]);
});
