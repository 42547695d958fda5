import { allIn, candidates, finish, type Grant, type Snapshot, type Tenant } from "../../../src/engine/index.js";
import type { Dice } from "../histories/dice.js";
import { PERMISSIONS, USERS } from "../histories/office.js";
import { PURPOSES } from "../histories/purposes.js";
import { iso, type Write } from "../histories/terms.js";
import { carriedBy } from "../naive/content.js";
import { decider, type Setting } from "../naive/decision.js";
import { grantsReaching, trustLevel } from "../naive/reach.js";
import { isSubset, union } from "../naive/sets.js";
import { covers, find, idsOf, inPeriods, type World } from "../naive/world.js";
import { mustEqual, send, worldOf } from "./claim.js";

const PRIVACY = {
  business: { read: { level: "MAX" }, approve: { minTrust: 0.43 } },
  sales: { read: { level: "MEDIUM" } },
  service: { read: { level: "HIGH" }, edit: { level: "HIGH" } },
};

export const SETTINGS: Setting[] = [
  {},
  {
    resource: {
      id: "eu/berlin/17",
      attrs: { amount: 50, enteredBy: "ben", collectedAt: "2030-01-07T08:00:00Z", privacy: PRIVACY },
    },
    context: { network: "office" },
    purpose: "post",
  },
  { resource: { id: "eu/paris", attrs: { amount: 500, enteredBy: "cy" } }, context: { network: "home" } },
];

/** The setting in which most is allowed, another, and one that names a session, a principal or a grant. */
export function settingsFor(world: World, dice: Dice): Setting[] {
  const narrowed = dice.one([
    { onBehalfOf: dice.one(USERS) },
    { via: dice.one(idsOf(world.grants)) },
    { resource: { id: "europe/1" } },
    ...world.sessions.map(({ id }) => ({ session: id })),
  ]);
  const purpose = world.purposes.length > 0 && { purpose: dice.one(PURPOSES) };
  return [SETTINGS[1], SETTINGS[dice.one([0, 2])], { ...dice.one(SETTINGS), ...narrowed, ...purpose }];
}

const inWords = ({ allowed, via, onBehalfOf, level, misses }) =>
  allowed
    ? `allowed via ${via.id} for ${onBehalfOf} at ${level}`
    : `denied [${misses.map(({ grant, reason }) => `${grant.id} ${reason}`).join(", ")}]`;

/** Holds the snapshot's answers, for the world's instant, to the naive ones. Gives the miss reasons that it saw. */
export function decisionsAgree(snapshot: Snapshot, world: World, settings: Setting[]) {
  const at = world.now === snapshot.now ? undefined : iso(world.now);
  const property = at ? "a future `at` is what moving the clock gives" : "check is the naive check";
  const reasons = new Set<string>();
  for (const setting of settings) {
    const options = { ...setting, at };
    const asking = (question: string) => () => `${question} with ${JSON.stringify(options)}`;
    const allowed: { user: string; permission: string }[] = [];
    for (const user of USERS) {
      const naive = decider(world, user, setting);
      for (const permission of PERMISSIONS) {
        const decision = snapshot.check({ user, permission, ...options });
        mustEqual(property, inWords(decision), inWords(naive(permission)), asking(`check(${user}, ${permission})`));
        if (decision.allowed) allowed.push({ user, permission });
        for (const { reason } of decision.misses) reasons.add(reason);
      }
      const listed = snapshot.whatCan(user, options).filter((id) => !id.startsWith("locum:"));
      const checked = allowed.filter((each) => each.user === user).map(({ permission }) => permission);
      mustEqual("whatCan agrees with check", listed.join(), checked.sort().join(), asking(`whatCan(${user})`));
    }
    for (const permission of PERMISSIONS) {
      const checked = allowed.filter((each) => each.permission === permission).map(({ user }) => user);
      const listed = idsOf(finish(snapshot.whoCan(permission, options)));
      mustEqual("whoCan agrees with check", listed.join(), checked.sort().join(), asking(`whoCan(${permission})`));
    }
  }
  return reasons;
}

export function reachAgrees(snapshot: Snapshot, world: World) {
  for (const { id } of world.users) {
    const [real, naive] = [snapshot.grantsReaching(id), grantsReaching(world, id)].map((grants) =>
      idsOf(grants).join(),
    );
    mustEqual("reach is the naive reach", real, naive, () => `what reaches ${id}`);
    mustEqual(
      "trust is the naive trust",
      snapshot.trustOf(id).level,
      trustLevel(world, id),
      () => `the level of ${id}`,
    );
  }
}

function candidatesOf(snapshot: Snapshot, caller: string | null, input: object) {
  try {
    return idsOf(finish(allIn(candidates(snapshot.state, input, snapshot.circumstancesOf(caller)))));
  } catch (error) {
    // A request that could never do has no candidates.
    if (["INVALID", "NOT_FOUND", "FORBIDDEN"].includes(error.code)) return [];
    throw error;
  }
}

export async function candidatesAgree(tenant: Tenant, world: World, request: Write) {
  const input = { ...request.input, id: undefined, to: undefined };
  const expected: string[] = [];
  for (const user of idsOf(world.users)) {
    const { created, snapshot } = await send(tenant, { ...request, input: { ...input, to: [{ user }] } }, true);
    const usable = grantsReaching(world, user).filter((grant) => grant.state === "ACTIVE" && grant["mode"] !== "RELAY");
    const lacks = ({ id, scope, periods: [{ from }] }: Grant) => {
      const after = worldOf(snapshot);
      const offered = carriedBy(after, find(after.grants, id)!);
      // Roles count only if they have no permissions.
      const part = offered.permissions.size > 0 ? "permissions" : "roles";
      const had = usable
        .filter((grant) => covers(grant.scope, scope) && inPeriods(grant.periods, from))
        .map((grant) => carriedBy(world, grant)[part]);
      return !isSubset(offered[part], union(had));
    };
    if (created.some(lacks)) expected.push(user);
  }
  const listed = candidatesOf(tenant.snapshot(), request.as ?? null, input);
  mustEqual("candidates agrees with a dry run", listed.join(), expected.join(), () => "the last request's list");
}
