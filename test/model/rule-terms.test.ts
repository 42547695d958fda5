import { expect, onTestFinished, test } from "vitest";
import { openLocum } from "../../src/index.js";

async function open() {
  const locum = await openLocum({
    policy: {
      permissions: { "db:drop": {} },
      roles: { dba: { permissions: ["db:drop"] }, boss: {} },
      users: { ana: { roles: ["dba"] }, ben: {}, cy: { roles: ["boss"] }, dee: { roles: ["boss"] } },
    },
  });
  onTestFinished(() => locum.close());
  return locum;
}

test("the library takes a rule's approver in the long form", async () => {
  const locum = await open();
  await locum.operator.putDelegationRule({ id: "two", from: "dba", approver: { role: "boss", count: 2 } });
  await locum.as("ana").delegate({ id: "d", to: [{ user: "ben" }], roles: ["dba"] });
  await locum.as("cy").approve({ id: "d" });
  expect(locum.can("ben", "db:drop")).toBe(false);
  await locum.as("dee").approve({ id: "d" });
  expect(locum.can("ben", "db:drop")).toBe(true);
});

test.each([
  [{ approver: { role: "boss", count: 0 } }, "approver.count` must be at least 1"],
  [{ approver: { role: "boss", were: "true" } }, 'Did you mean "where"'],
  [{ approver: { count: 2 } }, "approver.role` is required"],
  [{ approver: { role: "bos" } }, 'no role "bos"'],
  [{ approver: { role: "boss", where: "principal.id == 'ana'" } }, "here there are approver, delegator, to"],
  [{ validity: { from: "2030-01-01T00:00:00Z", for: "PT0S" } }, "holds no time"],
  [
    { validity: { recurrence: { start: "2030-01-01T08:00", rrule: "FREQ=DAILY", duration: "PT1H", timeZone: "UTC" } } },
    "takes no `recurrence`",
  ],
])("a rule with %j is refused by name", async (terms, words) => {
  const document = { delegationRules: { bad: { from: "dba", ...terms } } };
  const { refusals } = await (await open()).operator.applyPolicy({ document });
  expect(refusals.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
});
