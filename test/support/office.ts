import { expect } from "vitest";
import { OPERATOR, POWERS, type Engine } from "../../src/engine/index.js";
import { runOperation } from "../../src/graphql/index.js";

export const START = Date.parse("2030-01-07T09:00:00Z");

/** Each built-in permission has one holder, named for it: `locum:read` is held by `has-read`. */
export const holderOf = (power: string) => power.replace("locum:", "has-");

export const OFFICE = {
  permissions: { read: { name: "Read", description: "See an invoice." }, approve: { implies: ["read"] }, pay: {} },
  abilities: { settle: { permissions: ["pay", "read"] } },
  roles: {
    clerk: { permissions: ["read"] },
    manager: { name: "Manager", juniors: ["clerk"], permissions: ["approve"] },
    cashier: { abilities: ["settle"] },
    controller: {},
    ...Object.fromEntries(POWERS.map((power) => [holderOf(power), { permissions: [power] }])),
  },
  users: {
    ana: { name: "Ana Ruiz", attrs: { grade: 7 }, roles: ["manager"] },
    ben: { name: "Ben Ödegaard", attrs: { grade: 5 } },
    cy: {},
    dee: {},
    eve: {},
    fay: { roles: ["controller"] },
    gus: { roles: ["cashier"] },
    ...Object.fromEntries(POWERS.map((power) => [holderOf(power), { roles: [holderOf(power)] }])),
  },
  groups: { finance: { name: "Finance", users: ["ben"], groups: ["tills"] }, tills: { users: ["gus"] } },
  delegationRules: {
    cover: { from: "manager", maxDepth: 4, recipients: ["USER", "GROUP"], blocks: true },
    till: { from: "cashier", approver: "controller" },
  },
};

export const ROOT = "user:ana/manager";

/**
 * A tenant with this tree, and `to-dee-pending` from gus, which waits for fay:
 * user:ana/manager -> to-ben -> to-cy, and user:ana/manager -> to-dee (in the scope eu).
 */
export async function openOffice(engine: Engine, id = "office") {
  const clock = { instant: START, now: () => clock.instant };
  await engine.createTenant(id, { clock });
  const tenant = await engine.tenant(id);
  const callerOf = (user) => (user === null ? OPERATOR : { actor: user, user, key: null });

  /** The whole answer, as a client would have parsed it. */
  const run = async (user: string | null, query: string, variables?, limits?) =>
    JSON.parse(
      JSON.stringify(await runOperation({ engine, tenant, caller: callerOf(user), limits }, { query, variables })),
    );
  const data = async (user: string | null, query: string, variables?) => {
    const answer = await run(user, query, variables);
    expect(answer.errors).toBeUndefined();
    return answer.data;
  };
  const write = async (user: string | null, name, input) => {
    const outcome = await tenant.write(callerOf(user), { name, input });
    expect(outcome.refusals).toEqual([]);
    return outcome;
  };

  await write(null, "applyPolicy", { document: OFFICE });
  await write("ana", "delegate", { id: "to-ben", to: [{ user: "ben" }], roles: ["manager"], furtherSteps: 3 });
  await write("ben", "delegate", { id: "to-cy", to: [{ user: "cy" }], roles: ["clerk"] });
  await write("ana", "delegate", { id: "to-dee", to: [{ user: "dee" }], permissions: ["approve"], scope: "eu" });
  await write("gus", "delegate", { id: "to-dee-pending", to: [{ user: "dee" }], roles: ["cashier"] });
  return { tenant, clock, run, data, write };
}

export const codesOf = (answer) => [...new Set((answer.errors ?? []).map((error) => error.extensions.code))];
export const idsOf = (things) => things.map(({ id }) => id);
