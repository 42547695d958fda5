import { afterAll, expect, it } from "vitest";
import { openEngine } from "../../../src/engine/index.js";
import { buildLocumSchema, runOperation } from "../../../src/graphql/index.js";
import { openOffice, ROOT } from "../../support/office.js";

const engine = await openEngine({ makeDefault: false });
afterAll(() => engine.close());
const { tenant, clock, data, write } = await openOffice(engine);
const recurrence = { start: "2030-01-07T08:00", rrule: "FREQ=DAILY", duration: null, end: "18:00", timeZone: "UTC" };
await write("ana", "delegate", {
  id: "via",
  to: [{ user: "fay" }],
  roles: ["manager"],
  except: ["approve"],
  furtherSteps: 1,
  when: "true",
  onwardTo: { noneOf: ["cashier"] },
});
await write("fay", "delegate", {
  ...{
    id: "shift",
    to: [{ user: "eve" }],
    roles: ["clerk"],
    validity: { for: "P3D", recurrence },
    where: "to.id != ''",
  },
  ticket: { maxActivations: 2, per: "WINDOW", whileInactive: [{ user: "ana", role: "manager" }] },
});
await write("ana", "revoke", { id: "via", propagation: "LOCAL" });
await write("eve", "openSession", { id: "day" });
await write("eve", "activate", { session: "day", grant: "shift" });
await write(null, "suspend", {
  id: "off",
  holder: { group: "tills" },
  items: { abilities: ["settle"] },
  scope: "eu",
  reason: "Audit",
});
await write(null, "putAdminRule", {
  id: "desk",
  by: "controller",
  can: ["ASSIGN"],
  over: { range: { junior: "clerk", senior: "manager" } },
});
await write(null, "putConstraint", { id: "few", kind: "SEPARATE_USERS", users: ["ana", "gus"], roles: ["cashier"] });

it("has a field for all that is stored of a grant, block, session, rule, constraint and catalogue entry", () => {
  const { state } = tenant.snapshot();
  const records = {
    Assignment: state.grants.get(ROOT),
    Delegation: state.grants.get("shift"),
    KeptLink: state.grants.get("shift").kept[0],
    Block: state.blocks.get("off"),
    Session: state.sessions.get("day"),
    SessionActivation: state.sessions.get("day").activations[0],
    DelegationRule: state.delegationRules.get("cover"),
    AdminRule: state.adminRules.get("desk"),
    Constraint: state.constraints.get("few"),
    Role: state.roles.get("clerk"),
    Ability: state.abilities.get("settle"),
    Permission: state.permissions.get("read"),
  };
  const missing = Object.entries(records).flatMap(([type, record]) => {
    const fields = buildLocumSchema().getType(type).getFields();
    return Object.keys(record).flatMap((key) => (key in fields ? [] : `${type}.${key}`));
  });
  // They are read as __typename, `serial`, the first period's start, `ticket.spent` and the order of a list.
  const otherwise = [
    "Assignment.kind",
    "Assignment.key",
    "Assignment.begun",
    "Delegation.kind",
    "Delegation.key",
    "Delegation.spent",
    "SessionActivation.key",
  ];
  expect(missing.sort()).toEqual(otherwise.sort());
});

it("reads the terms of blocks, rules and constraints", async () => {
  const query = `{
    block(id: "off") { kind holder { ... on Group { id } } abilities { id } scope until propagation createdBy { id } reason }
    delegationRule(id: "till") { from { id } what { roles { id } } approver { id } modes maxDepth to { where } }
    adminRule(id: "desk") { by { id } can over { roles { id } range { junior { id } seniorOpen } } }
    constraints { nodes { kind users { name } roles { id } role { id } max } }
  }`;
  expect(await data("has-read", query)).toEqual({
    block: {
      kind: "SUSPENSION",
      holder: { id: "tills" },
      abilities: [{ id: "settle" }],
      scope: "eu",
      until: null,
      propagation: "GLOBAL",
      createdBy: null,
      reason: "Audit",
    },
    delegationRule: {
      from: { id: "cashier" },
      what: null,
      approver: { id: "controller" },
      modes: ["GRANT"],
      maxDepth: 1,
      to: null,
    },
    adminRule: {
      by: { id: "controller" },
      can: ["ASSIGN"],
      over: { roles: null, range: { junior: { id: "clerk" }, seniorOpen: false } },
    },
    constraints: {
      nodes: [
        {
          kind: "SEPARATE_USERS",
          users: [{ name: "Ana Ruiz" }, { name: null }],
          roles: [{ id: "cashier" }],
          role: null,
          max: 1,
        },
      ],
    },
  });
});

it("says who is asking", async () => {
  const query = "{ viewer { tenant isOperator user { id } actor { id } actingFor { id } powers now } }";
  expect((await data("has-audit", query)).viewer).toEqual({
    ...{ tenant: "office", isOperator: false, user: { id: "has-audit" }, actor: { id: "has-audit" }, actingFor: null },
    ...{ powers: ["locum:audit", "locum:check", "locum:read"], now: "2030-01-07T09:00:00Z" },
  });
  expect((await data(null, query)).viewer).toMatchObject({
    isOperator: true,
    user: null,
    powers: expect.arrayContaining(["locum:admin"]),
  });
});

it("shows an agent that acts for someone nothing that another has lent it", async () => {
  const query =
    "{ sessions { nodes { activations { grant { id } } } } blocks { totalCount } delegationOptions { rule } }";
  const asAgent = async (user) =>
    (await runOperation({ engine, tenant, caller: { actor: user, user, key: null, actingFor: "cy" } }, { query })).data;
  expect((await asAgent("eve")).sessions.nodes).toEqual([{ activations: [] }]);
  expect(await asAgent("gus")).toMatchObject({ blocks: { totalCount: 0 }, delegationOptions: [] });
});

it("reads the terms of a delegation and a session, and whether it is in force as time passes", async () => {
  const query = `{
    grant(id: "shift") { until inForce carries { id } recurrence { start rrule duration end timeZone } ... on Delegation {
      where acceptance maker { id } delegator { id } formerUpstream { id }
      ticket { maxActivations per spent spentWindow whileInactive { user { id } role { id } } }
      kept { maker { id } except { id } when onwardTo { noneOf { id } } }
    } }
    session(id: "day") { user { id } until activations { grant { id } role { id } until } }
  }`;
  expect(await data("eve", query)).toEqual({
    grant: {
      ...{ until: "2030-01-10T09:00:00Z", inForce: true, carries: [{ id: "read" }], recurrence, where: "to.id != ''" },
      ...{ acceptance: "NOT_ASKED", maker: { id: "fay" }, delegator: { id: "ana" }, formerUpstream: [{ id: "fay" }] },
      ticket: {
        maxActivations: 2,
        per: "WINDOW",
        spent: 1,
        spentWindow: "2030-01-07T08:00:00Z",
        whileInactive: [{ user: { id: "ana" }, role: { id: "manager" } }],
      },
      kept: [
        {
          maker: { id: "ana" },
          except: [{ id: "approve" }],
          when: "true",
          onwardTo: [{ noneOf: [{ id: "cashier" }] }],
        },
      ],
    },
    session: {
      user: { id: "eve" },
      until: "2030-01-07T21:00:00Z",
      activations: [{ grant: { id: "shift" }, role: null, until: "2030-01-07T18:00:00Z" }],
    },
  });
  clock.instant = Date.parse("2030-01-07T22:00:00Z");
  expect(await data("eve", query)).toMatchObject({
    grant: { inForce: false, carries: [{ id: "read" }] },
    session: null,
  });
});

it("tells a holder that a rule has a condition, as the rule is now, and nothing of an ended grant", async () => {
  const office = await openOffice(engine);
  await office.write("ana", "delegate", { id: "loan", to: [{ user: "fay" }], roles: ["manager"] });
  const told = async () =>
    (await office.data("fay", `{ grant(id: "loan") { ... on Delegation { hasRuleCondition } } }`)).grant
      .hasRuleCondition;
  expect(await told()).toBe(false);
  await office.write(null, "applyPolicy", {
    document: { delegationRules: { cover: { from: "manager", when: "context.ok" } } },
  });
  expect(await told()).toBe(true);
  await office.write("ana", "revoke", { id: "loan" });
  expect(await told()).toBe(false);
});
