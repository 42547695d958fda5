import { expect, test } from "vitest";
import { emptyState, execute, finish, MODEL_LIMITS } from "../../src/model/index.js";

const history = {
  endedGrant: () => undefined,
  endedUnder: () => [],
  receipt: () => undefined,
  hadSession: () => false,
};
const world = {
  actingAs: false,
  now: 0,
  revision: "",
  history,
  limits: MODEL_LIMITS,
  newId: () => "new",
  digest: String,
};
const run = (state, caller, name, input, actingFor = null) =>
  finish(execute(state, { name, input }, { ...world, caller, actingFor }));
const lend = (id, to, role, more = {}) => ({ id, to: [{ user: to }], roles: [role], ...more });

const policy = {
  permissions: { read: {} },
  roles: {
    clerk: { permissions: ["read"] },
    hr: {},
    guest: {},
    board: {},
    root: { permissions: ["locum:admin"] },
  },
  users: {
    noor: { roles: ["clerk", "hr", "guest"] },
    felix: { roles: ["board"] },
    bot: { roles: ["clerk", "root", "board"] },
    sub: {},
    end: {},
  },
  delegationRules: {
    clerks: { from: "clerk", maxDepth: 3, revokers: "HOLDERS", blocks: true },
    hr: { from: "hr" },
    guests: { from: "guest", acceptance: true, approver: "board" },
  },
  adminRules: { staffing: { by: "hr", can: ["ASSIGN"], over: { roles: ["guest"] } } },
};

/** The agent `bot` has loans from Noor, none from Felix, and rights of its own that neither may use. */
const state = [
  [null, "applyPolicy", { document: policy }],
  ["noor", "delegate", lend("work", "bot", "clerk", { furtherSteps: 2 })],
  ["noor", "delegate", lend("staffing", "bot", "hr")],
  ["noor", "delegate", lend("offer", "bot", "guest")],
  ["noor", "delegate", lend("others-offer", "sub", "guest")],
  ["noor", "delegate", lend("others", "end", "clerk")],
  ["bot", "delegate", lend("onward", "sub", "clerk", { source: "work", furtherSteps: 1, validity: { for: "P1D" } })],
  ["sub", "delegate", lend("last", "end", "clerk")],
  ["bot", "openSession", { id: "desk" }],
  ["bot", "suspend", { id: "own-block", holder: { user: "felix" }, items: { permissions: ["read"] } }],
].reduce((before, [caller, name, input]) => {
  const { refusals, state: after } = run(before, caller, name, input);
  if (refusals.length > 0) throw new Error(refusals[0].message);
  return after;
}, emptyState());

const succeedsFor = (name, input) =>
  [null, "noor", "felix"].filter((person) => run(state, "bot", name, input, person).refusals.length === 0);

test.each([
  ["delegate", lend("x", "end", "clerk")],
  ["revoke", { id: "onward" }],
  ["revoke", { id: "last" }],
  ["changeValidity", { id: "onward", validity: { for: "P2D" } }],
  ["shrinkPath", { id: "last" }],
  ["relinquish", { id: "work" }],
  ["accept", { id: "offer" }],
  ["decline", { id: "offer" }],
  ["activate", { session: "desk", role: "clerk" }],
  ["assign", { to: { user: "sub" }, role: "guest" }],
])("an agent may %s %j for the person who lent it, and for no other", (name, input) => {
  expect(succeedsFor(name, input)).toEqual([null, "noor"]);
});

test.each([
  ["delegate", lend("x", "end", "clerk", { source: "user:bot/clerk" })],
  ["delegate", lend("x", "end", "clerk", { onBehalfOf: "noor" })],
  ["revoke", { id: "others" }],
  ["approve", { id: "others-offer" }],
  ["liftBlock", { id: "own-block" }],
  ["updateUser", { id: "sub", disabled: true }],
  ["putRole", { id: "new" }],
  ["createKey", { id: "k", hash: "h", user: "bot" }],
])("an agent that acts for someone may not %s %j by its own rights", (name, input) => {
  expect(succeedsFor(name, input)).toEqual([null]);
});

test("an agent passes on the person's loan, though its own assignment would come first", () => {
  expect(run(state, "bot", "delegate", lend("x", "end", "clerk"), "noor").created).toMatchObject([{ source: "work" }]);
});
