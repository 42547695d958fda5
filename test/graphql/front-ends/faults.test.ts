import { afterAll, expect, it } from "vitest";
import { openEngine } from "../../../src/engine/index.js";
import { codesOf, idsOf, openOffice } from "../../support/office.js";

const engine = await openEngine({ makeDefault: false });
afterAll(() => engine.close());
const { run, data, write } = await openOffice(engine);
const crowd = Array.from({ length: 9 }, (_, i) => `m${i}`);
await write(null, "applyPolicy", {
  document: {
    permissions: { sign: { delegable: false }, wire: { requires: "to.attrs.grade > 6" } },
    roles: { treasurer: { permissions: ["sign", "wire"] } },
    users: {
      tia: { roles: ["treasurer"] },
      off: { disabled: true },
      ...Object.fromEntries(crowd.map((id) => [id, {}])),
    },
    groups: { crowd: { users: crowd } },
    delegationRules: { bank: { from: "treasurer", maxDuration: "P7D", recipients: ["USER", "GROUP"] } },
    constraints: { apart: { kind: "SEPARATE_PERMISSIONS", permissions: ["approve", "pay"] } },
  },
});
await write(null, "suspend", { id: "stop", holder: { user: "fay" }, items: { permissions: ["approve"] } });
await write("tia", "delegate", { id: "week", to: [{ user: "ana" }], permissions: ["wire"] });

const REFUSAL = "refusals { code path users { id } permissions { id } }";
const gist = ({ code, path, users, permissions }) => [
  code,
  path?.join(".") ?? null,
  ...idsOf(users),
  ...idsOf(permissions),
];
const EVE = 'to: [{ user: "eve" }]';

it.each([
  ["ana", "delegate", 'roles: ["clerk"]', ["INVALID", "to"]],
  ["ana", "delegate", 'to: [{ user: "eve" }, { user: "ana" }], roles: ["clerk"]', ["CYCLE", "to.1", "ana"]],
  ["ana", "delegate", 'to: [{ user: "zed" }], roles: ["clerk"]', ["NOT_FOUND", "to.0.user", "zed"]],
  ["ana", "delegate", 'to: [{ user: "fay" }], roles: ["manager"]', ["BLOCKED", "to.0", "fay", "approve"]],
  [
    "ana",
    "delegate",
    'to: [{ user: "gus" }], roles: ["manager"]',
    ["CONSTRAINT_VIOLATED", "to", "gus", "approve", "pay"],
  ],
  ["ana", "delegate", `${EVE}, permissions: ["read", "pay"]`, ["NOT_HELD", "permissions", "pay"]],
  ["ana", "delegate", `${EVE}, roles: ["clerk"], mode: TRANSFER`, ["NO_RULE", "mode"]],
  ["ana", "delegate", `${EVE}, roles: ["clerk"], furtherSteps: 9`, ["DEPTH_EXCEEDED", "furtherSteps"]],
  ["ana", "delegate", `${EVE}, roles: ["manager"], mode: HANDOVER, scope: "eu"`, ["INVALID", "scope"]],
  ["ana", "delegate", `${EVE}, roles: ["clerk"], onBehalfOf: "ben"`, ["NOT_AUTHORIZED", "onBehalfOf"]],
  ["cy", "delegate", `${EVE}, roles: ["clerk"]`, ["DEPTH_EXCEEDED", "roles"]],
  ["cy", "delegate", `${EVE}, roles: ["clerk"], source: "to-cy"`, ["DEPTH_EXCEEDED", "source"]],
  ["eve", "delegate", 'to: [{ user: "cy" }], everything: true', ["NOT_HELD", "everything"]],
  ["gus", "delegate", `${EVE}, permissions: ["pay"]`, ["ABILITY_INDIVISIBLE", "permissions", "pay"]],
  ["tia", "delegate", `${EVE}, permissions: ["sign"]`, ["NOT_DELEGABLE", "permissions", "sign"]],
  ["tia", "delegate", `${EVE}, permissions: ["wire"]`, ["NOT_QUALIFIED", "to.0", "eve", "wire"]],
  [
    "tia",
    "delegate",
    'to: [{ user: "ana" }], permissions: ["wire"], validity: { for: "P8D" }',
    ["DURATION_EXCEEDED", "validity"],
  ],
  // The message names five of a large group, and the rest are not for everyone to learn.
  [
    "tia",
    "delegate",
    'to: [{ group: "crowd" }], permissions: ["wire"]',
    ["NOT_QUALIFIED", "to.0", ...crowd.slice(0, 5), "wire"],
  ],
  ["eve", "revoke", 'id: "to-ben"', ["NOT_AUTHORIZED", "id"]],
  ["ana", "revoke", 'id: "to-ben", only: { permissions: ["pay"] }', ["NOT_HELD", "only.permissions", "pay"]],
  ["tia", "revoke", 'id: "week", resilience: NEGATIVE', ["NOT_AUTHORIZED", "resilience"]],
  ["ana", "revoke", 'id: "to-ben", resilience: NEGATIVE, blockId: "stop"', ["ALREADY_EXISTS", "blockId"]],
  ["tia", "changeValidity", 'id: "week", validity: { for: "P9D" }', ["DURATION_EXCEEDED", "validity"]],
  ["ana", "activate", 'session: "none", role: "clerk"', ["NOT_FOUND", "session"]],
  ["ana", "assign", 'to: { user: "eve" }, role: "clerk"', ["NOT_AUTHORIZED", "role"]],
  [null, "addJunior", 'senior: "clerk", junior: "manager"', ["CYCLE", "junior"]],
  [null, "removePermission", 'id: "pay"', ["IN_USE", "id", "pay"]],
  [null, "applyPolicy", "document: { roles: { clerk: null } }, maxEnded: 0", ["TOO_MANY_ENDED", "maxEnded"]],
  ["off", "relinquish", 'id: "to-ben"', ["NOT_AUTHORIZED", null]],
])("points to the fault when %s sends %s with %s", async (user, name, input, expected) => {
  const { refusals } = (await data(user, `mutation { ${name}(input: { ${input} }, dryRun: true) { ${REFUSAL} } }`))[
    name
  ];
  expect(refusals.map(gist)).toContainEqual(expected);
});

it("keeps what a refusal points to in the log, for those who may read why", async () => {
  await data("tia", `mutation { delegate(input: { ${EVE}, permissions: ["wire"] }) { ok } }`);
  const logged = async (user) =>
    (await data(user, `{ events(where: { refused: true }) { nodes { ${REFUSAL} } } }`)).events.nodes;
  expect((await logged("has-audit")).flatMap(({ refusals }) => refusals.map(gist))).toEqual([
    ["NOT_QUALIFIED", "to.0", "eve", "wire"],
  ]);
  expect(JSON.stringify(await logged("has-read"))).not.toMatch(/eve|wire/);
});

it("points from a miss to its expression or block, and shows a block on another no further than the explanation does", async () => {
  await write("ben", "delegate", {
    id: "by-day",
    to: [{ user: "eve" }],
    roles: ["clerk"],
    when: "context.day == true",
  });
  await write(null, "suspend", {
    id: "leave",
    holder: { user: "ben" },
    items: { roles: ["manager"] },
    reason: "Private",
  });
  const misses = (user, block) =>
    run(user, `{ check(input: { permission: "read" }) { misses { reason expression block { ${block} } } } }`);
  expect((await misses("eve", "id")).data.check.misses).toEqual([
    { reason: "CONDITION_FALSE", expression: "context.day == true", block: null },
  ]);
  expect((await misses("ben", "id reason kind actions")).data.check.misses).toEqual([
    { reason: "BLOCKED", expression: null, block: { id: "leave", reason: "Private", kind: "SUSPENSION", actions: [] } },
  ]);
  expect((await misses("cy", "id")).data.check.misses[0].block).toEqual({ id: "leave" });
  const prying = await misses("cy", "reason");
  expect([codesOf(prying), JSON.stringify(prying).includes("Private")]).toEqual([["FORBIDDEN"], false]);
  const blocks = async (user) => (await data(user, "{ blocks { nodes { id actions } } }")).blocks.nodes;
  expect([await blocks("cy"), await blocks("fay")]).toEqual([[], [{ id: "stop", actions: [] }]]);
  expect(await blocks("has-admin")).toEqual(["leave", "stop"].map((id) => ({ id, actions: ["liftBlock"] })));
});
