import { expect, onTestFinished, test } from "vitest";
import { openLocum } from "../../src/index.js";

const LEVELS = 1000;
const upTo = (last: number) => Array.from({ length: last + 1 }, (_, i) => i);
const entries = (last: number, name: string, entry) => Object.fromEntries(upTo(last).map((i) => [name + i, entry(i)]));

async function open(policy) {
  const locum = await openLocum({ policy });
  onTestFinished(() => locum.close());
  return locum;
}
const codes = (outcome) => outcome.refusals.map(({ code }) => code);

test("roles, groups and implications work 1,000 deep, and a level more is refused", async () => {
  const next = (name: string, i: number) => (i < LEVELS ? [name + (i + 1)] : []);
  const locum = await open({
    permissions: entries(LEVELS, "p", (i) => ({ implies: next("p", i) })),
    roles: {
      ...entries(LEVELS, "r", (i) => ({ juniors: next("r", i), permissions: i === LEVELS ? ["p0"] : [] })),
      extra: {},
    },
    groups: {
      ...entries(LEVELS, "g", (i) => ({
        groups: next("g", i),
        users: i === LEVELS ? ["ana"] : [],
        roles: i === 0 ? ["r0"] : [],
      })),
      extra: {},
    },
    users: { ana: {}, ben: {} },
    delegationRules: { all: { from: "r0" } },
  });
  expect(locum.whoCan(`p${LEVELS}`)).toEqual(["ana"]);
  expect((await locum.as("ana").delegate({ to: [{ user: "ben" }], everything: true })).created).toMatchObject([
    { roles: ["r0"] },
  ]);
  expect(locum.whatCan("ben")).toHaveLength(LEVELS + 1);

  const { operator } = locum;
  expect(codes(await operator.addJunior({ senior: `r${LEVELS}`, junior: "extra" }))).toEqual(["LIMIT_EXCEEDED"]);
  expect(codes(await operator.addJunior({ senior: `r${LEVELS}`, junior: "r0" }))).toEqual(["CYCLE"]);
  expect(codes(await operator.addMember({ group: "extra", member: { group: "g0" } }))).toEqual(["LIMIT_EXCEEDED"]);
  expect(codes(await operator.addMember({ group: `g${LEVELS}`, member: { group: "g0" } }))).toEqual(["CYCLE"]);
});

test("a chain of 1,000 delegations is checked, shrunk and revoked, and cannot grow", async () => {
  const locum = await open({
    permissions: { read: {} },
    roles: { reader: { permissions: ["read"] } },
    users: entries(LEVELS + 1, "u", (i) => ({ roles: i === 0 ? ["reader"] : [] })),
    delegationRules: { onward: { from: "reader", maxDepth: null, when: "'u0' in actors" } },
  });
  const lend = (i: number) =>
    locum.as(`u${i}`).delegate({ id: `d${i + 1}`, to: [{ user: `u${i + 1}` }], roles: ["reader"], furtherSteps: null });
  expect((await Promise.all(upTo(LEVELS - 1).map(lend))).flatMap(codes)).toEqual([]);
  expect(codes(await lend(LEVELS))).toEqual(["LIMIT_EXCEEDED"]);
  expect(locum.check({ user: `u${LEVELS}`, permission: "read" })).toMatchObject({
    via: { depth: LEVELS },
    onBehalfOf: "u0",
  });

  const shrunk = await locum.as("u0").shrinkPath({ id: `d${LEVELS}` }, { dryRun: true });
  expect(shrunk.ended).toHaveLength(LEVELS - 1);
  expect(shrunk.changed).toMatchObject([{ id: `d${LEVELS}`, depth: 1, delegator: "u0" }]);
  expect((await locum.as("u0").revoke({ id: "d1" })).ended).toHaveLength(LEVELS);
  expect(locum.whoCan("read")).toEqual(["u0"]);
});
