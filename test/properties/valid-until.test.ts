import { expect, test } from "vitest";
import { nextDue, type Snapshot } from "../../src/engine/index.js";
import { afterEachStep } from "../support/histories.js";
import { mustEqual, worldOf } from "./claims/claim.js";
import { settingsFor } from "./claims/decisions.js";
import { PERMISSIONS, USERS } from "./histories/office.js";
import { iso } from "./histories/terms.js";
import { DAY, HOUR } from "./naive/language.js";

/** Every instant at which anything in the tenant turns, and a week of the hours at which the histories' windows do. */
function instantsAfter({ state, now }: Snapshot) {
  const midnight = now - (now % DAY);
  const all = [
    ...state.grants.all().flatMap(({ periods }) => periods.flatMap(({ from, until }) => [from, until])),
    ...[...state.blocks.all(), ...state.sessions.all(), ...state.feedback.all()].map(({ until = null }) => until),
    ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((day) => [8, 18, 22].map((hour) => midnight + day * DAY + hour * HOUR)),
    now + 500 * DAY,
  ];
  return [...new Set(all.filter((instant) => instant !== null && instant > now))].sort((a, b) => a - b);
}

const gist = ({ allowed, via, level }) => (allowed ? `allowed via ${via.id} at ${level}` : "denied");

test("validUntil is never late, and is nearly always the very instant of the change", { timeout: 0 }, async () => {
  const seen = { never: 0, exact: 0, early: 0, pastNextDue: 0 };
  await afterEachStep(20, (tenant, dice) => {
    if (!dice.chance(0.5)) return;
    const snapshot = tenant.snapshot();
    const [usual, , narrowed] = settingsFor(worldOf(snapshot), dice);
    let open = USERS.flatMap((user) =>
      dice.several(PERMISSIONS, 4).map((permission) => {
        const input = { user, permission, ...(dice.chance(0.8) ? usual : narrowed) };
        const decision = snapshot.check(input);
        return { input, answer: gist(decision), until: decision.validUntil() ?? Infinity };
      }),
    );
    for (const { until } of open) {
      expect(until).toBeGreaterThan(snapshot.now);
      if (until === Infinity) seen.never++;
      else if (until > nextDue(snapshot.state)!) seen.pastNextDue++;
    }
    for (const instant of instantsAfter(snapshot)) {
      const at = new Date(instant);
      open = open.filter(({ input, answer, until }) => {
        const then = gist(snapshot.check({ ...input, at }));
        if (instant === until) seen[then === answer ? "early" : "exact"]++;
        if (instant >= until) return false;
        const asked = () =>
          `${JSON.stringify(input)}, valid until ${until < Infinity && iso(until)}, at ${iso(instant)}`;
        mustEqual("an answer stands until validUntil", then, answer, asked);
        return true;
      });
    }
  });
  if (process.env.LOCUM_HISTORIES) console.log(seen);
  expect(Math.min(seen.never, seen.exact, seen.pastNextDue)).toBeGreaterThan(100);
  expect(seen.early).toBeLessThan(seen.exact / 10);
});
