import { expect, test } from "vitest";
import {
  actionsOn,
  allIn,
  delegationOptions,
  finish,
  inboxOf,
  lossesBetween,
  type Outcome,
  type Snapshot,
  type Tenant,
} from "../../src/engine/index.js";
import { afterEachStep } from "../support/histories.js";
import { mustBeNone, mustEqual, send } from "./claims/claim.js";
import type { Dice } from "./histories/dice.js";
import { ABILITIES, GROUPS, PERMISSIONS, ROLES, USERS } from "./histories/office.js";
import { iso } from "./histories/terms.js";

const ACTIONS = ["accept", "amend", "approve", "changeValidity", "decline", "relinquish", "revoke", "shrinkPath"];
const ITEMS = Object.entries({ roles: ROLES, abilities: ABILITIES, permissions: PERMISSIONS }).flatMap(([kind, ids]) =>
  ids.map((id) => ({ kind, id })),
);
const seen = { actions: 0, waiting: 0, offered: 0, made: 0, lost: 0 };

const askerIn = (tenant: Tenant, as: string | null) => {
  const snapshot = tenant.snapshot();
  return { state: snapshot.state, now: snapshot.now, circumstances: snapshot.circumstancesOf(as) };
};

async function actionsAgree(tenant: Tenant, as: string | null, dice: Dice) {
  const { state, now, circumstances } = askerIn(tenant, as);
  const delegations = state.grants.all().filter((grant) => grant.kind === "delegation");
  for (const grant of dice.several(delegations, 2)) {
    const left = grant.periods.filter(({ until }) => until === null || until > now);
    const periods = left.map(({ from, until }) => ({ from: iso(Math.max(from, now)), until: until && iso(until) }));
    const expected = [];
    for (const name of ACTIONS) {
      const add = { roles: grant.roles, abilities: grant.abilities, permissions: grant.permissions };
      const input = { id: grant.id, ...{ changeValidity: { validity: { periods } }, amend: { add } }[name] };
      if ((await send(tenant, { as, name, input }, true)).ok) expected.push(name);
    }
    seen.actions += expected.length;
    mustEqual(
      "actions are what goes through",
      finish(actionsOn(state, grant, circumstances)),
      expected,
      () => `${as} on ${grant.id}`,
    );
  }
}

async function inboxAgrees(tenant: Tenant, as: string | null) {
  const { state, circumstances } = askerIn(tenant, as);
  const expected = [];
  for (const { id } of state.grants.all().filter((grant) => grant.state === "PENDING")) {
    // Consent that is the caller's to give may still be refused for what it would lead to.
    const isTheirs = ({ code, users }) =>
      !["INVALID", "NOT_AUTHORIZED"].includes(code) || users?.some((user) => user !== as);
    const outcomes = await Promise.all(
      ["accept", "approve"].map((name) => send(tenant, { as, name, input: { id } }, true)),
    );
    if (outcomes.some(({ refusals }) => refusals.every(isTheirs))) expected.push(id);
  }
  seen.waiting += expected.length;
  const listed = finish(allIn(inboxOf({ ...circumstances, state }))).map(({ id }) => id);
  mustEqual("an inbox has what waits for its owner", listed, expected, () => `that of ${as}`);
}

async function optionsAgree(tenant: Tenant, as: string, dice: Dice) {
  const { state, circumstances } = askerIn(tenant, as);
  const options = finish(delegationOptions(state, null, circumstances));
  const others = USERS.filter((user) => user !== as && state.users.has(user));
  if (others.length === 0) return;
  const to = [{ user: dice.one(others) }];

  for (const { kind, id } of dice.several(ITEMS, 8)) {
    const input = { to, [kind]: [id], mode: dice.one(["GRANT", "GRANT", "TRANSFER", "RELAY"]), furtherSteps: null };
    for (const made of (await send(tenant, { as, name: "delegate", input }, true)).created) {
      seen.made++;
      const option = options.find(({ source, rule }) => source.id === made.source && rule.id === made.rule);
      const offered = [option?.[kind].includes(id), option?.modes.includes(made.mode), option?.maxFurtherSteps];
      mustEqual(
        "what can be delegated is offered",
        offered,
        [true, true, made.furtherSteps],
        () => `${as}: ${JSON.stringify(input)}`,
      );
    }
  }

  for (const option of dice.several(options, 2)) {
    const { kind, id } = dice.one(ITEMS.filter((item) => option[item.kind].includes(item.id)));
    const mode = option.modes[0];
    const input = {
      to,
      [kind]: [id],
      source: option.source.id,
      mode,
      furtherSteps: mode === "RELAY" ? 1 : 0,
      reason: "Cover",
    };
    const { refusals } = await send(tenant, { as, name: "delegate", input }, true);
    seen.offered++;
    // It was offered for some recipient, time and scope, and other rules may object too.
    const isBesideThePoint = ({ code, path, rule = option.rule.id, message }) =>
      rule !== option.rule.id ||
      ["to", "validity"].includes(path[0]) ||
      code === "ALREADY_TRANSFERRED" ||
      /because of block/.test(message);
    const told = refusals
      .filter((each) => !isBesideThePoint(each))
      .map(({ message }) => `${as}: ${JSON.stringify(input)}: ${message}`);
    mustBeNone("what is offered can be delegated", told);
  }
}

/** Whatever a check allowed by a grant and no longer does, for want of the grant or by a block, is among the losses. */
function lossesAgree(was: Snapshot, { base, changes, snapshot }: Outcome) {
  const losses = finish(lossesBetween(base, snapshot.state, changes, snapshot.now));
  for (const user of USERS) {
    for (const { id: via, scope } of was.grantsReaching(user)) {
      const options = { via, resource: { id: scope } };
      for (const permission of was.whatCan(user, options)) {
        const { allowed, misses } = snapshot.check({ user, permission, ...options });
        if (allowed || !misses.every(({ reason }) => ["BLOCKED", "DELEGATOR_DISABLED"].includes(reason))) continue;
        const loss = losses.find(({ id, users }) => id === via && users.includes(user));
        const isListed = loss !== undefined && base.catalogue.permissions.includes(loss.taken.permissions, permission);
        seen.lost++;
        mustEqual("what is lost is listed", isListed, true, () => `${permission} of ${user} by ${via}`);
      }
    }
  }
}

test("actions, inboxes, options and losses agree with what the mutations then do", { timeout: 0 }, async () => {
  await afterEachStep(8, async (tenant, dice) => {
    const as = dice.chance(0.1) ? null : dice.one(USERS);
    await inboxAgrees(tenant, as);
    if (!dice.chance(0.3)) return;
    await actionsAgree(tenant, as, dice);
    if (as !== null) await optionsAgree(tenant, as, dice);
    const [user, role, permission] = [dice.one(USERS), dice.one(ROLES), dice.one(PERMISSIONS)];
    const taking = dice.one([
      { name: "revokePermission", input: { role, permission, dominance: "STRONG" } },
      { name: "putPermission", input: { id: permission, delegable: false } },
      { name: "removePermission", input: { id: permission } },
      { name: "putRole", input: { id: role } },
      { name: "suspend", input: { holder: { user }, items: { roles: [role] } } },
      { name: "updateUser", input: { id: user, disabled: true } },
      { name: "putGroup", input: { id: dice.one(GROUPS), users: [], groups: [] } },
      { name: "removeUser", input: { id: user } },
    ]);
    lossesAgree(tenant.snapshot(), await send(tenant, taking, true));
  });
  if (process.env.LOCUM_HISTORIES) console.log(seen);
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
});
