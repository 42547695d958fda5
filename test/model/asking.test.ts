import { expect, onTestFinished, test } from "vitest";
import { openLocum } from "../../src/index.js";

async function open(policy) {
  const locum = await openLocum({ policy });
  onTestFinished(() => locum.close());
  return locum;
}

test("a refused request reads the same whatever the person asked holds", async () => {
  const refusalsWhere = async (assignments, input) => {
    const locum = await open({
      permissions: { pay: {} },
      roles: { cashier: { permissions: ["pay"] }, teller: { permissions: ["pay"] } },
      users: { ana: {}, ben: {} },
      assignments,
      delegationRules: { asked: { from: "cashier", requestable: true, maxDuration: "P1D" }, other: { from: "teller" } },
    });
    return (await locum.as("ben").request({ onBehalfOf: "ana", permissions: ["pay"], ...input })).refusals;
  };
  const holding = (role, scope) => ({ post: { to: { user: "ana" }, role, scope } });
  for (const [input, code] of [
    [{ scope: "us" }, "NO_RULE"],
    [{ validity: { from: "2200-01-01T00:00:00Z", for: "P2D" } }, "DURATION_EXCEEDED"],
  ]) {
    const ofNothing = await refusalsWhere({}, input);
    expect(ofNothing).toMatchObject([{ code }]);
    expect(await refusalsWhere(holding("cashier", "eu"), input)).toEqual(ofNothing);
    expect(await refusalsWhere(holding("teller", "us"), input)).toEqual(ofNothing);
  }
});

test("an item that would lift a condition from what is below becomes a delegation of its own", async () => {
  const locum = await open({
    permissions: { edit: {} },
    roles: { clerk: { conditional: { edit: "context.inside" } }, lead: { juniors: ["clerk"], permissions: ["edit"] } },
    users: { ana: { roles: ["lead"] }, ben: {}, cy: {} },
    delegationRules: { cover: { from: "lead", maxDepth: 2 } },
  });
  await locum.as("ana").delegate({ id: "d", to: [{ user: "ben" }], roles: ["clerk"], furtherSteps: 1 });
  await locum.as("ben").delegate({ to: [{ user: "cy" }], permissions: ["edit"] });
  const { created } = await locum.as("ana").amend({ id: "d", add: { permissions: ["edit"] } });
  expect(created).toMatchObject([{ id: "d/2", permissions: ["edit"] }]);
  expect([locum.can("ben", "edit"), locum.can("cy", "edit")]).toEqual([true, false]);
  expect(locum.can("cy", "edit", { context: { inside: true } })).toBe(true);
});
